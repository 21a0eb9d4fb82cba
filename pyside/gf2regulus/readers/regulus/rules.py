"""From the terms of rules to `Rule`s: one for each macro definition, alternative and optional item."""

from collections.abc import Iterator
from itertools import chain, product
from math import prod
from typing import Any

from ...grammars.regulus import Constraint, Phrase, Rule, Sem, Symbol
from ...support import activity
from ...support.errors import LimitError
from ...support.files import Warn
from .declarations import SEM_FEATURES, Declarations, flattened, undeclared
from .macros import Macros
from .semantics import bind_daughter, head_sem, joined
from .syntax import Clause, Term, Variable, shown

MAX_ALTERNATIVES = 100_000  # of one rule
MAX_SYMBOLS = 5_000_000  # words, categories and features, in all the rules together

DUMMY = "xxx"  # Regulus drops a rule that holds this atom


class _Written:
    """A category in a rule: the values that each feature may have, and the variables that it is joined to."""

    __slots__ = ("category", "masks", "sem", "variables")

    def __init__(self, category: str) -> None:
        self.category = category
        self.masks: dict[str, int] = {}
        self.variables: list[tuple[str, object]] = []
        self.sem: Term | None = None


_Body = tuple[str | _Written, ...]


def read_rules(
    clauses: list[Clause], macros: Macros, declared: Declarations, warn: Warn, prolog: bool
) -> tuple[Rule, ...]:
    """`prolog` lets a head's `sem` be any Prolog term."""
    rules: list[Rule] = []
    size = 0
    for number, clause in enumerate(clauses):
        if number % 500 == 0:
            activity.check()
        reader = _Reader(clause, declared, warn, prolog)
        for term in macros.expansions(clause):
            for rule in reader.rules(term):
                rules.append(rule)
                size += 1 + len(rule.body) + len(rule.head.constraints)
                if size > MAX_SYMBOLS:
                    raise _too_large(clause)
    return tuple(rules)


def _too_large(clause: Clause) -> LimitError:
    return LimitError(f"the rules expand to more than the limit of {MAX_SYMBOLS:,} symbols", clause.place())


def _atoms_and_variables(term: Term | None) -> Iterator[object]:
    pending = [term]
    while pending:
        term = pending.pop()
        if isinstance(term, list | tuple):
            pending += term
        else:
            yield term


