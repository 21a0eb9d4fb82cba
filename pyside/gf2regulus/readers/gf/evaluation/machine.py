"""Applying functions and selecting from tables."""

from collections.abc import Sequence

from ....grammars import core
from .. import code
from ..limits import Budget
from .matching import NO_ROW, NotKnown, ParameterType, Plan, Planner, shown
from .splitting import expand, jointly
from .store import Store
from .text import Match, matcher
from .values import (
    BRANCHES,
    MISFIT,
    PARTIAL,
    UNSURE,
    VARIES,
    Case,
    Environment,
    Failure,
    Function,
    Record,
    Run,
    Selector,
    Table,
    Unknown,
    Value,
    Variants,
)

_NO_SLOTS: list[Value] = []


class Machine(Store):
    def __init__(self, budget: Budget) -> None:
        super().__init__(budget)
        self._results: dict[tuple[Function, Environment], Value] = {}

    def forget(self) -> None:
        super().forget()
        self._results.clear()

    def apply(self, function: Value, arguments: Environment, chosen: int = 0) -> Value:
        """The first `chosen` arguments have had their variants chosen."""
        kind = type(function)
        if kind is not Function:
            if kind is Case or kind is Variants:
                return self.over(function, lambda branch: self.apply(branch, arguments), arguments)
            return function if kind is Failure else MISFIT
        budget, arity = self.budget, function.arity
        budget.left -= 1
        if budget.left < 0:
            budget.refill()
        has_case = False
        for argument in arguments:
            kind = type(argument)
            if kind is Case:
                has_case = True
                if argument.flags & VARIES:
                    self._note_undecided(argument)
            elif kind is Variants and (done := self._choose(function, arguments, chosen)) is not None:
                return done
        count = len(arguments)
        if count == arity:
            if not function.inspects_strings:
                return function.run(function.environment + arguments)
            key = function, arguments
            found = self._results.get(key)
            if found is None:
                found = self._results[key] = (
                    self._by_word(function, arguments)
                    if has_case
                    else function.run(function.environment + arguments)
                )
            return found
        if count < arity:
            return Function(
                arity - count, function.run, function.environment + arguments, function.inspects_strings
            )
        return self.apply(self.apply(function, arguments[:arity], arity), arguments[arity:])

    def _note_undecided(self, argument: Case) -> None:
        """GF chooses these variants here if the `Case` came from a table's variable, and otherwise later."""
        if self.reads_argument(argument):
            for outcome in self.outcomes(argument):
                if type(outcome) is Variants and outcome.early:
                    outcome.undecided = True

    def _by_word(self, function: Function, arguments: Environment) -> Value:
        """Call a function that looks into strings, once for each of the words that an argument may be.

        Otherwise each of its matches would split the argument anew, and pair every word with every other.
        """
        for argument in arguments:
            if type(argument) is Case and all(type(outcome) is str for outcome in self.outcomes(argument)):
                cases = [
                    case for case in arguments if type(case) is Case and type(case.bodies[0]) is not Record
                ]

                def call(bodies: list[Value], cases: list[Value] = cases) -> Value:
                    taken = dict(zip(cases, bodies))
                    return self.apply(
                        function, tuple([taken.get(each, each) for each in arguments]), len(arguments)
                    )

                return jointly(self, cases, call)
        return function.run(function.environment + arguments)

    def _choose(self, function: Function, arguments: Environment, chosen: int) -> Value:
        """Apply the function to each alternative of the next argument that has variants, if there is one."""
        for at in range(chosen, min(len(arguments), function.arity)):
            if type(arguments[at]) is Variants and arguments[at].early:
                before, after = arguments[:at], arguments[at + 1 :]
                options = [(*before, alternative, *after) for alternative in arguments[at].alternatives]
                return self.variants([self.apply(function, option, at + 1) for option in options])
        return None

    def select(self, table: Value, index: Value) -> Value:
        kind = type(table)
        if kind is Unknown:
            return table.parts.get(index) or self._read(table, index)
        if type(index) is Record:
            index = self.freeze(index)
        if kind is Table:
            found = table.cells.get(index)
            if found is None:
                found = table.cells[index] = table.select(table.environment, index)
            return found
        if type(index) is Variants:
            return self.over(index, lambda alternative: self.select(table, alternative))
        if kind is Case or kind is Variants:
            return self.over(table, lambda branch: self.select(branch, index), ("!", index))
        return table if kind is Failure else MISFIT

    def _read(self, table: Unknown, index: Value) -> Value:
        if not isinstance(table.type, core.TableType):
            return MISFIT
        index = self.fit(index, table.type.index)
        if getattr(index, "flags", 0) & UNSURE:
            return expand(self, index, UNSURE, lambda sure: self.cell(table, sure))
        return self.cell(table, index)


