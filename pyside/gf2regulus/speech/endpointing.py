"""The utterances in continuous sound, as PocketSphinx's endpointer finds them."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pocketsphinx import Endpointer

from ..support import activity
from .audio import MAX_SECONDS, RATE

_WINDOW = 0.3  # the seconds of sound from which the endpointer decides
_MARGIN = 0.2  # the seconds kept on each side, as the endpointer cuts off soft beginnings and ends


class Utterance(NamedTuple):
    """`start` and `end` are the seconds of `sound` from the beginning of the stream."""

    sound: bytes
    start: float
    end: float


class _Tape:
    """The part of a stream that an utterance may still need."""

    def __init__(self) -> None:
        self._sound = bytearray()
        self._dropped = 0

    @property
    def now(self) -> float:
        return (self._dropped + len(self._sound)) / 2 / RATE

    def add(self, sound: bytes) -> None:
        self._sound += sound

    def cut(self, seconds: float) -> Utterance:
        """Take off all before that time."""
        size = min(max(2 * round(seconds * RATE) - self._dropped, 0), len(self._sound))
        sound, start = bytes(self._sound[:size]), self._dropped
        del self._sound[:size]
        self._dropped += size
        return Utterance(sound, start / 2 / RATE, self._dropped / 2 / RATE)


def utterances(blocks: Iterable[bytes]) -> Iterator[Utterance]:
    """Each as soon as it has ended. Speech that goes on without a pause is cut at `MAX_SECONDS`."""
    endpointer, tape = Endpointer(window=_WINDOW, sample_rate=RATE), _Tape()
    start = None
    for frame in _frames(blocks, endpointer.frame_bytes):
        tape.add(frame)
        endpointer.process(frame.ljust(endpointer.frame_bytes, b"\0"))
        if start is None and endpointer.in_speech:
            start = tape.cut(endpointer.speech_start - _MARGIN).end
        elif start is None:
            tape.cut(tape.now - 2 * _WINDOW - _MARGIN)
        elif not endpointer.in_speech or tape.now - start >= MAX_SECONDS:
            yield tape.cut(tape.now if endpointer.in_speech else endpointer.speech_end + _MARGIN)
            start = None
    if start is not None:
        yield tape.cut(tape.now)


def _frames(blocks: Iterable[bytes], size: int) -> Iterator[bytes]:
    """The last may be short."""
    waiting = b""
    for block in blocks:
        activity.step("listening")
        waiting += block
        whole = len(waiting) // size * size
        yield from (waiting[place : place + size] for place in range(0, whole, size))
        waiting = waiting[whole:]
    if waiting:
        yield waiting
