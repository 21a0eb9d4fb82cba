"""Step 3: Regulus rules from the terms that Prolog found (Ljunglöf 2007, section 3.3).

`prolog/reduction/regulus_terms.pl` describes the answer that is read here.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from ..grammars import core
from ..grammars.core import Mark
from ..grammars.names import atom_of
from ..grammars.regulus import (
    BELOW,
    MAIN,
    UNKNOWN,
    Category,
    Grammar,
    Phrase,
    Rule,
    Sem,
    SemVariable,
    Slot,
    Symbol,
)
from ..grammars.rewriting import Links, constraint_of, merged, repeated
from ..support import activity
from ..support.slotted import slotted
from .facts import LINREF, Facts
from .literal_rules import literal_rules
from .naming import Names

_Values = list[tuple[str, int]]
"""Features in order, each with a variable, a negated mask, or 0 if it is free."""
_Draft = list[Any]
"""A phrase before its variables are numbered: its category, its `_Values` and the number of its `sem`."""


@slotted
class _Field:
    name: str
    index: tuple[str, ...]
    inherent: Mapping[int, str]
    is_tied: bool
    is_below: bool


@slotted
class _Helper:
    """A helper that `sees` one argument means that argument. One that sees more, or that makes choices,
    is a view of the whole function, and so needs a category for each number of arguments."""

    variables: Sequence[int]
    alternatives: Sequence[Any]
    sees: frozenset[int]
    is_view: bool


class _Builder:
    def __init__(
        self, grammar: core.Grammar, facts: Facts, features: list[Any], variables: list[Any], tied: bool
    ) -> None:
        self.grammar = grammar
        self.pres = facts.pres
        self.choices = (
            {} if tied else {n: int(words[0]) for n, kind, _, words in features if kind == "choice"}
        )
        self.names = Names(features, facts.params)
        self.feature: dict[int, int] = {variable: feature for variable, _, feature in variables}
        self.argument: dict[int, int] = {variable: owner - 1 for variable, owner, _ in variables}
        self.own: dict[int, int] = {feature: variable for variable, owner, feature in variables if not owner}
        self.fields: dict[int, _Field] = {}
        self.helpers: dict[int, _Helper] = {}
        self.calls: dict[tuple[int, int], tuple[str, _Values]] = {}
        self.pending: list[tuple[int, str, int]] = []
        self.rules: list[Rule] = []
        self.lexical: dict[tuple[object, ...], Rule] = {}

    def declare_field(
        self,
        number: int,
        kind: str,
        is_below: int,
        category: str,
        labels: list[str],
        index: list[int],
        inherent: list[int],
    ) -> None:
        """A tied field is a helper: a part of the function whose lead names it."""
        ending = {"string": [], "silent": ["tree"], "tied": ["tied"]}[kind]
        name = self.names.category(
            ["sentence"] if category == LINREF and not ending else [category, *labels, *ending]
        )
        named = self.names.of_field([*index, *inherent])
        features = tuple(sorted(named.values()))
        self.names.categories[name] = Category(
            features, "sem", helper=kind == "tied", silent=kind == "silent"
        )
        self.fields[number] = _Field(
            name,
            tuple(named[f] for f in index),
            {f: named[f] for f in inherent},
            kind == "tied",
            bool(is_below),
        )

    def declare_helper(self, number: int, variables: list[int], alternatives: list[Any]) -> None:
        sees: set[int] = set()
        for _, symbols in alternatives:
            for symbol in symbols:
                if type(symbol) is list and symbol[0] == "read":
                    sees.add(symbol[1])
                elif type(symbol) is list and symbol[0] == "helper":
                    sees |= self.helpers[symbol[1]].sees
        chooses = any(self.feature[variable] in self.choices for variable in variables)
        self.helpers[number] = _Helper(variables, alternatives, frozenset(sees), chooses or len(sees) > 1)

    def add_field_rules(self, number: int, category: str, index: list[int], rules: list[Any]) -> None:
        field = self.fields[number]
        if category in core.LITERAL_CATEGORIES:
            self.rules += literal_rules(category, field.name)
            for rule in self.rules:
                self.names.categories.setdefault(rule.head.category, Category((), "sem"))
        own = [*zip(field.index, index), *((name, feature) for feature, name in field.inherent.items())]
        head = sorted((name, self.own[feature]) for name, feature in own)
        for function, naming, variables, box, symbols in rules:
            if (
                list not in map(type, symbols)
                and naming == "named"
                and category != LINREF
                and not self.grammar.signatures[function].arguments
            ):
                self._add_word(field, head, function, box, symbols)
                continue
            is_top = category == LINREF
            arity = 1 if is_top else len(self.grammar.signatures[function].arguments)
            meaning = 0 if is_top else {"named": atom_of(function), "unnamed": UNKNOWN}.get(naming, naming)
            is_below = field.is_below or type(naming) is int
            self._add_rule(field.name, head, function, arity, meaning, variables, box, symbols, is_below)
            while self.pending:
                self._add_helper_rules(*self.pending.pop(0))

    def _add_word(
        self,
        field: _Field,
        head: list[tuple[str, int]],
        function: str,
        box: list[list[int]],
        words: list[str],
    ) -> None:
        """A rule without daughters for a function without arguments. Most have the head of an earlier one."""
        key = (field.name, *map(tuple, box))
        if not (model := self.lexical.get(key)):
            (mother,) = self._finished([[field.name, head, None]], Links(box))
            model = self.lexical[key] = Rule(mother, (), choices=self._choices(box))
        sem = (atom_of(function),)
        self.rules.append(
            Rule(model.head, tuple(words), (BELOW, sem) if field.is_below else sem, function, model.choices)
        )

    def _choices(self, box: list[list[int]]) -> tuple[tuple[int, int], ...]:
        if not self.choices:
            return ()
        return tuple(
            sorted((self.choices[f], mask) for v, mask in box if (f := self.feature[v]) in self.choices)
        )

    def _add_helper_rules(self, number: int, function: str, arity: int) -> None:
        helper = self._helper(number, function)
        name, head = self._call(number, function, arity)
        meaning = UNKNOWN if helper.is_view else next(iter(helper.sees), None)
        for box, symbols in helper.alternatives:
            self._add_rule(name, head, function, arity, meaning, helper.variables, box, symbols)

    def _helper(self, number: int, function: str) -> _Helper:
        """`LINREF` makes no node of the tree, so none of its helpers is a view of one."""
        helper = self.helpers[number]
        return (
            _Helper(helper.variables, helper.alternatives, helper.sees, False)
            if function == LINREF
            else helper
        )

    def _call(self, number: int, function: str, arity: int) -> tuple[str, _Values]:
        """The category and the features of a helper. The first function to call it gives it its name."""
        helper = self._helper(number, function)
        key = number, arity if helper.is_view else 0
        if key not in self.calls:
            name = self.names.helper(function)
            features = self.names.of_helper(self.feature[variable] for variable in helper.variables)
            meaning = "sem" if helper.is_view or helper.sees else None
            self.names.categories[name] = Category(tuple(sorted(features)), meaning, helper=True)
            self.calls[key] = name, sorted(zip(features, helper.variables))
            self.pending.append((number, function, arity))
        return self.calls[key]

    def _add_rule(
        self,
        name: str,
        head: list[tuple[str, int]],
        function: str,
        arity: int,
        meaning: str | int | None,
        variables: Sequence[int],
        box: list[list[int]],
        symbols: list[Any],
        is_below: bool = False,
    ) -> None:
        """`meaning` is the function that `sem` names, or the one argument that it is a view of."""
        links = Links(box)
        if not all(links.join(s[1], s[2]) for s in symbols if type(s) is list and s[0] == "same"):
            return
        arguments: list[list[Sem]] = [[] for _ in range(arity)]
        views: list[Sem] = []
        body: list[Symbol | _Draft] = []
        count = 0
        for symbol in symbols:
            if type(symbol) is str:
                body.append(symbol)
            elif symbol[0] == "read":
                _, argument, number, index = symbol
                field = self.fields[number]
                values = list(zip(field.index, index))
                if field.inherent and not field.is_tied:
                    owned = [v for v in variables if self.argument[v] == argument]
                    values += [(field.inherent[self.feature[v]], v) for v in owned]
                values.sort()
                body.append([field.name, values, count])
                arguments[argument].append(SemVariable(count))
                count += 1
            elif symbol[0] == "helper":
                helper = self._helper(symbol[1], function)
                called, values = self._call(symbol[1], function, arity)
                means = helper.is_view or helper.sees
                body.append([called, values, count if means else None])
                if means:
                    (views if helper.is_view else arguments[min(helper.sees)]).append(SemVariable(count))
                    count += 1
            elif symbol[0] != "same":
                body.append(Mark(symbol[1]) if symbol[0] == "mark" else self.pres[symbol[1]])
        sem: Sem | None = None
        if isinstance(meaning, int):
            sem = merged(arguments[meaning])
        elif meaning is not None:
            node = (meaning, *map(merged, arguments))
            if not views and meaning != UNKNOWN:
                sem = node
            else:
                sem = merged([node, *views] if meaning != UNKNOWN or any(arguments) else views)
        if is_below and sem is not None and sem != UNKNOWN:
            sem = (BELOW, sem)
        choices = () if function == LINREF else self._choices(box)
        mother, *daughters = self._finished([[name, head, None], *body], links)
        self.rules.append(Rule(mother, tuple(daughters), sem, function, choices))

    def _finished(self, symbols: list[Symbol | _Draft], links: Links) -> list[Any]:
        """The symbols with a phrase for each draft, as `tidy` would leave them."""
        drafts = [symbol for symbol in symbols if type(symbol) is list]
        if links.has_joined:
            for draft in drafts:
                draft[1] = [(feature, links.root(value)) for feature, value in draft[1]]
        shared = repeated([value for draft in drafts for _, value in draft[1] if value > 0])
        full, masks = self.names.full, links.masks()
        numbers: dict[int, int] = {}
        finished: list[Any] = []
        for symbol in symbols:
            if type(symbol) is not list:
                finished.append(symbol)
                continue
            constraints = []
            for feature, value in symbol[1]:
                anything = full[feature]
                mask = masks.get(value, -1) & anything if value > 0 else -value or anything
                if value in shared and mask & (mask - 1):
                    constraints.append(constraint_of(feature, mask, numbers.setdefault(value, len(numbers))))
                elif mask != anything:
                    constraints.append(constraint_of(feature, mask, None))
            finished.append(Phrase(symbol[0], tuple(constraints), symbol[2]))
        return finished

    def add_top_rule(self, sentence: int) -> None:
        """The top rule can have no features, so a category in between picks the cell that GF prints.

        Where it does no more than that, it is a helper that may turn out needless.
        """
        name = self.fields[sentence].name
        if isinstance(self.grammar.sentence, core.Argument | core.Project | core.Select):
            self.names.categories[name] = Category((), "sem", helper=True)
            self.rules = [r._replace(function="") if r.function == LINREF else r for r in self.rules]
        self.names.categories[MAIN] = Category((), "gsem")
        self.rules.insert(0, Rule(Phrase(MAIN), (Phrase(name, sem=0),), (Slot("value", (SemVariable(0),)),)))


def build(grammar: core.Grammar, facts: Facts, answer: list[Any], tied: bool) -> Grammar:
    """The unspelled grammar, with silent categories, and with `choices` unless it is `tied`."""
    features, variables, fields, helpers = answer
    builder = _Builder(grammar, facts, features, variables, tied)
    for *declaration, _ in fields:
        builder.declare_field(*declaration)
    for helper in helpers:
        builder.declare_helper(*helper)
    for number, _, _, category, _, index, _, rules in fields:
        activity.step("building rules", category)
        builder.add_field_rules(number, category, index, rules)
    builder.add_top_rule(fields[0][0])
    names = builder.names
    return Grammar(grammar.name, names.features, names.categories, (MAIN,), tuple(builder.rules), grammar.say)
