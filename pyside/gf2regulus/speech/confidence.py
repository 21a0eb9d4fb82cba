"""How well a sentence fits a sound, beside a phone loop, which can follow any speech.

The confidence is the sentence's likelihood over the loop's, for an average frame of the stretch where that is
lowest, and at most 1. So one wrong word tells as much in a long sentence as in a short one.

PocketSphinx scores a frame against the best model that it is trying, so the scores of two searches cannot be
compared. One search therefore has both: the loop as a dead end, and the sentence with a handicap. The loop is
then the best path of all, and the sentence is the best that reaches the final state.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate

from ..support.errors import InputError
from .decoder import as_files, new_decoder, searched
from .dictionary import PHONES

DEFAULT_STRICTNESS = 0.5

_STRETCH = 75  # frames of 10 ms
_PHONE_PROBABILITY = 0.3  # with more, the loop follows noise too well, and right sentences are refused
_HANDICAP = 1e-30  # for each word
_SCORE_SCALE = 1024  # PocketSphinx drops ten bits of a score's logarithm
_PAUSES = {"<sil>": "SIL", "[NOISE]": "+NSN+"}
_LOOP = {f"[{phone}]": phone for phone in PHONES}


def check_strictness(strictness: float) -> None:
    if not 0 <= strictness <= 1:
        raise InputError(f"strictness is {strictness:g}, but must be from 0 to 1")


class Confidence:
    """For sentences of the words in `dictionary`, which is the text of PocketSphinx's file."""

    def __init__(self, dictionary: str) -> None:
        # A filler has one model whatever its neighbours are, which keeps the loop small.
        fillers = "".join(f"{word} {phone}\n" for word, phone in (_PAUSES | _LOOP).items())
        unpruned = {"beam": 0.0, "pbeam": 0.0, "wbeam": 0.0, "maxhmmpf": -1}
        self._decoder = new_decoder({"dict": dictionary, "fdict": fillers}, fsgusefiller=False, **unpruned)

    def of(self, words: Sequence[str], sound: bytes) -> float:
        with as_files({"fsg": "\n".join(_fsg(words))}) as paths:
            self._decoder.add_fsg("both", self._decoder.read_fsg(paths["fsg"]))
        self._decoder.activate_search("both")
        self._decoder.reinit_feat()
        with searched(self._decoder, sound):
            loop = self._frame_scores()
        if not (gains := [own - other for own, other in zip(self._frame_scores(), loop)]):
            return 0.0
        sums, size = [0.0, *accumulate(gains)], min(_STRETCH, len(gains))
        worst = min(after - before for before, after in zip(sums, sums[size:]))
        return math.exp(min(worst / _STRETCH, 0))

    def _frame_scores(self) -> list[float]:
        """The logarithm of each frame's likelihood on the best path, taken to be even within a word."""
        scores: list[float] = []
        for part in self._decoder.seg() or ():
            if part.word != "(NULL)":
                frames = part.end_frame - part.start_frame + 1
                likelihood = part.ascore * (part.lscore if part.word in _LOOP else 1)
                scores += [_SCORE_SCALE * math.log(max(likelihood, math.ulp(0))) / frames] * frames
        return scores


def _fsg(words: Sequence[str]) -> Iterator[str]:
    """State 1 is the loop, and the sentence begins at state 2."""
    end = 2 + len(words)
    yield from ("FSG_BEGIN both", f"NUM_STATES {end + 1}", "START_STATE 0", f"FINAL_STATE {end}")
    yield from ("TRANSITION 0 1 1", f"TRANSITION 0 2 {_HANDICAP}")
    yield from (f"TRANSITION 1 1 {_PHONE_PROBABILITY} {phone}" for phone in _LOOP)
    yield from (f"TRANSITION {state} {state + 1} {_HANDICAP} {word}" for state, word in enumerate(words, 2))
    yield from (f"TRANSITION {state} {state} 1 {pause}" for state in range(1, end + 1) for pause in _PAUSES)
    yield "FSG_END\n"
