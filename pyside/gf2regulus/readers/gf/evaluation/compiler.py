"""Turning code into Python closures, each of which evaluates its expression in an environment.

Arguments are evaluated before the call, as GF must do to see their variants. The fields of a record, the
cells of a table and the variables of a `let` are evaluated when they are first used.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import itemgetter

from .. import code
from ..code import Code
from .machine import Machine, Rows, any_row_selector
from .matching import ParameterType
from .predef import predefined
from .store import MAX_STRING_LENGTH
from .strings import glue, pre, prefixes_in
from .values import UNSURE, Environment, Failure, Function, Record, Run, Selector, Table, Value, flags_of


class Globals:
    """The values of the program's definitions."""

    def __init__(
        self, machine: Machine, code_of: Callable[[str, str], Code], parameter_type: ParameterType
    ) -> None:
        self.machine = machine
        self.parameter_type = parameter_type
        self._code_of = code_of
        self._values: dict[tuple[str, str], Value] = {}

    def value(self, module: str, name: str) -> Value:
        key = module, name
        found = self._values.get(key)
        if found is None:
            found = self._values[key] = self.evaluate(
                self._code_of(*key), f"{module}.{name.partition('#')[0]}"
            )
        return found

    def evaluate(self, body: Code, where: str) -> Value:
        """The code of a word is run once, and is mostly calls, which need no compiling."""
        if type(body) is code.Constant:
            return body.value
        if type(body) is code.Global:
            return self.value(body.module, body.name)
        if type(body) is code.Apply and type(body.function) is code.Global:
            function = self.value(*body.function)
            return self.machine.apply(
                function, tuple([self.evaluate(part, where) for part in body.arguments])
            )
        return _Compiler(self, where).compile(body)(())


def _always(value: Value) -> Run:
    return lambda environment: value


