"""The rules for literals, strings, `pre` and variants."""

from .. import code, syntax
from ..code import Code
from . import patterns, types
from .checker import Checker, Rules, Typed, wrong_type
from .scope import Fault, Scope
from .types import STR, Type


def _literal(checker: Checker, node: syntax.Literal, expected: Type | None, scope: Scope) -> Typed:
    if isinstance(node.value, str):
        return code.Constant(" ".join(node.value.split())), STR
    if isinstance(node.value, float):
        return code.Fail("a Float has no use in a linearisation"), types.FLOAT
    return code.Constant(node.value), types.INT


def _joined(
    checker: Checker, node: syntax.Concat | syntax.Glue, expected: Type | None, scope: Scope
) -> Typed:
    kind = code.Concat if isinstance(node, syntax.Concat) else code.Glue
    return kind([checker.check(part, STR, scope) for part in node.parts]), STR


def _variants(checker: Checker, node: syntax.Variants, expected: Type | None, scope: Scope) -> Typed:
    """`a | b | c` is `a | (b | c)`, of which a function that takes it chooses only the outer level."""
    if not node.alternatives:
        checker.partial = True
        return code.Variants((), False), expected or types.ERROR
    alternatives, found = checker.branches(node.alternatives, expected, [scope] * len(node.alternatives))
    return code.Variants(alternatives, node.chained), found


def _pre(checker: Checker, node: syntax.Pre, expected: Type | None, scope: Scope) -> Typed:
    forms = [
        (checker.check(form, STR, scope), _prefixes(checker, before, scope)) for form, before in node.forms
    ]
    return code.Pre(checker.check(node.default, STR, scope), forms), STR


def _strs(checker: Checker, node: syntax.Strs, expected: Type | None, scope: Scope) -> Typed:
    return code.Strs([_prefixes(checker, string, scope) for string in node.strings]), types.STRS


def _prefixes(checker: Checker, node: syntax.Expression, scope: Scope) -> Code:
    value, found = checker.infer(node, scope)
    if found not in (STR, types.STRS, checker.universe.apply(types.PATTERN, STR)):
        raise Fault(wrong_type(found, "Strs"), scope, node)
    return value


def _quote(checker: Checker, node: syntax.Quote, expected: Type | None, scope: Scope) -> Typed:
    """A macro is written out in the patterns that use it, so its own value only serves `pre`."""
    matched = patterns.type_of_pattern(node.pattern, scope, checker.denotations)
    if isinstance(expected, types.Application) and expected.function is types.PATTERN:
        matched = expected.argument
    if matched is None:
        raise Fault("the type of this pattern cannot be inferred, so it must be declared", scope, node)
    pattern, *_ = patterns.Binder(checker.denotations, scope).check(node.pattern, matched)
    listed = patterns.prefixes(pattern.pattern) if isinstance(pattern, code.Text) else None
    value: Code = code.Fail("a pattern in a pre must list its prefixes")
    if listed is not None:
        value = code.Strs([code.Constant(prefix) for prefix in listed])
    return value, checker.universe.apply(types.PATTERN, matched)


RULES: Rules = {
    syntax.Literal: _literal,
    syntax.Concat: _joined,
    syntax.Glue: _joined,
    syntax.Variants: _variants,
    syntax.Pre: _pre,
    syntax.Strs: _strs,
    syntax.Quote: _quote,
}
