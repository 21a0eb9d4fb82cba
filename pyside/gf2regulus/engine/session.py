"""A conversation with one Prolog module, the same over janus and over a `swipl` process."""

import importlib.util
import os
import threading
import weakref
from collections.abc import Iterable
from types import TracebackType
from typing import Any, Protocol, Self

from ..support import activity
from ..support.errors import LimitError, NoProlog, SetupError
from .terms import Term, facts_text


class Channel(Protocol):
    """The way to a running `serve/3` of `prolog/engine.pl`."""

    def send(self, text: str) -> None:
        """Pass one request, as the text of its terms."""

    def receive(self, seconds: float) -> list[Any] | None:
        """The next message, or none if it does not come in time."""

    def close(self) -> None:
        """Stop whatever runs, and free it."""

    def disown(self) -> None:
        """In a forked child: let go of what is the parent's, and leave it running."""


def _open_channel(module: str) -> Channel:
    wanted = os.environ.get("GF2REGULUS_ENGINE", "")
    if wanted not in ("", "janus", "swipl"):
        raise NoProlog(f"GF2REGULUS_ENGINE is '{wanted}', but must be janus or swipl")
    fault = None
    if wanted == "janus" or (not wanted and importlib.util.find_spec("janus_swi")):
        from . import embedded

        if not (fault := embedded.fault()):
            return embedded.EmbeddedChannel(module)
        if wanted and fault != embedded.FORKED:
            raise NoProlog(f"GF2REGULUS_ENGINE asks for janus, which does not load: {fault}")
    from .piped import PipedChannel

    try:
        return PipedChannel(module)
    except NoProlog as error:
        if not fault:
            raise
        raise NoProlog(f"{error} janus-swi is installed, but does not load: {fault}") from None


class Session:
    """One module of `prolog/`, with facts and tables of its own that go when the session does.

    The module declares the predicates that it takes facts for as `thread_local`. Threads may share a session:
    they take turns. An interrupt or a time limit stops the goal and closes the session. In a forked child,
    the parent's sessions are closed.
    """

    def __init__(self, module: str) -> None:
        self._channel = _open_channel(module)
        self._turn = threading.Lock()
        self._closer = weakref.finalize(self, self._channel.close)
        _sessions.add(self)

    @property
    def closed(self) -> bool:
        return not self._closer.alive

    def ask(self, predicate: str, *arguments: Term, facts: Iterable[Term] | str = ()) -> Any:
        """Add `facts`, then call `predicate(Arguments..., Answer)` once and return its answer.

        An answer is made of lists, atoms and numbers, which come back as `list`, `str`, `int` and `float`.
        `facts` may already be the result of `facts_text`.
        """
        stated = facts if isinstance(facts, str) else facts_text(facts)
        request = stated + facts_text([("ask", predicate, list(arguments))])
        with self._turn:
            if self.closed:
                raise SetupError("this Prolog session was stopped")
            try:
                self._channel.send(request)
                kind, *content = self._await_reply()
            except BaseException:
                self.close()
                raise
        if kind == "answer":
            return content[0]
        if kind == "memory":
            raise activity.stopped("Prolog ran out of memory, of which it may use 1 GB")
        if kind == "limit":
            raise LimitError(content[0])
        raise SetupError(f"Prolog failed in {predicate}: {content[0]}")

    def _await_reply(self) -> list[Any]:
        while True:
            match self._channel.receive(0.05):
                case None:
                    activity.pulse()
                case ["step", stage, detail, function]:
                    activity.step(stage, detail, function=function)
                case list() as reply:
                    return reply

    def close(self) -> None:
        self._closer()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()


_sessions: weakref.WeakSet[Session] = weakref.WeakSet()


def _disown_sessions() -> None:
    for session in _sessions:
        session._turn = threading.Lock()
        if session._closer.detach():
            session._channel.disown()


os.register_at_fork(after_in_child=_disown_sessions)
