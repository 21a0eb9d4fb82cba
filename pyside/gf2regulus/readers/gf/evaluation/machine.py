"""Applying functions and selecting from tables."""

from collections.abc import Callable, Sequence

from ....grammars import core
from ..code import ANY, AS, TEXT, Pattern
from .matching import NO_ROW, NotKnown, ParameterType, Plan, Planner, prepared, shown
from .splitting import expand, jointly
from .store import Store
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
    Table,
    Unknown,
    Value,
    Variants,
)


class Machine(Store):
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
        for argument in arguments:
            if type(argument) is Case and argument.flags & VARIES:
                self._note_undecided(argument)
            if type(argument) is Variants and (done := self._choose(function, arguments, chosen)) is not None:
                return done
        count = len(arguments)
        if count == arity:
            if function.results is None:
                return function.run(function.environment + arguments)
            return self._spell(function, function.results, arguments)
        if count < arity:
            results: dict[Environment, Value] | None = None if function.results is None else {}
            return Function(arity - count, function.run, function.environment + arguments, results)
        return self.apply(self.apply(function, arguments[:arity], arity), arguments[arity:])

    def _note_undecided(self, argument: Case) -> None:
        """GF chooses these variants here if the `Case` came from a table's variable, and otherwise later."""
        if self.reads_argument(argument):
            for leaf in self.leaves(argument):
                if type(leaf) is Variants and leaf.early:
                    leaf.undecided = True

    def _spell(self, function: Function, results: dict[Environment, Value], arguments: Environment) -> Value:
        """Call a function that looks into strings, once for each of the words that an argument may be.

        Otherwise each of its matches would split the argument anew, and pair every word with every other.
        """
        found = results.get(arguments)
        if found is not None:
            return found
        for argument in arguments:
            if type(argument) is Case and all(type(leaf) is str for leaf in self.leaves(argument)):
                cases = [
                    case for case in arguments if type(case) is Case and type(case.bodies[0]) is not Record
                ]

                def call(bodies: list[Value], cases: list[Value] = cases) -> Value:
                    taken = dict(zip(cases, bodies))
                    return self.apply(
                        function, tuple([taken.get(each, each) for each in arguments]), len(arguments)
                    )

                found = jointly(self, cases, call)
                break
        else:
            found = function.run(function.environment + arguments)
        results[arguments] = found
        return found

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


Row = tuple[Sequence[Pattern], int, Run]


def selector(
    machine: Machine, parameter_type: ParameterType, rows: Sequence[Row], total: bool, where: str
) -> Callable[[Environment, Value], Value]:
    """The function that selects from a table with these rows. `where` names its definition."""
    (first, *_), _, only = rows[0]
    if first is not ANY and (first[0] != AS or first[2] is not ANY):
        return _Rows(machine, parameter_type, rows, total, where).select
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

    return select_any if first is ANY else select


class _Rows:
    """A table that has patterns to match. How an index matches is the same in every environment."""

    def __init__(
        self, machine: Machine, parameter_type: ParameterType, rows: Sequence[Row], total: bool, where: str
    ) -> None:
        self._machine = machine
        self._parameter_type = parameter_type
        self._total = total
        self._where = where
        self._bodies = [body for _, _, body in rows]
        self._plans: dict[Value, Plan] = {}
        ready = [([prepared(pattern, machine) for pattern in patterns], count) for patterns, count, _ in rows]
        self._heads = [([pattern for pattern, _ in patterns], count) for patterns, count in ready]
        self._strict = any(strict for patterns, _ in ready for _, strict in patterns)
        self._mask = UNSURE | BRANCHES if self._strict else UNSURE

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
                plan = Planner(machine, self._parameter_type).plan(self._heads, self._total, index)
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
        for ((pattern, *_), count), body in zip(self._heads, self._bodies):
            if pattern is ANY:
                return body(environment)
            slots = [string] * count
            if pattern[0] == AS or (pattern[0] == TEXT and pattern[1](string, slots)):
                return body(environment + tuple(slots))
        return self._no_row(string)

    def _no_row(self, index: Value) -> Failure:
        return Failure(f"no row of a table in {self._where} matches {shown(index)}")
