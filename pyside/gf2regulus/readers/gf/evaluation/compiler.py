"""Turning code into Python closures, each of which evaluates its expression in an environment.

Arguments are evaluated before the call, as GF must do to see their variants. The fields of a record, the
cells of a table and the variables of a `let` are evaluated when they are first used.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import itemgetter
from typing import Any

from .. import code as op
from ..code import Code
from .machine import Machine, selector
from .matching import ParameterType
from .predef import predefined
from .store import MAX_STRING_LENGTH
from .strings import glue, pre, prefixes_in
from .values import UNSURE, Environment, Failure, Function, Record, Run, Table, Value, flags_of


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
        if key not in self._values:
            self._values[key] = self.evaluate(
                self._code_of(module, name), f"{module}.{name.partition('#')[0]}"
            )
        return self._values[key]

    def evaluate(self, code: Code, where: str) -> Value:
        return _Compiler(self, where).compile(code)(())


class _Compiler:
    """Compiles the code of the definition `where`."""

    def __init__(self, globals_: Globals, where: str) -> None:
        self.globals = globals_
        self.machine = globals_.machine
        self.where = where

    def compile(self, code: Code) -> Run:
        return _RULES[code[0]](self, *code[1:])

    def later(self, code: Code) -> Run:
        """Compile when first run: much code never is."""
        if code[0] <= op.GLOBAL:
            return self.compile(code)
        compiled: Run | None = None

        def run(environment: Environment) -> Value:
            nonlocal compiled
            if compiled is None:
                compiled = self.compile(code)
            return compiled(environment)

        return run

    def all(self, codes: Sequence[Code]) -> Callable[[Environment], Environment]:
        """Evaluate several expressions to a tuple."""
        if len(codes) > 1 and all(code[0] == op.VARIABLE for code in codes):
            return itemgetter(*[code[1] for code in codes])
        runs = [self.compile(code) for code in codes]
        match runs:
            case [a]:
                return lambda environment: (a(environment),)
            case [a, b]:
                return lambda environment: (a(environment), b(environment))
            case [a, b, c]:
                return lambda environment: (a(environment), b(environment), c(environment))
        return lambda environment: tuple([run(environment) for run in runs])

    # Names

    def constant(self, value: Value) -> Run:
        return lambda environment: value

    def variable(self, slot: int) -> Run:
        return itemgetter(slot)

    def local(self, slot: int) -> Run:
        def run(environment: Environment) -> Value:
            cell = environment[slot]
            if len(cell) > 1:
                cell[:] = [cell[0](cell[1])]
            return cell[0]

        return run

    def let(self, values: Sequence[Code], body: Code) -> Run:
        """A local is a list: of its closure and environment until it is used, and then of its value."""
        delayed, run_body = [self.later(value) for value in values], self.compile(body)

        def run(environment: Environment) -> Value:
            for value in delayed:
                environment += ([value, environment],)
            return run_body(environment)

        return run

    def global_(self, module: str, name: str) -> Run:
        value: Value = None

        def run(environment: Environment) -> Value:
            nonlocal value
            if value is None:
                value = self.globals.value(module, name)
            return value

        return run

    def predef(self, name: str) -> Run:
        return self.constant(predefined(self.machine, name))

    def fail(self, cause: str) -> Run:
        return self.constant(Failure(cause))

    def constructor(self, name: str, arity: int) -> Run:
        return self.constant(
            Function(arity, self._builder(name), ()) if arity else self.machine.constructed(name)
        )

    def _builder(self, name: str) -> Run:
        constructed, freeze = self.machine.constructed, self.machine.freeze
        return lambda arguments: constructed(name, tuple([freeze(argument) for argument in arguments]))

    # Functions

    def lambda_(self, arity: int, body: Code, spelling: bool) -> Run:
        run = self.compile(body)
        return lambda environment: Function(arity, run, environment, {} if spelling else None)

    def apply(self, function: Code, arguments: Sequence[Code]) -> Run:
        values = self.all(arguments)
        if function[0] == op.CONSTRUCTOR and function[2] == len(arguments):
            build = self._builder(function[1])
            return lambda environment: build(values(environment))
        head, apply = self.compile(function), self.machine.apply
        return lambda environment: apply(head(environment), values(environment))

    # Records

    def record(self, fields: Sequence[tuple[str, Code]]) -> Run:
        runs = {label: self.later(value) for label, value in fields}
        return lambda environment: Record({}, runs, environment)

    def project(self, record: Code, label: str) -> Run:
        run, project = self.compile(record), self.machine.project
        return lambda environment: project(run(environment), label)

    def _projections(self, position: int, labels: Sequence[str]) -> dict[str, Run]:
        return {label: self.project((op.VARIABLE, position), label) for label in labels}

    def extend(self, left: Code, kept: Sequence[str], right: Code, added: Sequence[str]) -> Run:
        """GF projects each field by itself, so that variants of the operands come apart."""
        runs, operands = self._projections(0, kept) | self._projections(1, added), self.all([left, right])
        return lambda environment: Record({}, runs, operands(environment))

    def lock(self, record: Code, labels: Sequence[str]) -> Run:
        """`lin C r` is an extension, which only variants can tell from `r` itself."""
        run_record = self.compile(record)

        def run(environment: Environment) -> Value:
            value = run_record(environment)
            if type(value) is Record or not flags_of(value) & UNSURE:
                return value
            return Record({}, self._projections(0, labels), (value,))

        return run

    # Tables

    def _selector(self, rows: Sequence[Any], total: bool) -> Callable[[Environment, Value], Value]:
        compile_ = self.compile if len(rows) == 1 else self.later
        compiled = [(patterns, count, compile_(body)) for patterns, count, body in rows]
        return selector(self.machine, self.globals.parameter_type, compiled, total, self.where)

    def table(self, rows: Sequence[Any], total: bool) -> Run:
        select = self._selector(rows, total)
        return lambda environment: Table(select, environment, {})

    def _index(self, index: Code) -> Run:
        if index[0] != op.RECORD or not index[1]:
            return self.compile(index)
        labels, values = tuple(label for label, _ in index[1]), self.all([value for _, value in index[1]])
        frozen, freeze = self.machine.frozen, self.machine.freeze
        return lambda environment: frozen(labels, tuple([freeze(value) for value in values(environment)]))

    def select(self, table: Code, index: Code) -> Run:
        run_index = self._index(index)
        if table[0] == op.TABLE:
            select_row = self._selector(table[1], table[2])
            return lambda environment: select_row(environment, run_index(environment))
        run_table, select = self.compile(table), self.machine.select
        return lambda environment: select(run_table(environment), run_index(environment))

    # Strings

    def concat(self, parts: Sequence[Code]) -> Run:
        values, concat = self.all(parts), self.machine.concat
        return lambda environment: concat(values(environment))

    def glue(self, parts: Sequence[Code]) -> Run:
        """`+` groups to the right."""
        (*others, last), machine = [self.compile(part) for part in parts], self.machine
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

    def variants(self, alternatives: Sequence[Code], chained: bool) -> Run:
        values, variants = self.all(alternatives), self.machine.variants
        if not chained:
            return lambda environment: variants(values(environment))
        return lambda environment: reduce(
            lambda rest, first: variants([first, rest]), values(environment)[::-1]
        )

    def pre(self, default: Code, forms: Sequence[tuple[Code, Code]]) -> Run:
        run_default = self.compile(default)
        runs = [(self.strs([prefixes]), self.compile(form)) for form, prefixes in forms]

        def run(environment: Environment) -> Value:
            values = [(prefixes(environment), form(environment)) for prefixes, form in runs]
            return pre(self.machine, run_default(environment), values)

        return run

    def strs(self, strings: Sequence[Code]) -> Run:
        values = self.all(strings)
        return lambda environment: prefixes_in(values(environment))


_RULES: dict[int, Callable[..., Run]] = {
    op.CONSTANT: _Compiler.constant,
    op.VARIABLE: _Compiler.variable,
    op.LOCAL: _Compiler.local,
    op.GLOBAL: _Compiler.global_,
    op.PREDEF: _Compiler.predef,
    op.CONSTRUCTOR: _Compiler.constructor,
    op.LAMBDA: _Compiler.lambda_,
    op.APPLY: _Compiler.apply,
    op.LET: _Compiler.let,
    op.RECORD: _Compiler.record,
    op.PROJECT: _Compiler.project,
    op.EXTEND: _Compiler.extend,
    op.LOCK: _Compiler.lock,
    op.TABLE: _Compiler.table,
    op.SELECT: _Compiler.select,
    op.CONCAT: _Compiler.concat,
    op.GLUE: _Compiler.glue,
    op.VARIANTS: _Compiler.variants,
    op.PRE: _Compiler.pre,
    op.STRS: _Compiler.strs,
    op.FAIL: _Compiler.fail,
}
