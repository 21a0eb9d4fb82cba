"""Changes that work around faults of the Regulus toolkit. The language is unchanged."""

from collections import Counter
from dataclasses import replace

from ...grammars.names import unused
from ...grammars.regulus import MAIN, Constraint, Grammar, Phrase, Rule
from ...grammars.rewriting import with_phrases


def carry_agreement(grammar: Grammar) -> Grammar:
    """The left-corner parser forgets a variable that two daughters share across a third, unless the mother
    has it too. So the mother gets a feature for it, which nothing else constrains."""
    features = dict(grammar.features)
    categories = dict(grammar.categories)
    spare: dict[tuple[str, int], str] = {}
    rules = list(grammar.rules)
    for number, rule in enumerate(grammar.rules):
        if len(rule.body) < 3 or not (forgotten := _forgotten(rule)):
            continue
        taken: Counter[str] = Counter()
        added = []
        for feature, values, variable in forgotten:
            space = features[feature]
            taken[space.name] += 1
            if (key := (space.name, taken[space.name])) not in spare:
                spare[key] = unused(f"inner_{space.name}", features)
                features[spare[key]] = space
            added.append(Constraint(spare[key], values, variable))
        category = categories[rule.head.category]
        named = dict.fromkeys([*category.features, *(constraint.feature for constraint in added)])
        categories[rule.head.category] = replace(category, features=tuple(named))
        rules[number] = rule._replace(head=rule.head._replace(constraints=(*rule.head.constraints, *added)))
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

    def renamed(phrase: Phrase) -> Phrase:
        return phrase._replace(category=names[phrase.category])

    ordered = {names[name]: category for name, category in grammar.categories.items()}
    return replace(grammar, categories=ordered, rules=tuple(with_phrases(r, renamed) for r in grammar.rules))
