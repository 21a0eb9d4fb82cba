"""Features, categories and top-level categories."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches

from ...grammars.regulus import Category
from ...support.files import Warn
from .items import Items
from .macros import Macros
from .spaces import ValueSpace, read_spaces
from .syntax import Clause, Term, shown

SEM_FEATURES = ("sem", "gsem")


@dataclass(frozen=True, slots=True)
class Declarations:
    """`defaults` are for lexical rules. A feature whose value is a category has `parts`: for each such
    category and each feature of it, the feature that holds the value.
    """

    features: dict[str, ValueSpace]
    ignored: frozenset[str]
    defaults: dict[str, int]
    categories: dict[str, Category]
    parts: dict[str, dict[tuple[str, str], str]]
    tops: tuple[str, ...]


def undeclared(kind: str, name: Term, declared: Iterable[str]) -> str:
    """The message for an unknown name, with the nearest that is known."""
    near = get_close_matches(shown(name), list(declared), 1)
    return f"the {kind} {shown(name)} is not declared" + (f"; did you mean {near[0]}?" if near else "")


def flattened(term: Term) -> Iterator[Term]:
    """The elements of a list and of the lists in it, which macros leave there."""
    if type(term) is list:
        for element in term:
            yield from flattened(element)
    else:
        yield term


def read_declarations(items: Items, macros: Macros, warn: Warn) -> Declarations:
    features = _features(items, read_spaces(items, macros, warn))
    ignored = frozenset(
        _named(clause, "feature", [*features, *SEM_FEATURES]) for clause in items["ignore_feature"]
    )
    for clause in items["feature_instantiation_schedule"]:
        _check_schedule(clause, features)
    defaults: dict[str, int] = {}
    for clause in items["lexical_feature_default"]:
        name = _named(clause, "feature", features)
        defaults.setdefault(name, features[name].mask(_argument(clause, 2), name, clause, warn))
    categories = _categories(items, macros, features, ignored)
    features = {name: space for name, space in features.items() if name not in ignored}
    parts = _parts(items, features, categories)
    for held in parts.values():
        features |= {part: features[feature] for (_, feature), part in held.items()}
    for name, category in categories.items():
        added = [part for feature in category.features for part in parts.get(feature, {}).values()]
        categories[name] = Category((*category.features, *added), category.meaning)
    tops = dict.fromkeys(_named(clause, "category", categories) for clause in items["top_level_category"])
    return Declarations(features, ignored, defaults, categories, parts, tuple(tops))


def _argument(clause: Clause, number: int) -> Term:
    assert isinstance(clause.term, tuple)
    argument: Term = clause.term[number]
    return argument


def _named(clause: Clause, kind: str, declared: Iterable[str], number: int = 1) -> str:
    """An argument that must be a declared name."""
    name = _argument(clause, number)
    if not isinstance(name, str) or name not in declared:
        raise clause.error(undeclared(kind, name, declared), name)
    return name


def _features(items: Items, spaces: dict[str, ValueSpace]) -> dict[str, ValueSpace]:
    features: dict[str, ValueSpace] = {}
    for clause in items["feature"]:
        name, space = _argument(clause, 1), spaces[_named(clause, "value space", spaces, 2)]
        if not isinstance(name, str) or name in SEM_FEATURES:
            raise clause.error(f"{shown(name)} cannot be the name of a feature", name)
        if not space.everything:
            raise clause.error(f"the value space {space.space.name} has no values", space.space.name)
        if features.setdefault(name, space) is not space:
            raise clause.error(f"the feature {name} already has the space {features[name].space.name}", name)
    return features


def _check_schedule(clause: Clause, features: dict[str, ValueSpace]) -> None:
    """The schedule only guides Regulus's own compiler."""
    for name in flattened(_argument(clause, 1)):
        if not isinstance(name, str) or name not in features:
            raise clause.error(undeclared("feature", name, features), name)


def _categories(
    items: Items, macros: Macros, features: dict[str, ValueSpace], ignored: frozenset[str]
) -> dict[str, Category]:
    """A second declaration of a category adds to the first."""
    declared: dict[str, dict[str, None]] = {}
    for clause in items["category"]:
        _, name, listed = macros.expansions(clause)[0]
        if not (isinstance(name, str) and isinstance(listed, list)):
            raise clause.error("a category is declared as category(name, [feature, ...])")
        names = declared.setdefault(name, {})
        for feature in flattened(listed):
            if not isinstance(feature, str) or (feature not in features and feature not in SEM_FEATURES):
                raise clause.error(undeclared("feature", feature, features), name, feature)
            if feature not in ignored:
                names[feature] = None
        if all(meaning in names for meaning in SEM_FEATURES):
            raise clause.error(f"the category {name} cannot have both sem and gsem", name)
    return {
        name: Category(
            tuple(feature for feature in names if feature not in SEM_FEATURES),
            next((meaning for meaning in SEM_FEATURES if meaning in names), None),
        )
        for name, names in declared.items()
    }


def _parts(
    items: Items, features: dict[str, ValueSpace], categories: dict[str, Category]
) -> dict[str, dict[tuple[str, str], str]]:
    parts: dict[str, dict[tuple[str, str], str]] = {}
    for clause in items["feature"]:
        name = str(_argument(clause, 1))
        for category in features[name].categories if name in features else ():
            if category not in categories:
                raise clause.error(undeclared("category", category, categories))
            held = parts.setdefault(name, {})
            for feature in categories[category].features:
                if features[feature].categories:
                    raise clause.error(
                        f"{category} is a value of {name}, so it cannot hold a category itself"
                    )
                held[category, feature] = f"{name}_{category}_{feature}"
    return parts
