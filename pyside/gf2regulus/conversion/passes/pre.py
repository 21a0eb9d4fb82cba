"""Give each `pre` the form that the next token calls for, from whichever rule that token comes.

Tokens that every `pre` treats alike are one class. A *gap* between two symbols is *watched* if some `pre` may
choose its form by the first token after it, and then it has a variable for that token's class. A phrase has
the gap before it in the feature `first` and the gap after it in `next`, as a difference list has its ends, so
an empty phrase only makes the two equal. Nothing is carried where no gap is watched.

    np --> a, cn:[first=other].    np --> an, cn:[first=likeapple].    cn:[first=likeapple] --> apple.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import count
from typing import NamedTuple

from ...grammars.core import FLOAT, INT, Mark
from ...grammars.names import space_of, unused
from ...grammars.orthography import RAW_MARKS, form_before
from ...grammars.regulus import MAIN, Category, Constraint, Grammar, Phrase, Pre, Rule, SemVariable, Symbol
from ...grammars.rewriting import everything, functions_of, tidy, with_rules
from ...grammars.words import is_silent
from ...support import activity
from ...support.graphs import grouped, productive, reachable

TWO_FORMS = "a pre before BIND or CAPIT has the form for the next word and the form that GF's shell prints"
ONE_DIGIT = "a pre sees only the first character of a number, so it has each form that may follow from that"

_END = 1  # the class of the end of the sentence, and of the tokens before which each `pre` has its default


class Resolved(NamedTuple):
    """`doubts` pairs functions with a reason why a `pre` before their words may have several forms."""

    grammar: Grammar
    doubts: Sequence[tuple[str, str]] = ()


def resolve_pre(grammar: Grammar, spoken: bool) -> Resolved:
    """Takes an unspelled grammar, and leaves no `Pre` in it."""
    if Pre not in {type(symbol) for rule in grammar.rules for symbol in rule.body}:
        return Resolved(grammar)
    activity.step("resolving pre")
    grammar = replace(grammar, rules=tuple(new for rule in grammar.rules for new in _resolved_within(rule)))
    watch = _Watch(grammar, spoken)
    threader = _Threader(grammar, watch)
    rules = [new for rule in grammar.rules for new in threader.versions(rule)]
    threaded = replace(grammar, features=threader.features, categories=threader.categories)
    doubted = grouped(threader.doubted).items()
    doubts = [(name, reason) for reason, own in doubted for name in functions_of(grammar, own)]
    return Resolved(with_rules(threaded, rules), doubts)


def _resolved_within(rule: Rule) -> list[Rule]:
    """The rule without each `Pre` whose next token it has itself, unless that takes a missing form."""
    if Pre not in map(type, rule.body):
        return [rule]
    body: list[Symbol] = []
    for symbol in reversed(rule.body):
        following = next((s for s in body if type(s) is not Mark), None)
        if type(symbol) is Pre and (isinstance(following, str) or len(symbol.all_forms) == 1):
            form = form_before(symbol, following if isinstance(following, str) else None)
            body[:0] = next(own for own in symbol.all_forms if own == form)
        else:
            body.insert(0, symbol)
    return [] if Mark.NON_EXIST in body else [rule._replace(body=tuple(body))]


def _parts(symbol: Symbol) -> Sequence[Symbol]:
    return [part for form in symbol.all_forms for part in form] if type(symbol) is Pre else [symbol]


class _Watch:
    """Which gaps are watched.

    A category *looks* if it can end in a `pre`, *passes* if it can be without a token, and is *seen* if it
    can follow a watched gap. A `pre` of punctuation is not heard in spoken words, so it watches only on
    behalf of a `pre` before it.
    """

    def __init__(self, grammar: Grammar, spoken: bool) -> None:
        self._spoken, self._say = spoken, grammar.say
        rules = [rule for rule in grammar.rules if not rule.body or not isinstance(rule.body[-1], str)]
        tokenless = (r for r in rules if all(type(s) in (Phrase, Pre, Mark) for s in r.body))
        self._passing = set(
            productive([(r.head.category, [d.category for d in r.daughters]) for r in tokenless])
        )

        self._looking: set[str] = set()
        roots = [rule.head.category for rule in rules if self._gaps(rule, False)[-1]]
        above = grouped((name, r.head.category) for r in rules for name in self._edge(r.body[::-1]))
        self._looking = set(reachable(above, roots))

        roots = [
            symbol.category
            for rule in grammar.rules
            if len(rule.body) > 1
            for symbol, watched in zip(rule.body, self._gaps(rule, False))
            if watched and type(symbol) is Phrase
        ]
        opening = [rule for rule in grammar.rules if rule.body and type(rule.body[0]) is not str]
        below = grouped((r.head.category, name) for r in opening for name in self._edge(r.body))
        self.seen = set(reachable(below, roots))

    def gaps(self, rule: Rule) -> list[bool]:
        """Whether the gap before each symbol is watched, and then whether the gap after the last is."""
        return self._gaps(rule, rule.head.category in self.seen)

    def _gaps(self, rule: Rule, watched: bool) -> list[bool]:
        gaps = [watched]
        for symbol in rule.body:
            if type(symbol) is Phrase:
                watched = symbol.category in self._looking or (watched and symbol.category in self._passing)
            elif type(symbol) is Pre:
                watched = watched or self._is_heard(symbol, rule)
            elif type(symbol) is not Mark:
                watched = False
            gaps.append(watched)
        return gaps

    def _edge(self, symbols: Sequence[Symbol]) -> Iterator[str]:
        """The categories that no token need part from the start of `symbols`."""
        for symbol in symbols:
            if type(symbol) is Phrase:
                yield symbol.category
                if symbol.category not in self._passing:
                    return
            elif type(symbol) not in (Pre, Mark):
                return

    def _is_heard(self, pre: Pre, rule: Rule) -> bool:
        """Whether the form can change the words. Punctuation can, where it keeps bound parts apart."""
        return (
            not self._spoken
            or any(
                not is_silent(x, self._say) if isinstance(x, str) else x is Mark.NON_EXIST
                for x in _parts(pre)
            )
            or any(Mark.BIND in _parts(symbol) for symbol in rule.body)
        )


class _Suffix(NamedTuple):
    """The end of a body. `gap` is the variable of the gap before it, and `masks` narrow the variables."""

    symbols: tuple[Symbol, ...]
    gap: int
    masks: dict[int, int]


class _Threader:
    def __init__(self, grammar: Grammar, watch: _Watch) -> None:
        self._watch = watch
        self.doubted: list[tuple[str, Rule]] = []
        self._fresh = count(-1, -1)  # a rule's own variables are not negative
        self._heads: dict[tuple[Phrase, int], Phrase] = {}
        placed = [(rule, gaps) for rule in grammar.rules if any(gaps := watch.gaps(rule))]
        watched = (s for rule, gaps in placed for s, after in zip(rule.body, gaps[1:]) if after)
        pres = list(dict.fromkeys(symbol for symbol in watched if type(symbol) is Pre))
        visible = (_parts(s) for rule, gaps in placed for s, before in zip(rule.body, gaps) if before)
        tokens = dict.fromkeys(part for parts in visible for part in parts if isinstance(part, str))
        self._prefixes = [prefix for pre in pres for prefixes, _ in pre.forms for prefix in prefixes]
        if numbers := [s for rule, _ in placed if rule.function in (INT, FLOAT) for s in rule.body]:
            tokens |= {text: None for s in numbers if isinstance(s, str) for text in self._numbers(s)}

        choices = cache(lambda start: tuple([form_before(pre, start) for pre in pres]))
        longest = max(map(len, self._prefixes), default=0) or 1
        followers = dict.fromkeys([None, *tokens, *RAW_MARKS.values()])
        classes = grouped((choices(token and token[:longest]), token) for token in followers)
        self._bits = {token: 1 << n for n, members in enumerate(classes.values()) for token in members}
        self._followers = {
            pre: {
                form: sum(1 << n for n, forms in enumerate(classes) if forms[place] == form)
                for form in pre.all_forms
                if Mark.NON_EXIST not in form
            }
            for place, pre in enumerate(pres)
        }

        space = space_of(
            unused("token_class", {space.name for space in grammar.features.values()}),
            ["other" if members[0] is None else f"like{members[0]}" for members in classes.values()],
        )
        self._anything = space.everything
        self._first, self._next = unused("first", grammar.features), unused("next", grammar.features)
        self.features = {**grammar.features, self._first: space, self._next: space}
        self._full = {**everything(grammar), self._first: self._anything, self._next: self._anything}
        self.categories = dict(grammar.categories)
        ending = {rule.head.category for rule, gaps in placed if gaps[-1]} - {MAIN}
        for feature, names in ((self._first, watch.seen), (self._next, ending)):
            for name in names:
                category = self.categories[name]
                self.categories[name] = replace(
                    category, features=tuple(sorted([*category.features, feature]))
                )

    def versions(self, rule: Rule) -> list[Rule]:
        """One rule for each choice of forms."""
        if len(rule.body) == 1 and type(token := rule.body[0]) is str:
            return [self._with_first(rule, token) if rule.head.category in self._watch.seen else rule]
        gaps = self._watch.gaps(rule)
        if not any(gaps) and Pre not in map(type, rule.body):
            return [rule]
        if rule.head.category == MAIN:
            return self._top(rule)
        end = next(self._fresh)
        suffixes = [_Suffix((), end, {})]
        for place, symbol in reversed(list(enumerate(rule.body))):
            activity.check()
            suffixes = [
                new for s in suffixes for new in self._before(s, symbol, gaps[place], gaps[place + 1], rule)
            ]
        return [
            tidy(
                rule._replace(head=self._between(rule.head, gap, end, gaps[0], gaps[-1]), body=body),
                self._full,
                masks,
            )
            for body, gap, masks in suffixes
        ]

    def _with_first(self, rule: Rule, token: str) -> Rule:
        """For a body of one token, as most are: the head gets its class."""
        if (key := (rule.head, self._classes(token, rule))) not in self._heads:
            bare = Rule(self._between(rule.head, -1, -2, True, False), ())
            self._heads[key] = tidy(bare, self._full, {-1: key[1]}).head
        return Rule(self._heads[key], *rule[1:])

    def _top(self, rule: Rule) -> list[Rule]:
        """The top rule may have no features, so a helper says that the sentence ends."""
        start = next(rule.daughters)
        name = unused("gf_whole_sentence", self.categories)
        self.categories[name] = Category((), "sem", helper=True)
        ended = Phrase(start.category, tuple(sorted([*start.constraints, Constraint(self._next, _END)])), 0)
        whole = tidy(Rule(Phrase(name), (ended,), SemVariable(0)), self._full)
        return [rule._replace(body=(Phrase(name, (), start.sem),)), whole]

    def _between(self, phrase: Phrase, left: int, right: int, before: bool, after: bool) -> Phrase:
        added = [Constraint(self._first, self._anything, left)] * before
        added += [Constraint(self._next, self._anything, right)] * after
        return phrase._replace(constraints=tuple(sorted([*phrase.constraints, *added])))

    def _before(
        self, suffix: _Suffix, symbol: Symbol, before: bool, after: bool, rule: Rule
    ) -> list[_Suffix]:
        """The ways to put `symbol` in front. `before` and `after` say which of its two gaps are watched."""
        symbols, gap, masks = suffix
        if type(symbol) is Pre:
            if not after:
                return [suffix._replace(symbols=(*symbol.default, *symbols))]
            return [
                new
                for form, followers in self._followers[symbol].items()
                if (left := masks.get(gap, self._anything) & followers)
                for new in self._with_form(_Suffix(symbols, gap, {**masks, gap: left}), form, before, rule)
            ]
        new = next(self._fresh)
        if type(symbol) is Phrase:
            return [_Suffix((self._between(symbol, new, gap, before, after), *symbols), new, masks)]
        symbols = (symbol, *symbols)
        if type(symbol) is not Mark:
            known = {new: self._classes(symbol, rule)} if before and isinstance(symbol, str) else {}
            return [_Suffix(symbols, new, masks | known)]
        found = [_Suffix(symbols, gap, masks)]
        if (
            before
            and symbol in RAW_MARKS
            and masks.get(gap, self._anything) != (bit := self._bits[RAW_MARKS[symbol]])
        ):
            self.doubted.append((TWO_FORMS, rule))
            found.append(_Suffix(symbols, new, {**masks, new: bit}))
        return found

    def _numbers(self, token: str) -> list[str]:
        """GF's token is a whole number, of which ours is one character: "an" may come before 1, as of 11."""
        start = token.strip()
        return [start, *(prefix for prefix in self._prefixes if prefix.startswith(start))]

    def _classes(self, token: str, rule: Rule) -> int:
        if rule.function not in (INT, FLOAT):
            return self._bits[token]
        bits = {self._bits[text] for text in self._numbers(token)}
        if len(bits) > 1:
            self.doubted.append((ONE_DIGIT, rule))
        return sum(bits)

    def _with_form(self, suffix: _Suffix, form: Sequence[Symbol], watched: bool, rule: Rule) -> list[_Suffix]:
        suffixes = [suffix]
        for place, part in reversed(list(enumerate(form))):
            before = watched and all(type(earlier) is Mark for earlier in form[:place])
            suffixes = [new for s in suffixes for new in self._before(s, part, before, False, rule)]
        return suffixes
