"""PocketSphinx with its US English model, listening for one grammar."""

from typing import NamedTuple

from .confidence import Confidence
from .decoder import new_decoder, searched
from .network import Network


class Heard(NamedTuple):
    """The likeliest sentence is `words`, or else `refused`. Without either, the search reached no end."""

    words: tuple[str, ...] = ()
    refused: tuple[str, ...] = ()
    confidence: float | None = None


class Recogniser:
    """It refuses a sentence whose confidence is below `strictness`. At 0 that is not measured."""

    def __init__(self, network: Network, strictness: float) -> None:
        self._words, self._strictness = network.words, strictness
        self._decoder = new_decoder({"dict": network.dictionary, network.grammar_format: network.grammar})
        self._confidence = Confidence(network.dictionary) if strictness else None

    def forget(self) -> None:
        """Drop the estimate of the noise, which otherwise carries over from one utterance to the next."""
        self._decoder.reinit_feat()

    def hear(self, sound: bytes) -> Heard:
        with searched(self._decoder, sound):
            pass
        names = best.hypstr.split() if (best := self._decoder.hyp()) else []
        words = tuple(self._words[int(name[1:])] for name in names)
        if not (words and self._confidence):
            return Heard(words)
        confidence = round(self._confidence.of(names, sound), 3)
        return (
            Heard(words, (), confidence) if confidence >= self._strictness else Heard((), words, confidence)
        )
