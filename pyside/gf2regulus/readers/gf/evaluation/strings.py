"""Gluing, and `pre`."""

from collections.abc import Sequence

from ....grammars import core
from .matching import shown
from .splitting import jointly, strictly
from .store import Store
from .values import FAILS, Case, Concat, Failure, Frozen, Pre, Value, Variants, flags_of

_ACROSS = "it glues to a string that may be empty, so the next one is allowed both joined and apart"
_IN_PRE = "a pre holds an argument or another pre, so each of its forms is allowed anywhere"


def glue(store: Store, left: Value, right: Value) -> Value:
    """Join the last token of one string to the first of another."""
    first, second = type(left), type(right)
    if first is str and second is str:
        return store.bounded(left + right)
    if first is Failure or second is Failure:
        return left if first is Failure else right
    if first is Variants:
        return store.over(left, lambda alternative: glue(store, alternative, right))
    if second is Variants:
        return store.over(right, lambda alternative: glue(store, left, alternative))
    if first is Case and second is Case:
        return jointly(store, [left, right], lambda bodies: glue(store, *bodies))
    if first is Case:
        return left if right == "" else store.over(left, lambda body: glue(store, body, right), ("+", right))
    if second is Case:
        return right if left == "" else store.over(right, lambda body: glue(store, left, body), (left, "+"))
    if first is Concat:
        *before, last = left.parts
        apart = store.concat([*before, glue(store, last, right)])
        if type(last) is not Case or not _may_be_empty(store, last):
            return apart
        lifted = store.over(last, lambda body: store.concat([*before, body]))
        return _across(store, last, apart, glue(store, lifted, right))
    if second is Pre:
        forms = [(prefixes, glue(store, left, form)) for prefixes, form in right.forms]
        return pre(store, glue(store, left, right.default), forms)
    if second is Concat:
        head, *after = right.parts
        apart = store.concat([glue(store, left, head), *after])
        if type(head) is not Case or not _may_be_empty(store, head):
            return apart
        lifted = store.over(head, lambda body: store.concat([body, *after]))
        return _across(store, head, apart, glue(store, left, lifted))
    if first is Pre and second is str:
        return glue(store, _before(left, right), right)
    if core.Mark.NON_EXIST in (left, right):
        return core.Mark.NON_EXIST
    if "" in (left, right):
        return store.concat([left, right])
    cause = f"{shown(left)} + {shown(right)} glues what is not known until run time"
    return Failure(f"{cause}; write ++ BIND ++ instead")


def _may_be_empty(store: Store, string: Value) -> bool:
    store.budget.spend()
    if type(string) is Case:
        return any(_may_be_empty(store, outcome) for outcome in store.outcomes(string))
    if type(string) is Concat:
        return all(_may_be_empty(store, part) for part in string.parts)
    return bool(string == "")


def _across(store: Store, between: Case, apart: Value, joined: Value) -> Value:
    """GF glues across an empty string if it has chosen that string by then.

    It has, in the cell of a table. Once an argument has taken the place of the table's variable, that cannot
    be told from a choice that GF leaves to run time.
    """
    if not store.reads_argument(between):
        return joined
    if flags_of(joined) & FAILS:
        return apart
    return store.variants([apart, joined], False, _ACROSS)


def _before(choice: Pre, following: str) -> Value:
    found = (form for prefixes, form in choice.forms if following and following.startswith(prefixes))
    return next(found, choice.default)


def pre(store: Store, default: Value, forms: Sequence[tuple[Value, Value]]) -> Value:
    """The forms are pairs of prefixes and a string. Cases and variants in the strings move outside."""
    for prefixes, _ in forms:
        if type(prefixes) is Failure:
            return prefixes
    strings = (default, *(form for _, form in forms))

    def known(record: Frozen) -> Value:
        first, *others = record.fields.values()
        if all(map(_is_fixed, record.fields.values())):
            return store.pre(first, tuple(zip((prefixes for prefixes, _ in forms), others)))
        return store.variants([first, *others], False, _IN_PRE)

    return strictly(store, store.frozen(tuple(map(str, range(len(strings)))), strings), known)


def _is_fixed(string: Value) -> bool:
    parts = string.parts if type(string) is Concat else (string,)
    return all(isinstance(part, str | core.Mark) for part in parts)


def prefixes_in(values: Sequence[Value]) -> Value:
    """The value of a `Strs`, which is a tuple, from strings and other such values."""
    found: list[str] = []
    for value in values:
        if type(value) is Variants:
            value = prefixes_in(value.alternatives)
        if type(value) not in (str, tuple):
            return value if type(value) is Failure else Failure("the prefixes of a pre must be known strings")
        found += [value] if type(value) is str else value
    return tuple(found)