def any_row_selector(machine: Machine, only: Run, binds: bool) -> Selector:
    """Select from a table whose first row matches everything: by a variable if it `binds`, or else by `_`."""
    budget = machine.budget

    def select_any(environment: Environment, index: Value) -> Value:
        if getattr(index, "flags", 0) & PARTIAL:
            return expand(machine, index, PARTIAL, lambda _: only(environment))
        return only(environment)

    def select(environment: Environment, index: Value) -> Value:
        budget.left -= 1
        if budget.left < 0:
            budget.refill()
        if getattr(index, "flags", 0) & UNSURE:
            return expand(machine, index, UNSURE, lambda sure: only((*environment, sure)))
        return only(environment + (index,))

    return select if binds else select_any


class Rows:
    """A table in the definition `where` that has patterns. An index matches alike in every environment."""

    def __init__(
        self, machine: Machine, types: ParameterType, table: code.Table, bodies: Sequence[Run], where: str
    ) -> None:
        self._machine = machine
        self._parameter_type = types
        self._table = table
        self._where = where
        self._bodies = bodies
        self._plans: dict[Value, Plan] = {}
        parts = [part for row in table.rows for pattern in row.patterns for part in code.subpatterns(pattern)]
        texts = [part for part in parts if type(part) is code.Text]
        self._matchers = {id(text): matcher(text.pattern, machine.budget).match for text in texts}
        self._by_text: list[tuple[Match | None, int, Run]] = []
        # Patterns on strings and integers need to know their values.
        self._mask = UNSURE | BRANCHES if texts or code.Constant in map(type, parts) else UNSURE

    def select(self, environment: Environment, index: Value) -> Value:
        machine = self._machine
        budget = machine.budget
        budget.left -= 1
        if budget.left < 0:
            budget.refill()
        if type(index) is str:
            return self._select_by_text(environment, index)
        plan = self._plans.get(index)
        if plan is None:
            index = machine.freeze(index)
            if getattr(index, "flags", 0) & self._mask:
                return expand(machine, index, self._mask, lambda sure: self.select(environment, sure))
            try:
                plan = Planner(machine, self._parameter_type, self._matchers).plan(self._table, index)
            except NotKnown:
                return Failure(
                    f"{self._where} matches a string that is not known until run time: {shown(index)}"
                )
            self._plans[index] = plan
        bodies, shape = self._bodies, plan.shape
        if shape is None:
            row, variables = plan.rows[0]
            return self._no_row(index) if row == NO_ROW else bodies[row](environment + variables)
        budget.left -= len(plan.rows)
        values = [
            self._no_row(index) if row == NO_ROW else bodies[row](environment + variables)
            for row, variables in plan.rows
        ]
        return machine.case(shape, [values[pick] for pick in plan.picks] if plan.picks else values)

    def _select_by_text(self, environment: Environment, string: str) -> Value:
        if not self._by_text:
            for row, body in zip(self._table.rows, self._bodies):
                pattern = row.patterns[0]
                match = self._matchers.get(id(pattern))
                if match or pattern is None or isinstance(pattern, code.As):
                    self._by_text.append((match, 0 if pattern is None else row.slots, body))
        for match, count, body in self._by_text:
            if count:
                slots = [string] * count
                if match is None or match(string, slots):
                    return body(environment + tuple(slots))
            elif match is None or match(string, _NO_SLOTS):
                return body(environment)
        return self._no_row(string)

    def _no_row(self, index: Value) -> Failure:
        return Failure(f"no row of a table in {self._where} matches {shown(index)}")