class _Reader:
    """Reads the rules of one clause."""

    def __init__(self, clause: Clause, declared: Declarations, warn: Warn, prolog: bool) -> None:
        self.clause = clause
        self.declared = declared
        self.warn = warn
        self.prolog = prolog
        self.daughters: list[_Written] = []

    def rules(self, term: Term) -> Iterator[Rule]:
        clause = self.clause
        if type(term) is not tuple or len(term) != 3 or term[0] != "-->":
            raise clause.error(f"this macro call gives {shown(term)}, which is not a rule")
        may_be_dummy = (
            term is not clause.term or clause.source.text.find(DUMMY, clause.start, clause.end) >= 0
        )
        if may_be_dummy and DUMMY in _atoms_and_variables(term):
            return
        head = self.phrase(term[1])
        self.daughters = []
        bodies = self.bodies(term[2])
        if not self.daughters and term[2] != []:
            self.add_defaults(head)
        if not self.prolog:
            self.check_sem(head)
        possible = False
        for body in bodies:
            if rule := self.rule(head, body):
                possible = True
                yield rule
        if not possible:
            self.warn(f"{clause.place()}: no values meet the constraints of this rule, so it is left out")

    def bodies(self, term: Any) -> list[_Body]:
        """The sequences of words and categories that a right-hand side stands for."""
        if type(term) is str:
            return [tuple(term.split())]
        match term if type(term) is tuple else None:
            case (":", _, _):
                self.daughters.append(self.phrase(term))
                return [(self.daughters[-1],)]
            case (",", *parts):
                return self.sequences([self.bodies(part) for part in parts])
            case (";", *parts):
                return self.within_limit(chain.from_iterable(map(self.bodies, parts)))
            case ("?", optional):
                return [*self.bodies(optional), ()]
            case ("+", annotated, _):
                return self.bodies(annotated)
            case ("strcat", *parts):
                return [self.glued([self.bodies(part) for part in parts])]
        if term == []:
            return [()]
        hint = "; as a word, it needs quotes" if isinstance(term, int | float | Variable) else ""
        raise self.clause.error(f"{shown(term)} is not a word or a category{hint}", "-->", term)

    def sequences(self, parts: list[list[_Body]]) -> list[_Body]:
        count = min(prod(map(len, parts)), MAX_ALTERNATIVES)
        if count * sum([max(map(len, part)) for part in parts]) > MAX_SYMBOLS:
            raise _too_large(self.clause)
        return self.within_limit(tuple(chain.from_iterable(choice)) for choice in product(*parts))

    def within_limit(self, bodies: Iterator[_Body]) -> list[_Body]:
        found = []
        for body in bodies:
            found.append(body)
            if len(found) > MAX_ALTERNATIVES:
                cause = f"this rule has more than the limit of {MAX_ALTERNATIVES:,} alternatives"
                raise LimitError(cause, self.clause.place())
        return found

    def glued(self, parts: list[list[_Body]]) -> _Body:
        """`strcat` joins the last word of each part to the first of the next."""
        words: list[str] = []
        for first, *others in parts:
            if others or not all(isinstance(word, str) for word in first):
                raise self.clause.error("strcat in a rule's body joins only words", "strcat")
            if first:
                words[-1:] = [
                    joined("".join([*words[-1:], str(first[0])]), self.clause),
                    *map(str, first[1:]),
                ]
        return tuple(words)

    def phrase(self, term: Any) -> _Written:
        if type(term) is not tuple or len(term) != 3 or term[0] != ":" or type(term[2]) is not list:
            raise self.clause.error(f"a category is written name:[feature=value, ...], and not {shown(term)}")
        _, name, pairs = term
        category = self.declared.categories.get(name) if type(name) is str else None
        if not category:
            raise self.clause.error(undeclared("category", name, self.declared.categories), name)
        written = _Written(name)
        for feature, value in self.pairs(pairs, name):
            if feature == category.meaning:
                written.sem = value
            elif feature in category.features:
                self.constrain(written, feature, value)
            elif feature not in self.declared.ignored:
                known = feature in self.declared.features or feature in SEM_FEATURES
                cause = f"the category {name} has no feature {feature}"
                cause = cause if known else undeclared("feature", feature, category.features)
                raise self.clause.error(cause, name, feature)
        return written

    def pairs(self, terms: list[Any], category: str) -> list[tuple[str, Any]]:
        found = []
        for pair in terms:
            if type(pair) is tuple and len(pair) == 3 and pair[0] == "=" and type(pair[1]) is str:
                found.append(pair[1:])
            elif type(pair) is list:
                found += self.pairs(list(flattened(pair)), category)
            else:
                raise self.clause.error(f"expected feature=value, but found {shown(pair)}", category, pair)
        return found

    def constrain(self, written: _Written, feature: str, value: Any) -> None:
        space, parts = self.declared.features[feature], self.declared.parts.get(feature)
        mask = written.masks.get(feature, space.everything)
        if type(value) is Variable:
            written.masks[feature] = mask
            written.variables.append((feature, value))
            for key, part in parts.items() if parts else ():
                written.masks.setdefault(part, self.declared.features[part].everything)
                written.variables.append((part, (value, key)))
        elif parts is not None and type(value) is tuple and len(value) == 3 and value[0] == ":":
            self.constrain(written, feature, value[1])
            for inner, inner_value in self.pairs([value[2]], feature):
                if isinstance(value[1], str) and (value[1], inner) in parts:
                    self.constrain(written, parts[value[1], inner], inner_value)
                elif inner not in self.declared.ignored:
                    raise self.clause.error(f"{shown(value[1])} has no feature {inner}", feature, inner)
        else:
            written.masks[feature] = mask & space.mask(value, feature, self.clause, self.warn)

    def add_defaults(self, head: _Written) -> None:
        for feature, mask in self.declared.defaults.items():
            if feature in self.declared.categories[head.category].features:
                head.masks.setdefault(feature, mask)

    def check_sem(self, head: _Written) -> None:
        given = {part for daughter in self.daughters for part in _atoms_and_variables(daughter.sem)}
        for part in _atoms_and_variables(head.sem):
            if type(part) is Variable and part not in given and "sem" not in self.declared.ignored:
                raise self.clause.error(f"{part.name} in the head's sem is the sem of no daughter", part)

    def rule(self, head: _Written, body: _Body) -> Rule | None:
        """The rule, unless its constraints contradict each other."""
        phrases = [head, *(symbol for symbol in body if isinstance(symbol, _Written))]
        constraints = self.constraints(phrases)
        if constraints is None:
            return None
        bound: dict[Variable, Sem] = {}
        daughters: list[Symbol] = []
        numbered = 0
        for written, own in zip(phrases[1:], constraints[1:]):
            if written.sem is None or (type(written.sem) is Variable and written.sem.name == "_"):
                daughters.append(Phrase(written.category, own))
            else:
                number = bind_daughter(written.sem, numbered, bound, self.clause)
                daughters.append(Phrase(written.category, own, number))
                numbered += number == numbered
        daughters.reverse()
        symbols = tuple([symbol if isinstance(symbol, str) else daughters.pop() for symbol in body])
        sem = None if head.sem is None else head_sem(head.sem, bound, self.clause, self.prolog)
        return Rule(Phrase(head.category, constraints[0]), symbols, sem)

    def constraints(self, phrases: list[_Written]) -> list[tuple[Constraint, ...]] | None:
        """Features that share a variable, at first or second hand, are one group with one set of values."""
        features = self.declared.features
        groups: dict[object, list[tuple[int, str]]] = {}  # for each variable, and each feature in a group
        for place, written in enumerate(phrases):
            for feature, variable in written.variables:
                member = (place, feature)
                group, earlier = groups.setdefault(variable, []), groups.get(member)
                if group and features[group[0][1]] is not features[feature]:
                    cause = f"one variable joins {group[0][1]} and {feature}, whose value spaces differ"
                    raise self.clause.error(cause, feature, variable)
                if earlier is None:
                    group.append(member)
                    groups[member] = group
                elif earlier is not group:
                    earlier += group
                    groups.update({key: earlier for key, other in groups.items() if other is group})
        shared: dict[int, tuple[int, int]] = {}
        found = []
        for place, written in enumerate(phrases):
            own = []
            for feature, mask in written.masks.items():
                number = None
                members = groups.get((place, feature))
                if members and len(members) > 1:
                    if id(members) not in shared:
                        for other, name in members:
                            mask &= phrases[other].masks[name]
                        shared[id(members)] = (mask, len(shared))
                    mask, number = shared[id(members)]
                if not mask:
                    return None
                if number is not None or mask != features[feature].everything:
                    own.append(Constraint(feature, mask, number))
            found.append(tuple(own))
        return found
