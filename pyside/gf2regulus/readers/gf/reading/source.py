"""One module as its file has it: a header, flags, and an entry for each name. The cache keeps this."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping

from ....support.errors import InputError, LimitError, Place
from ....support.slotted import slotted
from ..cache import Cache, code_digest
from ..syntax import MAX_NESTING, Binding, Expression, Header, Judgement, Kind, Meta, Overload, Role, Text
from . import codec

# `a, b = e` repeats `e`, so a short text can stand for a huge tree. These bound the encoded length.
MAX_GROWTH = 32
_SMALL_TEXT = 250_000
_ITEM_LENGTH = 16

_KINDS = {kind.value: kind for kind in Kind}
_IN_RESOURCE = (Kind.PARAM, Kind.CONSTRUCTOR, Kind.OPER, Kind.OVERLOAD)
_ALLOWED = {
    "abstract": (Kind.CAT, Kind.FUN, Kind.OPER),
    "concrete": (*_IN_RESOURCE, Kind.LINCAT, Kind.LIN),
}


@slotted
class Entry:
    """All that is said of one name, with each part encoded. An instance has its types from another text."""

    kind: Kind
    name: str
    at: int
    parts: Mapping[str, str]
    text: Text
    type_text: Text

    @property
    def place(self) -> Place:
        return self.text.place(self.at)

    def merged(self, other: Entry) -> Entry | None:
        """What both entries say together, placed where the body is, or None if they disagree."""
        if self.kind is not other.kind:
            return None
        if any(not codec.alike(part, other.parts.get(role, part)) for role, part in self.parts.items()):
            return None
        main = other if Role.BODY in other.parts and Role.BODY not in self.parts else self
        typed = self if Role.TYPE in self.parts else other
        return Entry(main.kind, main.name, main.at, {**other.parts, **self.parts}, main.text, typed.type_text)


@slotted
class Source:
    text: Text
    digest: str
    header: Header
    flags: Mapping[str, str]
    entries: tuple[Entry, ...]


def read_source(text: Text, store: Cache) -> Source:
    """The module in `text`, parsed now or earlier."""
    digest = hashlib.sha256(text.content.encode("utf-8", "surrogatepass")).hexdigest()
    key = f"parsed {code_digest()} {digest}"
    if stored := store.read_data(key):
        header, flags, rows = stored
        entries = [Entry(_KINDS[kind], name, at, parts, text, text) for kind, name, at, parts in rows]
        return Source(text, digest, codec.decode(header), flags, tuple(entries))
    from .parser import parse

    header, flags, judgements = parse(text, store)
    source = Source(text, digest, header, flags, tuple(_entries(header, judgements, text)))
    if store.folder:
        rows = [(e.kind.value, e.name, e.at, {r: str(p) for r, p in e.parts.items()}) for e in source.entries]
        store.write_data(key, (str(codec.encode(header)), dict(flags), rows))
    return source


def _entries(header: Header, judgements: list[Judgement], text: Text) -> Iterable[Entry]:
    allowed = _ALLOWED.get(header.kind, _IN_RESOURCE)
    entries: dict[str, Entry] = {}
    room = MAX_GROWTH * max(len(text.content), _SMALL_TEXT)
    for judgement in judgements:
        kind, name, at = judgement.kind, judgement.name, judgement.at
        if kind not in allowed:
            cause = f"the {kind} {name} may not be defined in {header.description}"
            raise InputError(cause, text.place(at))
        parts = {}
        if judgement.expression:
            parts[judgement.role.value] = encoded = _encoded(judgement.expression, judgement, room, text)
            room -= len(encoded)
        if isinstance(judgement.expression, Overload):
            parts[Role.TYPE.value] = codec.encode(_types_only(judgement.expression))
        entry = Entry(kind, name, at, parts, text, text)
        earlier = entries.setdefault(name, entry)
        if earlier is not entry:
            if not (merged := earlier.merged(entry)):
                other = f"the {earlier.kind} {name} on line {earlier.place.line}"
                raise InputError(f"{name} is defined twice: this differs from {other}", entry.place)
            entries[name] = merged
    return entries.values()


def _types_only(overload: Overload) -> Overload:
    """Choosing an alternative needs all their types, and none of their values."""
    alternatives = [Binding(each.at, each.name, each.type, Meta(each.at)) for each in overload.alternatives]
    return Overload(overload.at, overload.modules, tuple(alternatives))


def _encoded(expression: Expression, judgement: Judgement, room: int, text: Text) -> str:
    try:
        return codec.encode(expression, room // _ITEM_LENGTH)
    except codec.TooDeep:
        cause = f"is nested deeper than the limit of {MAX_NESTING}"
    except codec.TooLarge:
        cause = f"makes the module grow past the limit of {MAX_GROWTH} times its size, through lists of names"
    raise LimitError(f"{judgement.name} {cause}", text.place(judgement.at))
