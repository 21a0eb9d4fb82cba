"""From a linked program to a core grammar.

The functions are those that the start category reaches. Their fields are evaluated on demand: first the one
that is the sentence, then those that it reads of its arguments, and so on until no more are needed.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from ...grammars import core
from ...grammars.paradigms import Paradigms
from ...support import activity
from ...support.errors import InputError
from ...support.graphs import reachable
from ...support.listing import listed
from ...support.slotted import slotted
from . import syntax
from .abstract import Typing
from .checking.library import Library
from .checking.lincats import STRING, Lincats
from .code import UNIT, Checked, Lambda
from .evaluation.compiler import Globals
from .evaluation.fields import Field, Fields, Leaf
from .evaluation.lins import Lin
from .evaluation.machine import Machine
from .evaluation.matching import with_names
from .evaluation.splitting import first_value
from .evaluation.terms import Failed
from .evaluation.values import MISFIT, Value
from .lexicon import FEWEST_WORDS, Lexicon
from .limits import Budget
from .modules import Program
from .scopes import Definition, Module
from .syntax import Kind

# The words of a lexicon share little, and what was evaluated for them would fill the memory.
_WORDS_REMEMBERED = 200

_MISSING = "it has no lin"
_HIGHER_ORDER = "it binds variables, which context-free GF cannot"
_PRIMITIVE = "its category is one of literals"
_NO_VARIANT = "a variants {} in its lin leaves it no linearisation, here as in GF"
_CUT_OFF = "only functions that are left out lead to its category"
_DEPENDENT = "its dependent type is replaced by its categories"


@slotted
class _Member:
    """A function of the grammar, with as much of its linearisation as has been read."""

    definition: Definition
    typing: Typing
    checked: Checked
    leaves: dict[Field, core.Term]
    lin: Lin | None = None
    condition: core.Term | None = None
    widening: str | None = None


class Assembly:
    def __init__(self, program: Program, start: str, budget: Budget, warnings: list[str]) -> None:
        self._warnings = warnings
        self._program = program
        self._start = start
        self._budget = budget
        self._library = Library(program, budget)
        lincats = Lincats(program, self._library.denotations)
        self._lincat = cache(lincats.of_category)
        self._machine = Machine(budget)
        self._globals = Globals(self._machine, self._library.code_of, cache(lincats.parameter))
        self._fields = Fields(self._machine, self._lincat)
        self._members: dict[str, list[_Member]] = {}
        self._omissions: dict[str, core.Omission] = {}
        self._paradigms = Paradigms()

    def grammar(self) -> core.Grammar:
        program = self._program
        activity.step("checking", program.concrete.name)
        typings = {}
        for name, definition in program.abstract.definitions.items():
            if definition.kind is Kind.FUN:
                typings[name] = self._library.typing(definition)
        self._check(typings)
        sentence = self._sentence()
        self._evaluate_phrases()
        lincats = {category: self._fields.trimmed(category) for category in self._members}
        members = {m.definition.name: m for group in self._members.values() for m in group}
        made = {
            f.name: f for c, lincat in lincats.items() if self._members[c] for f in self._functions(c, lincat)
        }
        activity.step("evaluating")
        functions = tuple([made[name] for name in typings if name in made])
        idle = self._idle(typings, functions)
        left_out = [found for name in typings if (found := self._omissions.get(name) or idle.get(name))]
        # What was never read has no `Omission`, as that would tell `attune` that it has no lin.
        omissions = tuple(o for o in left_out if o.function in self._omissions or o.function in members)
        return core.Grammar(
            name=program.concrete.name,
            abstract=program.abstract.name,
            start=self._start,
            sentence=sentence,
            lincats=lincats,
            functions=functions,
            signatures={name: typing.signature for name, typing in typings.items()},
            omissions=omissions,
            case_sensitive=program.concrete.flags.get("case_sensitive", "on") not in ("off", "false", "no"),
            warnings=(*self._warnings, *_warnings(functions, left_out)),
            sources=program.sources,
        )

    def close(self) -> None:
        """Break the cycles in what was evaluated, which frees it sooner than the garbage collector could."""
        for part in (self._machine, self._globals, self._fields.terms, self._fields, self._library):
            vars(part).clear()

    def _check(self, typings: dict[str, Typing]) -> None:
        """Check the top module whole, and the lins that the start category reaches."""
        concrete = self._program.concrete
        for definition in concrete.definitions.values():
            if definition.module is concrete:
                self._budget.start(definition)
                self._library.check_whole(definition)
        by_category: dict[str, list[str]] = {}
        for name, typing in typings.items():
            by_category.setdefault(typing.signature.category, []).append(name)
        waiting = [self._start]
        for category in waiting:
            if category not in self._members:
                self._budget.start(concrete.definitions.get(category))
                self._lincat(category)
                found = (self._member(name, typings[name]) for name in by_category.get(category, ()))
                self._members[category] = [member for member in found if member]
                waiting += [
                    a for member in self._members[category] for a in member.typing.signature.arguments
                ]
        self._library.save()

    def _member(self, name: str, typing: Typing) -> _Member | None:
        lin, signature = self._program.concrete.definitions.get(name), typing.signature
        if signature.category in core.LITERAL_CATEGORIES:
            self._omissions[name] = core.Omission(name, _PRIMITIVE, False)
        elif not lin or lin.kind is not Kind.LIN:
            if self._lincat(signature.category) == core.RecordType(()):
                code = Lambda(len(signature.arguments), UNIT, False) if signature.arguments else UNIT
                return _Member(self._program.abstract.definitions[name], typing, Checked(code, False), {})
            self._omissions[name] = core.Omission(name, _MISSING, False)
        elif any(typing.bindings):
            self._omissions[name] = core.Omission(name, _HIGHER_ORDER, True)
        else:
            self._budget.start(lin)
            return _Member(lin, typing, self._library.checked(lin), {})
        return None

    def _idle(
        self, typings: dict[str, Typing], functions: Sequence[core.Function]
    ) -> dict[str, core.Omission]:
        """The functions that have a lin and yet are in no sentence. They keep their `Function`."""
        nothing = self._fields.terms.nothing
        idle = {
            f.name: core.Omission(f.name, _NO_VARIANT, False) for f in functions if f.condition is nothing
        }
        whole: dict[str, list[str]] = {}
        kept: dict[str, list[str]] = {}
        for name, typing in typings.items():
            if arguments := typing.signature.arguments:
                whole.setdefault(typing.signature.category, []).extend(arguments)
                if name not in self._omissions and name not in idle:
                    kept.setdefault(typing.signature.category, []).extend(arguments)
        if cut_off := set(reachable(whole, [self._start])) - set(reachable(kept, [self._start])):
            for name, typing in typings.items():
                if typing.signature.category in cut_off:
                    idle.setdefault(name, core.Omission(name, _CUT_OFF, False))
        return idle

    def _sentence(self) -> core.Term:
        """What the `linref` gives, which by default is the first cell of the first string field."""
        machine, program = self._machine, self._program
        definition = (
            program.concrete.definitions.get(self._start) or program.abstract.definitions[self._start]
        )
        self._budget.start(definition)
        try:
            value: Value = self._fields.argument(0, self._start)
            if linref := self._library.linref(definition):
                value = machine.apply(self._globals.evaluate(linref, f"linref {self._start}"), (value,))
            elif strings := [leaf for leaf in self._fields.leaves(self._start) if leaf.type is STRING]:
                for step in strings[0].route:
                    if isinstance(step, str):
                        value = machine.project(value, step)
                    else:
                        value = machine.select(value, first_value(machine, step.type))
            else:
                self._warnings.append(
                    f"{definition.place()}: the start category {self._start} has no string to print"
                )
                value = ""
            return Lin(machine, self._fields.terms, value).leaf((), STRING)
        except Failed as failed:
            raise _error(failed, definition) from None

    def _evaluate_phrases(self) -> None:
        """A word needs no fields of others, so it can wait until all its own are known."""
        phrases = {
            c: [m for m in group if m.typing.signature.arguments] for c, group in self._members.items()
        }
        for group in phrases.values():
            for member in group:
                self._read(member, [])
        while waiting := self._fields.waiting:
            category = next(iter(waiting))
            leaves = waiting.pop(category)
            for member in phrases[category]:
                self._read(member, leaves)

    def _functions(self, category: str, lincat: core.Type) -> Iterator[core.Function]:
        """Those that are not left out. The words among them are evaluated now."""
        leaves, assemble = self._fields.needed(category), self._fields.assembler(lincat, (category,))
        lexicons = self._lexicons(category, leaves)
        evaluated = 0
        for member in self._members[category]:
            name, signature = member.definition.name, member.typing.signature
            is_word = not signature.arguments
            lexicon = (
                lexicons.get(member.definition.module) if is_word and not member.typing.dependent else None
            )
            if lexicon and (known := lexicon.known(name, signature)):
                yield known
                continue
            if is_word:
                self._read(member, leaves)
            member.lin = None
            if (evaluated := evaluated + 1) % _WORDS_REMEMBERED == 0:
                self._machine.forget()
                self._fields.terms.forget()
            if name not in self._omissions:
                approximation = _DEPENDENT if member.typing.dependent else member.widening
                made = core.Function(
                    name, signature, assemble(member.leaves), member.condition, approximation
                )
                yield lexicon.learnt(made) if lexicon else made
        for lexicon in lexicons.values():
            lexicon.save()

    def _lexicons(self, category: str, leaves: Sequence[Leaf]) -> dict[Module, Lexicon]:
        """One for each module with many words of the category."""
        lincat = self._program.concrete.definitions.get(category)
        wanted = lincat and lincat.module.digest, category, [leaf.field for leaf in leaves]
        counts = Counter([member.definition.module for member in self._members[category]])
        return {
            module: Lexicon(self._program.cache, (module.digest, wanted), self._paradigms)
            for module, count in counts.items()
            if count >= FEWEST_WORDS
        }

    def _read(self, member: _Member, leaves: Sequence[Leaf]) -> None:
        if not leaves and not member.checked.partial:
            return
        definition = member.definition
        activity.step("evaluating", function=definition.name)
        self._budget.start(definition)
        try:
            if member.lin is None:
                member.lin = self._lin(member)
                if member.checked.partial:
                    every = self._fields.leaves(member.typing.signature.category)
                    member.condition = member.lin.condition([leaf.route for leaf in every])
            for leaf in leaves:
                member.leaves[leaf.field] = member.lin.leaf(leaf.route, leaf.type)
            member.widening = member.lin.widening
        except Failed as failed:
            if failed.failure is not MISFIT or definition.kind is not Kind.LIN:
                raise _error(failed, definition) from None
            self._omissions[definition.name] = core.Omission(definition.name, MISFIT.cause, True)

    def _lin(self, member: _Member) -> Lin:
        definition = member.definition
        value = self._globals.evaluate(member.checked.code, f"{definition.module.name}.{definition.name}")
        if categories := member.typing.signature.arguments:
            value = self._machine.apply(
                value, tuple(self._fields.argument(*pair) for pair in enumerate(categories))
            )
        return Lin(self._machine, self._fields.terms, value)


def _error(failed: Failed, definition: Definition) -> InputError:
    cause = with_names(failed.failure.cause, _variables(definition))
    return InputError(f"in {definition.name}: {cause}", definition.place())


def _variables(definition: Definition) -> list[str]:
    """What a lin, or the linref of a lincat, calls its arguments."""
    names: list[str] = []
    body = definition.body if definition.kind is Kind.LIN else definition.linref
    while isinstance(body, syntax.Lambda):
        names += body.names
        body = body.body
    return names


def _warnings(functions: Sequence[core.Function], omissions: Sequence[core.Omission]) -> Iterator[str]:
    groups: dict[str, list[str]] = {}
    for omission in omissions:
        groups.setdefault(f"left out, as {omission.reason}", []).append(omission.function)
    for function in functions:
        if function.approximation:
            groups.setdefault(f"approximated, as {function.approximation}", []).append(function.name)
    for what, names in groups.items():
        yield f"{what}: {listed(names)}"
