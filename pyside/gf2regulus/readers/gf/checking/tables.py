"""The rules for tables and selection."""

from itertools import islice

from .. import code, syntax
from ..code import Code
from . import coverage, patterns, types
from .checker import Checker, Rules, Typed, wrong_type
from .scope import Fault, Scope
from .types import Type, show


def _table(checker: Checker, node: syntax.Table, expected: Type | None, scope: Scope) -> Typed:
    if isinstance(expected, types.Table):
        return _rows(checker, node, expected.index, expected.value, scope)
    if expected is not None:
        raise Fault(f"type error: this is a table, where {show(expected)} is expected", scope, node)
    if index := _index_of(checker, node, scope):
        return _rows(checker, node, index, None, scope)
    raise Fault("the type of this table cannot be inferred, so it must be declared", scope, node)


def _index_of(checker: Checker, node: syntax.Table, scope: Scope) -> Type | None:
    """The index type that a table shows by itself."""
    if node.index:
        return checker.denotations.type(node.index, scope)
    shown = (patterns.type_of_pattern(pattern, scope, checker.denotations) for pattern, _ in node.rows)
    return next(filter(None, shown), None)


def _rows(
    checker: Checker, node: syntax.Table, index: Type, value: Type | None, scope: Scope
) -> tuple[Code, types.Table]:
    if not node.rows:
        raise Fault("a table needs a row", scope, node)
    heads, scopes = [], []
    for pattern, _ in node.rows:
        row, inner = patterns.Binder(checker.denotations, scope), scope
        heads.append((row.check(pattern, index), len(row.variables)))
        checker.inspections += row.has_text
        for name, type_ in row.variables.items():
            inner = inner.bind(name, type_)
        scopes.append(inner)
    bodies, value = checker.branches([body for _, body in node.rows], value, scopes)
    every = [pattern for ways, _ in heads for pattern in ways]
    missing = coverage.uncovered([(pattern,) for pattern in every], [index], checker.denotations)
    if missing and all(map(coverage.is_plain, every)) and checker.denotations.is_finite(index):
        raise Fault(f"this table has no row for {missing[0]}", scope, node)
    rows = [code.Row(*head, body) for head, body in zip(heads, bodies)]
    return code.Table(rows, not missing), checker.universe.table(index, value)


def _value_table(checker: Checker, node: syntax.ValueTable, expected: Type | None, scope: Scope) -> Typed:
    index = checker.denotations.type(node.index, scope)
    if not checker.denotations.is_finite(index):
        raise Fault(f"{show(index)} is not a parameter type", scope, node.index)
    heads = list(islice(coverage.every_value(index, checker.denotations), len(node.values) + 1))
    if len(heads) != len(node.values):
        raise Fault(f"this table needs one value for each {show(index)}", scope, node)
    cell = expected.value if isinstance(expected, types.Table) else None
    bodies, value = checker.branches(node.values, cell, [scope] * len(heads))
    rows = [code.Row([head], 0, body) for head, body in zip(heads, bodies)]
    return code.Table(rows, True), checker.universe.table(index, value)


def _select(checker: Checker, node: syntax.Select, expected: Type | None, scope: Scope) -> Typed:
    """Either side may show the type of the index. For a `case`, the index is asked first."""
    if isinstance(node.table, syntax.Table):
        return _case(checker, node, node.table, expected, scope)
    inferred = checker.attempt(node.table, scope)
    if isinstance(inferred, Fault):
        if expected is None:
            raise inferred
        index, found = checker.infer(node.index, scope)
        table = checker.check(node.table, checker.universe.table(found, expected), scope)
        return code.Select(table, index), expected
    table, found = inferred
    if not isinstance(found, types.Table):
        raise Fault(wrong_type(found, "a table"), scope, node.table)
    return code.Select(table, checker.check(node.index, found.index, scope)), found.value


def _case(
    checker: Checker, node: syntax.Select, rows: syntax.Table, expected: Type | None, scope: Scope
) -> Typed:
    inferred = None if rows.index else checker.attempt(node.index, scope)
    if isinstance(inferred, tuple) and inferred[1] is not types.ERROR:
        index, type_ = inferred
    elif shown := _index_of(checker, rows, scope):
        index, type_ = checker.check(node.index, shown, scope), shown
    else:
        index, type_ = checker.infer(node.index, scope)
    table, found = _rows(checker, rows, type_, expected, scope)
    return code.Select(table, index), found.value


RULES: Rules = {syntax.Table: _table, syntax.ValueTable: _value_table, syntax.Select: _select}
