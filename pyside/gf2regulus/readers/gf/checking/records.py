"""The rules for records. Lock fields are in the types only."""

from .. import code, syntax
from ..code import UNIT, Code
from ..syntax import Expression
from . import types
from .checker import Checker, Rules, Typed, wrong_type
from .functions import constant, type_as_value
from .scope import Fault, Scope
from .types import LOCK, SORTS, Type, show


def _record(checker: Checker, node: syntax.Record, expected: Type | None, scope: Scope) -> Typed:
    """As in GF, a field that is not expected is dropped unchecked."""
    written: dict[str, syntax.Binding] = {}
    for field in node.fields:
        written.setdefault(field.name, field)
    if not isinstance(expected, types.Record):
        typed = {label: checker.annotated(field, scope) for label, field in written.items()}
        fields = [(label, value) for label, (value, _) in typed.items() if not label.startswith(LOCK)]
        return code.Record(fields), checker.universe.record({label: t for label, (_, t) in typed.items()})
    fields = []
    for label in types.labels(expected):
        if label not in written:
            cause = f"type error: this record lacks the field {label} : {show(expected.fields[label])}"
            raise Fault(cause, scope, node)
        fields.append((label, checker.check(written[label].value, expected.fields[label], scope)))
    return code.Record(fields), expected


def _project(checker: Checker, node: syntax.Project, expected: Type | None, scope: Scope) -> Typed:
    if definition := scope.definition(node):
        return constant(checker, definition, node, expected, scope)
    record, type_ = _some_record(checker, node.record, scope)
    if node.label not in type_.fields:
        known = ", ".join(types.labels(type_)) or "none"
        raise Fault(f"type error: the record has no field {node.label}; it has {known}", scope, node)
    value = UNIT if node.label.startswith(LOCK) else code.Project(record, node.label)
    return value, type_.fields[node.label]


def _some_record(checker: Checker, node: Expression, scope: Scope) -> tuple[Code, types.Record]:
    if isinstance(node, syntax.RecordType) and not node.fields:
        return UNIT, checker.universe.unit
    value, found = checker.infer(node, scope)
    if not isinstance(found, types.Record):
        raise Fault(wrong_type(found, "a record"), scope, node)
    return value, found


def _extend(checker: Checker, node: syntax.Extend, expected: Type | None, scope: Scope) -> Typed:
    universe = checker.universe
    if expected in SORTS:
        return type_as_value(checker, node, expected, scope)
    if isinstance(expected, types.Record):
        if isinstance(node.right, syntax.Record):
            written = (field.name for field in node.right.fields)
            added = universe.restricted(expected, (label for label in written if label in expected.fields))
            right = checker.check(node.right, added, scope)
        else:
            right, added = _some_record(checker, node.right, scope)
        kept = universe.without(expected, added.fields)
        left = checker.check(node.left, kept, scope)
    else:
        left, found = checker.infer(node.left, scope)
        if found in SORTS:
            return type_as_value(checker, node, expected, scope)
        if not isinstance(found, types.Record):
            raise Fault(wrong_type(found, "a record"), scope, node.left)
        right, added = _some_record(checker, node.right, scope)
        kept = universe.without(found, added.fields)
    joined = code.Extend(left, types.labels(kept), right, types.labels(added))
    whole = universe.extend(kept, added)
    return joined, expected if expected and universe.fits(whole, expected) else whole


def _lin(checker: Checker, node: syntax.Lin, expected: Type | None, scope: Scope) -> Typed:
    if not isinstance(expected, types.Record):
        value, found = checker.visit(node.value, expected, scope)
        return value, checker.universe.locked(found, node.category)
    bare = checker.universe.without(expected, [LOCK + node.category])
    value = checker.check(node.value, bare, scope)
    return value if _is_written_out(node.value) else code.Lock(value, types.labels(bare)), expected


def _is_written_out(node: Expression) -> bool:
    if isinstance(node, syntax.Variants):
        return all(map(_is_written_out, node.alternatives))
    return isinstance(node, syntax.Record)


RULES: Rules = {syntax.Record: _record, syntax.Project: _project, syntax.Extend: _extend, syntax.Lin: _lin}
