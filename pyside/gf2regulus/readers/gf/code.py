"""Checked code: what the type checker makes of a definition, and all that the evaluator needs of it.

Names and overloading are resolved, and types and lock fields are gone. Code is nested sequences of strings
and numbers, so that the cache can hold it as JSON. A variable is a slot: its place among those in scope.

    code    = (CONSTANT, str | int)              tokens joined by single spaces, or an integer
            | (VARIABLE, slot) | (LOCAL, slot)   a `let` binds a LOCAL, which is evaluated when first used
            | (GLOBAL, module, name)             the alternatives of an overloaded `f` are `f#0`, `f#1` ...
            | (PREDEF, name) | (CONSTRUCTOR, name, arity)
            | (LAMBDA, arity, code, spelling) | (APPLY, code, codes) | (LET, codes, code)
            | (RECORD, [(label, code)]) | (PROJECT, code, label)
            | (EXTEND, code, labels, code, labels) | (LOCK, code, labels)
            | (TABLE, [(patterns, slots, code)], total) | (SELECT, code, code)
            | (CONCAT, codes) | (GLUE, codes) | (VARIANTS, codes, chained)
            | (PRE, code, [(code, code)]) | (STRS, codes) | (FAIL, cause)

    pattern = ANY | (AS, slot, pattern) | (EITHER, patterns) | (NOT, pattern)
            | (CONSTRUCTOR, name, patterns, module, parameter) | (RECORD, [(label, pattern)])
            | (CONSTANT, int) | (TEXT, text)
    text    = ANY | AS | EITHER | NOT | (CONSTANT, str) | (GLUE, text, text) | (REPEAT, text)
            | (CHARACTER, str | None)

A row applies if one of its patterns matches, and its slots count from the end of the scope. Only within TEXT
does an EITHER bind variables. A table is `total` if every value is known to match some row. A function is
one of `spelling` if it looks into strings, by patterns or through Predef.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

Code = Sequence[Any]
Pattern = Sequence[Any] | None

ANY = None

CONSTANT, VARIABLE, LOCAL, GLOBAL, PREDEF, CONSTRUCTOR, LAMBDA, APPLY, LET = range(9)
RECORD, PROJECT, EXTEND, LOCK, TABLE, SELECT, CONCAT, GLUE, VARIANTS, PRE, STRS, FAIL = range(9, 21)
AS, EITHER, NOT, TEXT, REPEAT, CHARACTER = range(21, 27)

# What a type evaluates to, as well as `<>` and a lock field.
UNIT: Code = (RECORD, ())


class Checked(NamedTuple):
    """A definition's code. `partial` says that it, or something that it uses, holds a `variants {}`."""

    code: Code
    partial: bool
