"""Share equal helper categories, and unfold those that save nothing. The language is unchanged."""

from collections import Counter
from collections.abc import Container, Iterator, Mapping
from functools import cache

from ...grammars.regulus import MAIN, Constraint, Grammar, Phrase, Rule, SemVariable
from ...grammars.rewriting import Everything, by_head, everything, tidy, unfold, with_rules
from ...support.graphs import components
from .lexicon import STAND_IN

_SHORT_BODY = 2


def _helper_rules(grammar: Grammar) -> dict[str, list[Rule]]:
    helpers = {name for name, category in grammar.categories.items() if category.helper}
    return by_head([rule for rule in grammar.rules if rule.head.category in helpers])


def _calls(rule: Rule, names: Container[str]) -> bool:
    for symbol in rule.body:  # noqa: SIM110 (a generator takes three times as long)
        if type(symbol) is Phrase and symbol.category in names:
            return True
    return False


def _inner_first(grammar: Grammar, rules: Mapping[str, list[Rule]]) -> Iterator[str]:
    """The helpers that do not call themselves, each after the helpers that it calls."""
    helpers = {name: rules.get(name, []) for name, category in grammar.categories.items() if category.helper}
    calls = {
        name: [d.category for r in own for d in r.daughters if d.category in helpers]
        for name, own in helpers.items()
    }
    return (part[0] for part in components(calls) if len(part) == 1 and part[0] not in calls[part[0]])


def share_helpers(grammar: Grammar) -> Grammar:
    full = everything(grammar)
    rules = _helper_rules(grammar)
    twins: dict[str, tuple[str, dict[str, str]]] = {}
    outlines: dict[object, str] = {}
    first: dict[object, str] = {}

    def renamed(phrase: Phrase) -> Phrase:
        name, features = twins[phrase.category]
        constraints = sorted(Constraint(features[f], values, v) for f, values, v in phrase.constraints)
        return Phrase(name, tuple(constraints), phrase.sem)

    def rewritten(rule: Rule) -> Rule:
        if not _calls(rule, twins):
            return rule
        body = (renamed(s) if type(s) is Phrase and s.category in twins else s for s in rule.body)
        return tidy(rule._replace(body=tuple(body)), full)

    @cache
    def content(name: str) -> object:
        position = {feature: number for number, feature in enumerate(grammar.categories[name].features)}
        return frozenset(
            (tuple([(position[f], mask, v) for f, mask, v in r.head.constraints]), r.body, r.sem, r.choices)
            for r in map(rewritten, rules.get(name, ()))
        )

    for name in _inner_first(grammar, rules):
        category = grammar.categories[name]
        spaces = tuple([grammar.features[feature].name for feature in category.features])
        outline = spaces, category.meaning, frozenset([len(rule.body) for rule in rules.get(name, ())])
        if (alike := outlines.setdefault(outline, name)) == name:
            continue  # Its content waits until another helper has this outline.
        first.setdefault((outline, content(alike)), alike)
        if (twin := first.setdefault((outline, content(name)), name)) != name:
            twins[name] = twin, dict(zip(category.features, grammar.categories[twin].features))
    if not twins:
        return grammar
    return with_rules(grammar, (rewritten(r) for r in grammar.rules if r.head.category not in twins))


def unfold_all(rule: Rule, definitions: Mapping[str, list[Rule]], full: Everything) -> list[Rule]:
    """The rules that `rule` becomes when each daughter that has `definitions` is replaced by them."""
    results = [rule]
    if not _calls(rule, definitions):
        return results
    for place, symbol in reversed(list(enumerate(rule.body))):
        if type(symbol) is Phrase and symbol.category in definitions:
            results = [
                unfolded
                for result in results
                for definition in definitions[symbol.category]
                if (unfolded := unfold(result, place, definition, full))
            ]
    return results


def unfold_helpers(grammar: Grammar) -> Grammar:
    """A helper goes if it has one short rule, or one use and either one rule or nothing beside it."""
    full = everything(grammar)
    rules = _helper_rules(grammar)
    uses = Counter([s.category for rule in grammar.rules for s in rule.body if type(s) is Phrase])
    alone = {s.category for r in grammar.rules if len(r.body) == 1 and type(s := r.body[0]) is Phrase}
    start = {d.category for rule in grammar.rules if rule.head.category == MAIN for d in rule.daughters}
    gone: dict[str, list[Rule]] = {}
    for name in _inner_first(grammar, rules):
        own = rules[name] = [new for rule in rules.get(name, ()) for new in unfold_all(rule, gone, full)]
        if name in start:
            needless = len(own) == 1 and _is_bare(own[0])
        elif len(own) == 1:
            needless = uses[name] == 1 or len(own[0].body) <= _SHORT_BODY
        else:
            needless = uses[name] == 1 and name in alone
        if needless and all(rule.function != STAND_IN for rule in own):
            gone[name] = own
    if not gone:
        return grammar
    kept = (rule for rule in grammar.rules if rule.head.category not in gone)
    return with_rules(grammar, (new for rule in kept for new in unfold_all(rule, gone, full)))


def _is_bare(rule: Rule) -> bool:
    """Whether the top rule, which has one daughter and no features, can take this body."""
    match rule.body:
        case (Phrase(_, (), number),):
            return number is not None and rule.sem == SemVariable(number)
    return False
