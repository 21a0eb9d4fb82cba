"""Prolog inside this process, through janus.

Each session is a Prolog thread, and Python only passes messages to it. So Python stays awake for Ctrl-C and
time limits, and a thread's facts and tables are freed when it ends.
"""

import os
import threading
from functools import cache
from typing import Any

from . import places

_starting = threading.Lock()


@cache
def _janus() -> Any:
    if home := places.private_home():
        # janus would otherwise take the home of the first swipl on the PATH, and abort. Child processes
        # must not inherit ours for the same reason.
        earlier = os.environ.get("SWI_HOME_DIR")
        os.environ["SWI_HOME_DIR"] = str(home)
    try:
        import janus_swi
    finally:
        if home and earlier is None:
            del os.environ["SWI_HOME_DIR"]
        elif home and earlier is not None:
            os.environ["SWI_HOME_DIR"] = earlier
    janus_swi.query_once(
        "ignore(catch(setlocale(ctype, _, 'C.UTF-8'), _, true)), use_module(File, [])",
        {"File": str(places.sources() / "engine.pl")},
    )
    return janus_swi


def _call(goal: str, **inputs: object) -> dict[str, Any]:
    with _starting:
        janus = _janus()
    foreign = janus.engine() < 0
    if foreign:
        janus.attach_engine()
    try:
        found: dict[str, Any] = janus.query_once(goal, inputs)
        return found
    finally:
        if foreign:
            janus.detach_engine()


class EmbeddedChannel:
    def __init__(self, module: str) -> None:
        self._session = _call("engine:open_session(Module, Session)", Module=module)["Session"]

    def send(self, text: str) -> None:
        _call("engine:send_request(Session, Text)", Session=self._session, Text=text)

    def receive(self, seconds: float) -> list[Any] | None:
        found = _call(
            "engine:await_message(Session, Seconds, Message)", Session=self._session, Seconds=seconds
        )
        message: list[Any] | None = found["Message"] if found["truth"] else None
        return message

    def close(self) -> None:
        _call("engine:close_session(Session)", Session=self._session)
