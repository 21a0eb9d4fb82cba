"""The words that have no rules of their own until the end, as those of their model serve.

A *follower* differs from its *model* only in its tokens, and gets the model's rules with its own tokens and
name in them. That is right after any pass that treats the tokens of both alike. `models.py` chooses the
models for the reduction, and `for_spelling` chooses more for the passes that look at tokens.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from ..grammars.names import atom_of
from ..grammars.orthography import form_before
from ..grammars.paradigms import Tokens
from ..grammars.regulus import BELOW, Grammar, Pre, Rule
from ..grammars.skeletons import Memo
from ..grammars.words import spell, stays
from ..support import activity
from ..support.graphs import grouped
from .passes.spelling import UNWRITABLE
from .result import Followers, Group, Word


def with_followers(grammar: Grammar, followers: Followers) -> Grammar:
    """The grammar with rules for all its words."""
    if not followers:
        return grammar
    rules = list(grammar.rules)
    for model, own in model_rules(grammar, followers).items():
        activity.check()
        rules += _copies(own, followers[model].tokens, followers[model].words)
    return replace(grammar, rules=tuple(rules))


def model_rules(grammar: Grammar, followers: Followers) -> dict[str, list[Rule]]:
    """Those that name their model. It may also have given a tie a class, which is not its own."""
    own = (rule for rule in grammar.rules if rule.function in followers)
    return grouped((r.function, r) for r in own if r.sem in ((a := (atom_of(r.function),)), (BELOW, a)))


def _copies(rules: Sequence[Rule], tokens: Tokens, words: Iterable[Word]) -> Iterator[Rule]:
    places = {token: place for place, token in enumerate(tokens)}
    forms = [
        (head, body, places.get(body[0]) if len(body) == 1 else None, len(sem) > 1, choices)  # type: ignore[arg-type]
        for head, body, sem, _, choices in rules
    ]
    make = tuple.__new__  # twice as fast as the class
    for name, own in words:
        sem = (atom_of(name),)
        for head, body, place, is_below, choices in forms:
            if place is None:
                body = tuple([own[places[s]] if s in places else s for s in body])
            else:
                body = (own[place],)
            yield make(Rule, (head, body, (BELOW, sem) if is_below else sem, name, choices))


def for_spelling(grammar: Grammar, followers: Followers, spoken: bool) -> tuple[Grammar, Followers]:
    """Rules for more words, so that each follower is spelled as it stands, and has its model's `pre` forms.

    A word that sounds like one whose spelling changes gets its own rules too, so that it can be warned of.
    """
    rules_of = model_rules(grammar, followers)
    is_plain = Memo[str, bool](lambda token: token != UNWRITABLE and stays((token,), spoken, grammar.say))
    rules = list(grammar.rules)
    said: dict[str, list[int]] = {}
    plain: dict[str, list[Word]] = {}
    for model, own in rules_of.items():
        activity.check()
        tokens, shared, words = followers[model]
        symbols = {symbol for rule in own for symbol in rule.body}
        said[model] = places = [n for n, token in enumerate(tokens) if token in symbols or n in shared]
        is_spelled = symbols.issubset(tokens) and all(rule.body for rule in own)
        sorted_out = grouped((is_spelled and all(is_plain[w[1][n]] for n in places), w) for w in words)
        plain[model] = sorted_out.get(True, [])
        rules += _copies(own, tokens, sorted_out.get(False, ()))

    heard = _heard(grammar, rules) if spoken else set()
    kind_of = _pre_kinds(grammar)
    kept: dict[str, Group] = {}
    for model, words in plain.items():
        activity.check()
        tokens, shared, _ = followers[model]
        kinds: dict[object, list[Word]] = {}
        for word in words:
            own_tokens = [word[1][n] for n in said[model]]
            kind = tuple(map(kind_of.__getitem__, own_tokens)) if heard.isdisjoint(own_tokens) else word[0]
            kinds.setdefault(kind, []).append(word)
        rules += _copies(rules_of[model], tokens, [alike[0] for alike in kinds.values()])
        kept |= {name: Group(own, shared, others) for (name, own), *others in kinds.values() if others}
    return replace(grammar, rules=tuple(rules)), kept


def _heard(grammar: Grammar, rules: Iterable[Rule]) -> set[object]:
    """The spoken words of the functions that spelling changes."""
    bodies = grouped((rule.function, rule.body) for rule in rules)
    changed = (own for own in bodies.values() if not all(stays(body, True, grammar.say) for body in own))
    return {
        s for own in changed for body in own for words in spell(body, True, say=grammar.say) for s in words
    }


def _pre_kinds(grammar: Grammar) -> Mapping[str, int]:
    """A number for each token, which those share that call for the same form of every `pre`."""
    pres = list({symbol: None for rule in grammar.rules for symbol in rule.body if type(symbol) is Pre})
    longest = max(
        (len(prefix) for pre in pres for prefixes, _ in pre.forms for prefix in prefixes), default=0
    )
    numbers: dict[object, int] = {}
    by_start = Memo[str, int](
        lambda start: numbers.setdefault(tuple([form_before(pre, start) for pre in pres]), len(numbers))
    )
    return Memo(lambda token: by_start[token[:longest]])
