"""Whether what a process needs at each start may be kept in the user's cache."""

from collections.abc import Iterator
from contextlib import contextmanager

_may_cache = False


@contextmanager
def caching(is_allowed: bool) -> Iterator[None]:
    """For a command, which starts anew each time. A program that uses the API starts only once."""
    global _may_cache
    earlier, _may_cache = _may_cache, is_allowed
    try:
        yield
    finally:
        _may_cache = earlier


def may_cache() -> bool:
    return _may_cache
