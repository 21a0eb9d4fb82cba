"""A lock that a forked child can take, although a thread of its parent held it."""

import os
import threading
import weakref


class Turns:
    """Threads take turns in a `with` block, and may enter it again from inside."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        _all.add(self)

    def __enter__(self) -> None:
        self._lock.acquire()

    def __exit__(self, *_: object) -> None:
        self._lock.release()


_all: weakref.WeakSet[Turns] = weakref.WeakSet()


def _free_all() -> None:
    for turns in _all:
        if turns._lock.acquire(blocking=False):
            turns._lock.release()
        else:
            turns._lock = threading.RLock()


os.register_at_fork(after_in_child=_free_all)
