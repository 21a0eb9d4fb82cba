"""A grammar's core terms, and what is made of them, in the user's cache.

One entry, found by the file's name and the options, has the terms and all that they depend on. What is made
of the terms has entries of its own, found by a digest of those dependencies, and so never out of date.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple, TypeVar

from ...engine import places
from ...grammars import core, regulus
from ...readers.gf import load_grammar
from ...readers.gf.cache import MAX_CACHE_BYTES, Cache
from ...readers.gf.dependencies import Dependencies, digest_now, digest_of, still_holds
from ...support import activity
from ...support.caches import sources_digest
from . import Settings
from .storage import Unreadable, decode, encode

T = TypeVar("T")

MAX_ENTRY_BYTES = MAX_CACHE_BYTES // 4
# Storing more rules than this, in case a later command wants them, takes too much time and memory.
MOST_SPARE_RULES = 100_000
# An *application* gets the parser's rules from any command. With more functions, or more of them with
# arguments, a grammar would keep waiting those who never parse.
MOST_FUNCTIONS, MOST_PHRASES = 2000, 200

# The folders of the package whose code makes what the entries hold.
_STAGES = ("support", "grammars", "engine", "readers", "conversion", "api")


class Summary(NamedTuple):
    """What is known of a grammar without loading its terms."""

    name: str
    start: str
    case_sensitive: bool
    warnings: tuple[str, ...]
    sources: tuple[str, ...]
    is_application: bool


class Reading:
    """A grammar that was read, now or earlier. `digest` stands for all that its terms were made from."""

    def __init__(
        self, summary: Summary, terms: Callable[[], core.Grammar], store: Cache, digest: str
    ) -> None:
        self.summary = summary
        self._fetch = terms
        self._terms: core.Grammar | None = None
        self._store = store
        self._digest = digest

    @staticmethod
    def of(terms: core.Grammar, store: Cache | None = None, digest: str = "") -> Reading:
        phrases = sum([1 for function in terms.functions if function.signature.arguments])
        is_application = phrases <= MOST_PHRASES and len(terms.functions) <= MOST_FUNCTIONS
        summary = Summary(
            terms.name, terms.start, terms.case_sensitive, terms.warnings, terms.sources, is_application
        )
        return Reading(summary, lambda: terms, store or Cache(), digest)

    def terms(self) -> core.Grammar:
        if self._terms is None:
            self._terms = self._fetch()
        return self._terms

    def entry(self, key: object, make: Callable[[], T], is_worth: Callable[[T], bool] | None = None) -> T:
        return _entry(self._store, (self._digest, self.summary, key), make, is_worth)

    def lacks(self, key: object) -> bool:
        """Whether there is a cache, and no such entry in it."""
        return self._store.lacks(_key((self._digest, self.summary, key)))


def is_small(rules: regulus.Grammar) -> bool:
    return len(rules.rules) <= MOST_SPARE_RULES


def read_gf(file: str, settings: Settings) -> Reading:
    path, tenses = list(settings.path), settings.tenses

    def read(noted: Dependencies | None = None) -> core.Grammar:
        return load_grammar(file, settings.start, path, settings.cache, tenses, noted)

    if not settings.cache:
        return Reading.of(read())
    store = Cache.of_user()
    # The folders only keep entries from replacing each other. It is `still_holds` that decides.
    key = "gf", file, settings.start, tenses, path, _here(file), os.environ.get("GF_LIB_PATH")
    if found := _earlier(store, key, lambda record: still_holds(record, path, tenses), read):
        return found
    terms = read(noted := Dependencies())
    if not noted.is_steady:
        return Reading.of(terms)
    digest = digest_of(ascii((noted.digests, noted.languages, terms.tenses)).encode())
    return _stored(store, key, noted.record(), terms, digest)


def read_compiled(file: str, settings: Settings, read: Callable[[], core.Grammar]) -> Reading:
    """For a grammar that is all in one file."""
    if not (digest := settings.cache and digest_now(file)):
        return Reading.of(read())
    store = Cache.of_user()
    key = "pgf", file, digest, settings.start, settings.concrete, settings.tenses
    if found := _earlier(store, key, lambda record: True, read):
        return found
    terms = read()
    return _stored(store, key, (), terms, digest) if digest_now(file) == digest else Reading.of(terms)


def about_file(file: str, question: str, make: Callable[[], T]) -> T:
    """An answer that depends on the file's content alone."""
    if not (digest := digest_now(file)):
        return make()
    return _entry(Cache.of_user(), (question, digest), make, lambda _: digest_now(file) == digest)


def _earlier(
    store: Cache, key: object, holds: Callable[[Any], bool], read: Callable[[], core.Grammar]
) -> Reading | None:
    """The bytes of the terms are taken at once, as the entry and the files may be gone when they are used."""
    activity.step("reading", "the cache")
    try:
        record, summary, digest, data = decode(store.read(_key(key)))
        if not holds(record):
            return None
        summary = Summary(*summary)
    except (Unreadable, TypeError, ValueError):
        return None

    def terms() -> core.Grammar:
        try:
            found: core.Grammar = decode(data)
        except Unreadable:
            return read()
        return found

    return Reading(summary, terms, store, digest)


def _stored(store: Cache, key: object, record: object, terms: core.Grammar, digest: str) -> Reading:
    reading = Reading.of(terms, store, digest)
    if data := encode(terms):
        _write(store, key, (record, tuple(reading.summary), digest, data))
    return reading


def _entry(store: Cache, key: object, make: Callable[[], T], is_worth: Callable[[T], bool] | None) -> T:
    if not store.folder:
        return make()
    with suppress(Unreadable):
        found: T = decode(store.read(_key(key)))
        return found
    made = make()
    if is_worth is None or is_worth(made):
        _write(store, key, made)
    return made


def _write(store: Cache, key: object, value: object) -> None:
    if (data := encode(value)) and len(data) <= MAX_ENTRY_BYTES:
        store.write(_key(key), data)


def _key(key: object) -> str:
    """Whoever asks for an engine by name gets that engine's answer, or its error."""
    return f"converted {_code_digest()} {os.environ.get('GF2REGULUS_ENGINE', '')!a} {key!a}"


def _here(file: str) -> str:
    try:
        return os.path.abspath(file)
    except OSError:
        return ""


@cache
def _code_digest() -> str:
    """Python's version counts, as its tables of Unicode do."""
    package = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
    folders = [*(os.path.join(package, stage) for stage in _STAGES), str(places.sources())]
    return " ".join([sys.version, *map(sources_digest, folders)])
