"""Setting up a process that is ours alone, whatever its locale and its standard streams are."""

import atexit
import gc
import os
import signal
import sys
from types import FrameType


class Stopped(KeyboardInterrupt):
    """A signal asks the process to end. Unwinding removes half-written files and temporary folders."""

    def __init__(self, number: int) -> None:
        self.number = number


def take_over() -> None:
    if sys.getfilesystemencoding() == "ascii":
        # Python would spell neither arguments nor file names outside ASCII, and can change only at its start.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    _open_streams()
    atexit.register(gc.freeze)  # Python would search all rules for garbage before it ends.
    sys.unraisablehook = _unless_out_of_memory
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, _stop)


def _stop(number: int, frame: FrameType | None) -> None:
    raise Stopped(number)


def _unless_out_of_memory(failure: "sys.UnraisableHookArgs") -> None:
    """When memory runs out, closing a generator fails too. One message is enough."""
    if failure.exc_type is not MemoryError:
        sys.__unraisablehook__(failure)


def _open_streams() -> None:
    """In UTF-8, and buffered: an unbuffered stream drops what a short write leaves over."""
    for number, name, mode in ((0, "stdin", "r"), (1, "stdout", "w"), (2, "stderr", "w")):
        if getattr(sys, name) is None:
            silence(number)
        stream = open(number, mode, 1, "utf-8", "surrogateescape", closefd=False)  # noqa: SIM115
        setattr(sys, name, stream)


def silence(*descriptors: int) -> None:
    """Point them at nothing. Python would else fail again, as it ends, on what is still buffered."""
    for descriptor in descriptors:
        os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
