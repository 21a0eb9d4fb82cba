"""Changes that work around faults of the Regulus toolkit. The language is unchanged."""

from collections import Counter
from dataclasses import replace

from ..grammar import MAIN, Constraint, Grammar, Phrase, Rule
from ..names import unused
from ..rewriting import by_head, everything, with_rules
from .emptiness import nullable
from .helpers import unfold_all

_MOST_UNFOLDED = 32


def empty_neighbours(rule: Rule, empty: set[str]) -> list[str]:
    """The categories of the daughters that can be empty and stand beside another such."""
    names = [s.category if type(s) is Phrase and s.category in empty else None for s in rule.body]
    return [name for pair in zip(names, names[1:]) if all(pair) for name in pair if name]


def part_empty_neighbours(grammar: Grammar) -> Grammar:
    """The left-corner parser can loop or lose values on empty neighbours. Unfold one if that is cheap."""
    empty = nullable(grammar)
    full = everything(grammar)
    rules = by_head(grammar.rules)

    def parted(rule: Rule) -> list[Rule]:
        done: list[Rule] = []
        waiting = [rule]
        for _ in range(4 * _MOST_UNFOLDED):
            if not waiting:
                return done
            current = waiting.pop()
            if not (names := empty_neighbours(current, empty)):
                done.append(current)
                continue
            smallest = min(names, key=lambda name: len(rules[name]))
            if len(rules[smallest]) ** names.count(smallest) + len(waiting) + len(done) > _MOST_UNFOLDED:
                break
            waiting += reversed(unfold_all(current, {smallest: rules[smallest]}, full))
        return [rule]

    return with_rules(grammar, (new for rule in grammar.rules for new in parted(rule))) if empty else grammar


def carry_agreement(grammar: Grammar) -> Grammar:
    """The left-corner parser forgets a variable that two daughters share across a third, unless the mother
    has it too. So the mother gets a feature for it, which nothing else constrains."""
    features = dict(grammar.features)
    categories = dict(grammar.categories)
    spare: dict[tuple[str, int], str] = {}
    rules = []
    for rule in grammar.rules:
        taken: Counter[str] = Counter()
        added = []
        for feature, values, variable in _forgotten(rule):
            space = features[feature]
            taken[space.name] += 1
            if (key := (space.name, taken[space.name])) not in spare:
                spare[key] = unused(f"inner_{space.name}", features)
                features[spare[key]] = space
            added.append(Constraint(spare[key], values, variable))
        if added:
            category = categories[rule.head.category]
            named = dict.fromkeys([*category.features, *(constraint.feature for constraint in added)])
            categories[rule.head.category] = replace(category, features=tuple(named))
            rule = rule._replace(head=rule.head._replace(constraints=(*rule.head.constraints, *added)))
        rules.append(rule)
    return replace(grammar, features=features, categories=categories, rules=tuple(rules))


def _forgotten(rule: Rule) -> list[Constraint]:
    kept = {None, *(constraint.variable for constraint in rule.head.constraints)}
    last: dict[int | None, int] = {}
    found = []
    for place, symbol in enumerate(rule.body):
        for constraint in symbol.constraints if type(symbol) is Phrase else ():
            if constraint.variable not in kept and last.get(constraint.variable, place) < place - 1:
                kept.add(constraint.variable)
                found.append(constraint)
            last[constraint.variable] = place
    return found


def part_nuance_names(grammar: Grammar) -> Grammar:
    """Nuance knows `x` with the value `a` as `X_A`, so a category `x_a` is renamed `x__a`."""

    def clash(name: str) -> int | None:
        for cut in (place for place, character in enumerate(name) if character == "_"):
            shorter = categories.get(name[:cut])
            if shorter and shorter.features:
                following = name[cut + 1 :].partition("_")[0]
                if following in ("any", *grammar.features[min(shorter.features)].dimensions[0]):
                    return cut
        return None

    categories = {}
    names = {}
    for name in sorted(grammar.categories, key=len):
        safe = name
        while name != MAIN and ((cut := clash(safe)) is not None or safe in categories):
            safe = f"{safe}x" if cut is None else f"{safe[:cut]}_{safe[cut:]}"
        categories[safe], names[name] = grammar.categories[name], safe
    if all(name == safe for name, safe in names.items()):
        return grammar

    def renamed(rule: Rule) -> Rule:
        body = (s._replace(category=names[s.category]) if type(s) is Phrase else s for s in rule.body)
        return rule._replace(head=rule.head._replace(category=names[rule.head.category]), body=tuple(body))

    ordered = {names[name]: category for name, category in grammar.categories.items()}
    return replace(grammar, categories=ordered, rules=tuple(map(renamed, grammar.rules)))