class _Compiler:
    """Compiles the code of the definition `where`. A method that takes a `node` is the rule for its class."""

    def __init__(self, globals_: Globals, where: str) -> None:
        self.globals = globals_
        self.machine = globals_.machine
        self.where = where

    def compile(self, part: Code) -> Run:
        return _RULES[type(part)](self, part)

    def later(self, part: Code) -> Run:
        """Compile when first run: much code never is."""
        if type(part) in (code.Constant, code.Variable, code.Local, code.Global):
            return self.compile(part)
        compiled: Run | None = None

        def run(environment: Environment) -> Value:
            nonlocal compiled
            if compiled is None:
                compiled = self.compile(part)
            return compiled(environment)

        return run

    def all(self, parts: Sequence[Code]) -> Callable[[Environment], Environment]:
        """Evaluate several expressions to a tuple."""
        slots = [part.slot for part in parts if type(part) is code.Variable]
        if len(slots) == len(parts) > 1:
            return itemgetter(*slots)
        runs = [self.compile(part) for part in parts]
        match runs:
            case [a]:
                return (
                    itemgetter(slice(slots[0], slots[0] + 1))
                    if slots
                    else lambda environment: (a(environment),)
                )
            case [a, b]:
                return lambda environment: (a(environment), b(environment))
            case [a, b, c]:
                return lambda environment: (a(environment), b(environment), c(environment))
            case [a, b, c, d]:
                return lambda environment: (a(environment), b(environment), c(environment), d(environment))
        return lambda environment: tuple([run(environment) for run in runs])

    # Names

    def constant(self, node: code.Constant) -> Run:
        return _always(node.value)

    def variable(self, node: code.Variable) -> Run:
        return itemgetter(node.slot)

    def local(self, node: code.Local) -> Run:
        slot = node.slot

        def run(environment: Environment) -> Value:
            cell = environment[slot]
            if len(cell) > 1:
                cell[:] = [cell[0](cell[1])]
            return cell[0]

        return run

    def let(self, node: code.Let) -> Run:
        """A local is a list: of its closure and environment until it is used, and then of its value."""
        delayed, run_body = [self.later(value) for value in node.values], self.compile(node.body)

        def run(environment: Environment) -> Value:
            for value in delayed:
                environment += ([value, environment],)
            return run_body(environment)

        return run

    def global_(self, node: code.Global) -> Run:
        value: Value = None

        def run(environment: Environment) -> Value:
            nonlocal value
            if value is None:
                value = self.globals.value(node.module, node.name)
            return value

        return run

    def predef(self, node: code.Predef) -> Run:
        return _always(predefined(self.machine, node.name))

    def fail(self, node: code.Fail) -> Run:
        return _always(Failure(node.cause))

    def constructor(self, node: code.Constructor) -> Run:
        if node.arity:
            return _always(Function(node.arity, self._builder(node.name), ()))
        return _always(self.machine.constructed(node.name))

    def _builder(self, name: str) -> Run:
        constructed, freeze = self.machine.constructed, self.machine.freeze
        return lambda arguments: constructed(name, tuple([freeze(argument) for argument in arguments]))

    # Functions

    def lambda_(self, node: code.Lambda) -> Run:
        arity, run, inspects = node.arity, self.compile(node.body), node.inspects_strings
        return lambda environment: Function(arity, run, environment, inspects)

    def apply(self, node: code.Apply) -> Run:
        function, values = node.function, self.all(node.arguments)
        if type(function) is code.Constructor and function.arity == len(node.arguments):
            build = self._builder(function.name)
            return lambda environment: build(values(environment))
        head, apply = self.compile(function), self.machine.apply
        return lambda environment: apply(head(environment), values(environment))

    # Records

    def record(self, node: code.Record) -> Run:
        runs = {label: self.later(value) for label, value in node.fields}
        return lambda environment: Record({}, runs, environment)

    def project(self, node: code.Project) -> Run:
        run, label, project = self.compile(node.record), node.label, self.machine.project
        return lambda environment: project(run(environment), label)

    def _projections(self, position: int, labels: Sequence[str]) -> dict[str, Run]:
        project = self.machine.project

        def projection(label: str) -> Run:
            return lambda environment: project(environment[position], label)

        return {label: projection(label) for label in labels}

    def extend(self, node: code.Extend) -> Run:
        """GF projects each field by itself, so that variants of the operands come apart."""
        runs = self._projections(0, node.kept) | self._projections(1, node.added)
        operands = self.all([node.left, node.right])
        return lambda environment: Record({}, runs, operands(environment))

    def lock(self, node: code.Lock) -> Run:
        """`lin C r` is an extension, which only variants can tell from `r` itself."""
        run_record = self.compile(node.record)

        def run(environment: Environment) -> Value:
            value = run_record(environment)
            if type(value) is Record or not flags_of(value) & UNSURE:
                return value
            return Record({}, self._projections(0, node.labels), (value,))

        return run

    # Tables

    def _selector(self, table: code.Table) -> Selector:
        compile_ = self.compile if len(table.rows) == 1 else self.later
        bodies = [compile_(row.body) for row in table.rows]
        first = table.rows[0].patterns[0]
        if first is None or (type(first) is code.As and first.pattern is None):
            return any_row_selector(self.machine, bodies[0], binds=first is not None)
        return Rows(self.machine, self.globals.parameter_type, table, bodies, self.where).select

    def table(self, node: code.Table) -> Run:
        select = self._selector(node)
        return lambda environment: Table(select, environment, {})

    def _index(self, index: Code) -> Run:
        if type(index) is not code.Record or not index.fields:
            return self.compile(index)
        labels = tuple(label for label, _ in index.fields)
        values = self.all([value for _, value in index.fields])
        frozen, freeze = self.machine.frozen, self.machine.freeze
        return lambda environment: frozen(labels, tuple([freeze(value) for value in values(environment)]))

    def select(self, node: code.Select) -> Run:
        run_index = self._index(node.argument)
        if type(node.table) is code.Table:
            select_row = self._selector(node.table)
            return lambda environment: select_row(environment, run_index(environment))
        run_table, select = self.compile(node.table), self.machine.select
        return lambda environment: select(run_table(environment), run_index(environment))

    # Strings

    def concat(self, node: code.Concat) -> Run:
        values, concat = self.all(node.parts), self.machine.concat
        return lambda environment: concat(values(environment))

    def glue(self, node: code.Glue) -> Run:
        """`+` groups to the right."""
        (*others, last), machine = [self.compile(part) for part in node.parts], self.machine
        others.reverse()

        def run(environment: Environment) -> Value:
            right = last(environment)
            for other in others:
                left = other(environment)
                if type(left) is str and type(right) is str and len(left) + len(right) <= MAX_STRING_LENGTH:
                    right = left + right
                else:
                    right = glue(machine, left, right)
            return right

        return run

    def variants(self, node: code.Variants) -> Run:
        values, variants = self.all(node.alternatives), self.machine.variants
        if not node.chained:
            return lambda environment: variants(values(environment))
        return lambda environment: reduce(
            lambda rest, first: variants([first, rest]), values(environment)[::-1]
        )

    def pre(self, node: code.Pre) -> Run:
        run_default = self.compile(node.default)
        runs = [(self.strs(code.Strs([prefixes])), self.compile(form)) for form, prefixes in node.forms]

        def run(environment: Environment) -> Value:
            values = [(prefixes(environment), form(environment)) for prefixes, form in runs]
            return pre(self.machine, run_default(environment), values)

        return run

    def strs(self, node: code.Strs) -> Run:
        values = self.all(node.strings)
        return lambda environment: prefixes_in(values(environment))


_RULES: dict[type, Callable[[_Compiler, Code], Run]] = {
    rule.__annotations__["node"]: rule
    for rule in vars(_Compiler).values()
    if "node" in getattr(rule, "__annotations__", ())
}
