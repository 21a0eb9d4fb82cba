"""Bidirectional checking of expressions: `check` is told the type, and `infer` finds it. Both give code."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import islice
from typing import Any, Protocol

from .. import code, syntax
from ..code import UNIT, Code
from ..modules import Definition
from ..syntax import Expression, Kind
from . import coverage, overloading, patterns, types
from .meanings import Meanings
from .scope import Fault, Scope
from .types import LOCK, STR, TYPE, Type, show

# A definition, and the position of an alternative if it is overloaded.
Reference = tuple[Definition, int | None]
Typed = tuple[Code, Type]


class Declarations(Protocol):
    """What the checker needs to know of other definitions."""

    meanings: Meanings

    def type_of(self, definition: Definition) -> Type: ...

    def alternatives(self, definition: Definition) -> Sequence[overloading.Alternative]: ...


def key_of(definition: Definition, position: int | None) -> str:
    return definition.name if position is None else f"{definition.name}#{position}"


class Checker:
    """Checks one definition. It notes the `references` made, and whether there is a `variants {}`."""

    def __init__(self, declarations: Declarations) -> None:
        self.references: list[Reference] = []
        self.partial = False
        self._declarations = declarations
        self._meanings = declarations.meanings
        self._universe = declarations.meanings.universe
        self._budget = declarations.meanings.budget

    def check(self, node: Expression, expected: Type, scope: Scope) -> Code:
        return self._visit(node, expected, scope)[0]

    def infer(self, node: Expression, scope: Scope) -> Typed:
        return self._visit(node, None, scope)

    def _visit(self, node: Expression, expected: Type | None, scope: Scope) -> Typed:
        """Each rule makes what use it can of the expected type, and returns the type that it found."""
        self._budget.spend()
        rule = _RULES.get(type(node))
        if rule is None:
            raise Fault("this expression has no meaning in a concrete syntax or a resource", scope, node)
        typed = rule(self, node, expected, scope)
        found = typed[1]
        if expected is not None and found is not expected and not self._universe.fits(found, expected):
            raise Fault(_mismatch(found, expected), scope, node)
        return typed

    def _first(self, attempts: Sequence[Expression], infer: Callable[[int], Typed]) -> tuple[int, Typed]:
        """The first of several branches that shows their type."""
        faults, found = [], None
        for position in range(len(attempts)):
            mark = len(self.references)
            try:
                found = position, infer(position)
            except Fault as fault:
                del self.references[mark:]
                faults.append(fault)
            if found and found[1][1] is not types.ERROR:
                break
        if found is None:
            raise faults[0]
        return found

    # Names and functions

    def _name(self, node: syntax.Name, expected: Type | None, scope: Scope) -> Typed:
        if local := scope.variables.get(node.name):
            return (code.LOCAL if local.lazy else code.VARIABLE, local.slot), local.type
        return self._constant(scope.named(None, node.name, node), node, expected, scope)

    def _constant(
        self, definition: Definition, node: Expression, expected: Type | None, scope: Scope
    ) -> Typed:
        kind = definition.kind
        if kind is Kind.OVERLOAD:
            return self._overloaded(definition, node, (), expected, scope)
        if kind is Kind.FUN:
            raise Fault(f"{definition.name} is a function of the abstract syntax", scope, node)
        type_ = self._declarations.type_of(definition)
        if kind is Kind.CONSTRUCTOR:
            arity = len(self._meanings.constructors(definition.param)[definition.name])
            return (code.CONSTRUCTOR, definition.name, arity), type_
        if type_ is TYPE or type_ is types.PTYPE:
            self._meanings.meaning(node, scope)
            return UNIT, type_
        if definition.module.name == "Predef":
            return (code.PREDEF, definition.name), type_
        return self._reference(definition, None), type_

    def _reference(self, definition: Definition, position: int | None) -> Code:
        self.references.append((definition, position))
        return code.GLOBAL, definition.module.name, key_of(definition, position)

    def _overloaded(
        self,
        definition: Definition,
        node: Expression,
        arguments: Sequence[Expression],
        expected: Type | None,
        scope: Scope,
    ) -> Typed:
        typed = [self.infer(argument, scope) for argument in arguments]
        given = tuple(type_ for _, type_ in typed)
        alternatives = self._declarations.alternatives(definition)
        trusted = all(map(_shows_its_lock, arguments, given))
        found = overloading.resolve(alternatives, given, expected, trusted, self._universe)
        if found is None:
            raise Fault(overloading.complaint(definition.name, alternatives, given, expected), scope, node)
        function = self._reference(found.definition, found.position)
        applied = (code.APPLY, function, [argument for argument, _ in typed]) if typed else function
        return applied, found.results[len(given)]

    def _apply(self, node: syntax.Apply, expected: Type | None, scope: Scope) -> Typed:
        definition = scope.definition(node.function)
        if definition and definition.kind is Kind.OVERLOAD:
            return self._overloaded(definition, node, node.arguments, expected, scope)
        function, type_ = self.infer(node.function, scope)
        arguments = []
        for argument in node.arguments:
            if not isinstance(type_, types.Function):
                name = definition.name if definition else "the function"
                raise Fault(f"one argument too many: {name} is by then a {show(type_)}", scope, argument)
            arguments.append(self.check(argument, type_.argument, scope))
            meaning = self._meanings.meaning(argument, scope) if type_.variable else types.TERM
            type_ = self._universe.result(type_, meaning)
        if type_ is TYPE or type_ is types.PTYPE:
            return UNIT, type_
        return (code.APPLY, function, arguments), type_

    def _lambda(self, node: syntax.Lambda, expected: Type | None, scope: Scope) -> Typed:
        if expected is None:
            raise Fault("the type of this function cannot be inferred, so it must be declared", scope, node)
        type_ = expected
        for name in node.names:
            if not isinstance(type_, types.Function):
                raise Fault(f"the variable {name} is one too many for the type {show(expected)}", scope, node)
            variable = types.Variable(name) if type_.variable else None
            scope = scope.bind(name, type_.argument, variable)
            type_ = self._universe.result(type_, variable or types.TERM)
        arity, body = len(node.names), self.check(node.body, type_, scope)
        if body[0] == code.LAMBDA:
            arity, body = arity + body[1], body[2]
        return (code.LAMBDA, arity, body), expected

    def _let(self, node: syntax.Let, expected: Type | None, scope: Scope) -> Typed:
        values = []
        for binding in node.bindings:
            value, type_ = self._binding(binding, scope)
            values.append(value)
            scope = scope.bind(binding.name, type_, (binding.value, scope), lazy=True)
        body, type_ = self._visit(node.body, expected, scope)
        return (code.LET, values, body), type_

    def _binding(self, binding: syntax.Binding | syntax.Typed, scope: Scope) -> Typed:
        if binding.type is None:
            return self.infer(binding.value, scope)
        declared = self._meanings.type(binding.type, scope)
        value, found = self._visit(binding.value, declared, scope)
        return value, found if self._keeps_its_type(binding.value, found, scope) else declared

    def _keeps_its_type(self, node: Expression, found: Type, scope: Scope) -> bool:
        """GF lets a selection and the use of an overloaded oper keep a subtype of their declared type."""
        if isinstance(node, syntax.Select):
            return isinstance(found, types.Record)
        definition = scope.definition(node.function if isinstance(node, syntax.Apply) else node)
        return bool(definition and definition.kind is Kind.OVERLOAD)

    def _typed(self, node: syntax.Typed, expected: Type | None, scope: Scope) -> Typed:
        return self._binding(node, scope)

    def _implicit(self, node: syntax.Implicit, expected: Type | None, scope: Scope) -> Typed:
        return self._visit(node.argument, expected, scope)

    def _type(self, node: Expression, expected: Type | None, scope: Scope) -> Typed:
        found = self._meanings.type(node, scope)
        if found is self._universe.unit and isinstance(expected, types.Record):
            return UNIT, found
        return UNIT, TYPE

    # Records

    def _record(self, node: syntax.Record, expected: Type | None, scope: Scope) -> Typed:
        if not isinstance(expected, types.Record):
            typed = {field.name: self._binding(field, scope) for field in reversed(node.fields)}
            fields = [(label, value) for label, (value, _) in typed.items() if not label.startswith(LOCK)]
            found = self._universe.record({label: type_ for label, (_, type_) in typed.items()})
            return (code.RECORD, fields), found
        written = {field.name: field.value for field in reversed(node.fields)}
        fields = []
        for label in types.labels(expected):
            if label not in written:
                raise Fault(
                    f"this record lacks the field {label} : {show(expected.fields[label])}", scope, node
                )
            fields.append((label, self.check(written[label], expected.fields[label], scope)))
        return (code.RECORD, fields), expected

    def _project(self, node: syntax.Project, expected: Type | None, scope: Scope) -> Typed:
        if definition := scope.definition(node):
            return self._constant(definition, node, expected, scope)
        record, type_ = self.infer(node.record, scope)
        if not isinstance(type_, types.Record):
            raise Fault(f"only a record has a field {node.label}, and this is a {show(type_)}", scope, node)
        if node.label not in type_.fields:
            known = ", ".join(types.labels(type_)) or "none"
            raise Fault(f"the record has no field {node.label}; its fields are {known}", scope, node)
        value = UNIT if node.label.startswith(LOCK) else (code.PROJECT, record, node.label)
        return value, type_.fields[node.label]

    def _extend(self, node: syntax.Extend, expected: Type | None, scope: Scope) -> Typed:
        universe = self._universe
        if expected is TYPE or expected is types.PTYPE:
            return self._type(node, expected, scope)
        if isinstance(expected, types.Record):
            if isinstance(node.right, syntax.Record):
                written = [field.name for field in node.right.fields if field.name in expected.fields]
                right, added = self._visit(node.right, universe.restricted(expected, written), scope)
            else:
                right, added = self._operand(node.right, scope)
            assert isinstance(added, types.Record)
            kept = universe.restricted(expected, (f for f in expected.fields if f not in added.fields))
            left = self.check(node.left, kept, scope)
        else:
            left, found = self.infer(node.left, scope)
            if found is TYPE or found is types.PTYPE:
                return self._type(node, expected, scope)
            if not isinstance(found, types.Record):
                raise Fault(f"** joins records, and this is a {show(found)}", scope, node.left)
            right, added = self._operand(node.right, scope)
            kept = universe.restricted(found, (f for f in found.fields if f not in added.fields))
        joined = code.EXTEND, left, types.labels(kept), right, types.labels(added)
        whole = universe.extend(kept, added)
        return joined, expected if expected and universe.fits(whole, expected) else whole

    def _operand(self, node: Expression, scope: Scope) -> tuple[Code, types.Record]:
        if isinstance(node, syntax.RecordType) and not node.fields:
            return UNIT, self._universe.unit
        value, found = self.infer(node, scope)
        if not isinstance(found, types.Record):
            raise Fault(f"** joins records, and this is a {show(found)}", scope, node)
        return value, found

    def _lin(self, node: syntax.Lin, expected: Type | None, scope: Scope) -> Typed:
        if not isinstance(expected, types.Record):
            value, found = self._visit(node.value, expected, scope)
            return value, self._universe.locked(found, node.category)
        lock = LOCK + node.category
        bare = self._universe.restricted(expected, (label for label in expected.fields if label != lock))
        value = self.check(node.value, bare, scope)
        return value if _is_written_out(node.value) else (code.LOCK, value, types.labels(bare)), expected

    # Tables

    def _table(self, node: syntax.Table, expected: Type | None, scope: Scope) -> Typed:
        if isinstance(expected, types.Table):
            return self._rows(node, expected.index, expected.value, scope)
        if expected is not None:
            raise Fault(f"this is a table, where {show(expected)} is expected", scope, node)
        if index := self._index_of(node, scope):
            return self._rows(node, index, None, scope)
        raise Fault("the type of this table cannot be inferred, so it must be declared", scope, node)

    def _index_of(self, node: syntax.Table, scope: Scope) -> Type | None:
        """The index type that a table shows by itself."""
        if node.index:
            return self._meanings.type(node.index, scope)
        shown = (patterns.type_of_pattern(pattern, scope, self._meanings) for pattern, _ in node.rows)
        return next(filter(None, shown), None)

    def _rows(
        self, node: syntax.Table, index: Type, value: Type | None, scope: Scope
    ) -> tuple[Code, types.Table]:
        if not node.rows:
            raise Fault("a table needs a row", scope, node)
        heads, scopes = [], []
        for pattern, _ in node.rows:
            row, inner = patterns.Row(self._meanings, scope), scope
            heads.append((row.check(pattern, index), len(row.variables)))
            for name, type_ in row.variables.items():
                inner = inner.bind(name, type_)
            scopes.append(inner)
        bodies, value = self._branches([body for _, body in node.rows], value, scopes)
        every = [pattern for ways, _ in heads for pattern in ways]
        missing = coverage.uncovered([(pattern,) for pattern in every], [index], self._meanings)
        if missing and all(map(coverage.is_plain, every)) and self._meanings.is_finite(index):
            raise Fault(f"this table has no row for {missing[0]}", scope, node)
        rows = [(*head, body) for head, body in zip(heads, bodies)]
        return (code.TABLE, rows, not missing), self._universe.table(index, value)

    def _branches(
        self, nodes: Sequence[Expression], type_: Type | None, scopes: Sequence[Scope]
    ) -> tuple[list[Code], Type]:
        """Check expressions that must have one type."""
        done, first = -1, UNIT
        if type_ is None:
            done, (first, type_) = self._first(nodes, lambda i: self.infer(nodes[i], scopes[i]))
        checked = [first if i == done else self.check(node, type_, scopes[i]) for i, node in enumerate(nodes)]
        return checked, type_

    def _value_table(self, node: syntax.ValueTable, expected: Type | None, scope: Scope) -> Typed:
        index = self._meanings.type(node.index, scope)
        if not self._meanings.is_finite(index):
            raise Fault(f"{show(index)} is not a parameter type", scope, node.index)
        heads = list(islice(coverage.every_value(index, self._meanings), len(node.values) + 1))
        if len(heads) != len(node.values):
            raise Fault(f"this table needs one value for each {show(index)}", scope, node)
        cell = expected.value if isinstance(expected, types.Table) else None
        bodies, value = self._branches(node.values, cell, [scope] * len(heads))
        rows = [([head], 0, body) for head, body in zip(heads, bodies)]
        return (code.TABLE, rows, True), self._universe.table(index, value)

    def _select(self, node: syntax.Select, expected: Type | None, scope: Scope) -> Typed:
        mark, written = len(self.references), node.table if isinstance(node.table, syntax.Table) else None
        try:
            if written and not written.index:
                index, found = self.infer(node.index, scope)
            elif not written:
                table, found = self.infer(node.table, scope)
        except Fault:
            # The other side may show the type.
            del self.references[mark:]
            if not written and expected:
                index, found = self.infer(node.index, scope)
                table = self.check(node.table, self._universe.table(found, expected), scope)
                return (code.SELECT, table, index), expected
            if not written or not self._index_of(written, scope):
                raise
        else:
            if written and not written.index and found is not types.ERROR:
                table, found = self._rows(written, found, expected, scope)
                return (code.SELECT, table, index), found.value
        if written:
            table, found = self._rows(written, self._index_of(written, scope) or STR, expected, scope)
        if not isinstance(found, types.Table):
            raise Fault(f"! selects from a table, and this is a {show(found)}", scope, node.table)
        return (code.SELECT, table, self.check(node.index, found.index, scope)), found.value

    # Strings and variants

    def _literal(self, node: syntax.Literal, expected: Type | None, scope: Scope) -> Typed:
        if isinstance(node.value, str):
            return (code.CONSTANT, " ".join(node.value.split())), STR
        if isinstance(node.value, float):
            return (code.FAIL, "a Float has no use in a linearisation"), types.FLOAT
        return (code.CONSTANT, node.value), types.INT

    def _concat(self, node: syntax.Concat | syntax.Glue, expected: Type | None, scope: Scope) -> Typed:
        kind = code.CONCAT if isinstance(node, syntax.Concat) else code.GLUE
        return (kind, [self.check(part, STR, scope) for part in node.parts]), STR

    def _variants(self, node: syntax.Variants, expected: Type | None, scope: Scope) -> Typed:
        if not node.alternatives:
            self.partial = True
            return (code.VARIANTS, ()), expected or types.ERROR
        alternatives, found = self._branches(node.alternatives, expected, [scope] * len(node.alternatives))
        return (code.VARIANTS, alternatives), found

    def _pre(self, node: syntax.Pre, expected: Type | None, scope: Scope) -> Typed:
        forms = [(self.check(form, STR, scope), self._prefixes(before, scope)) for form, before in node.forms]
        return (code.PRE, self.check(node.default, STR, scope), forms), STR

    def _strs(self, node: syntax.Strs, expected: Type | None, scope: Scope) -> Typed:
        return (code.STRS, [self._prefixes(string, scope) for string in node.strings]), types.STRS

    def _prefixes(self, node: Expression, scope: Scope) -> Code:
        value, found = self.infer(node, scope)
        if found not in (STR, types.STRS, self._universe.apply(types.PATTERN, STR)):
            raise Fault(f"the prefixes of a pre are strings, and this is a {show(found)}", scope, node)
        return value

    def _quote(self, node: syntax.Quote, expected: Type | None, scope: Scope) -> Typed:
        """A macro is written out in the patterns that use it, so its own value only serves `pre`."""
        matched = patterns.type_of_pattern(node.pattern, scope, self._meanings)
        if isinstance(expected, types.Application) and expected.function is types.PATTERN:
            matched = expected.argument
        if matched is None:
            raise Fault("the type of this pattern cannot be inferred, so it must be declared", scope, node)
        pattern, *_ = patterns.Row(self._meanings, scope).check(node.pattern, matched)
        listed = patterns.prefixes(pattern[1]) if pattern and pattern[0] == code.TEXT else None
        value: Code = code.FAIL, "a pattern in a pre must list its prefixes"
        if listed is not None:
            value = code.STRS, [(code.CONSTANT, prefix) for prefix in listed]
        return value, self._universe.apply(types.PATTERN, matched)


def _is_written_out(node: Expression) -> bool:
    if isinstance(node, syntax.Variants):
        return all(map(_is_written_out, node.alternatives))
    return isinstance(node, syntax.Record)


def _shows_its_lock(node: Expression, type_: Type) -> bool:
    """GF puts the lock of `lin C t` last, and so fails to see it where its place is earlier."""
    if isinstance(node, syntax.Lin) and isinstance(type_, types.Record):
        return LOCK + node.category == next(reversed(list(type_.fields)), None)
    return True


def _mismatch(found: Type, expected: Type) -> str:
    cause = f"type error: this is a {show(found)}, where {show(expected)} is expected"
    if isinstance(found, types.Record) and isinstance(expected, types.Record):
        if missing := [label for label in types.labels(expected) if label not in found.fields]:
            return f"{cause}; it lacks {', '.join(missing)}"
    elif isinstance(found, types.Function) and not isinstance(expected, types.Function):
        return f"{cause}; an argument is missing"
    return cause


_RULES: dict[type[Expression], Callable[[Checker, Any, Type | None, Scope], Typed]] = {
    syntax.Name: Checker._name,
    syntax.Apply: Checker._apply,
    syntax.Lambda: Checker._lambda,
    syntax.Let: Checker._let,
    syntax.Typed: Checker._typed,
    syntax.Implicit: Checker._implicit,
    syntax.Record: Checker._record,
    syntax.Project: Checker._project,
    syntax.Extend: Checker._extend,
    syntax.Lin: Checker._lin,
    syntax.Table: Checker._table,
    syntax.ValueTable: Checker._value_table,
    syntax.Select: Checker._select,
    syntax.Literal: Checker._literal,
    syntax.Concat: Checker._concat,
    syntax.Glue: Checker._concat,
    syntax.Variants: Checker._variants,
    syntax.Pre: Checker._pre,
    syntax.Strs: Checker._strs,
    syntax.Quote: Checker._quote,
    **dict.fromkeys(
        [
            syntax.Sort,
            syntax.FunctionType,
            syntax.RecordType,
            syntax.TableType,
            syntax.PatternType,
            syntax.Lincat,
        ],
        Checker._type,
    ),
}
