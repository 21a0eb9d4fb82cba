"""The utterances that every row of a grammar listens to, and the marking of what it hears."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random

from ...speech import synthesis
from ...speech.audio import read_recordings, seconds_of
from ...speech.confidence import check_strictness
from ...speech.dictionary import read_dictionary
from ...speech.guessing import Pronouncer
from ...speech.network import NETWORKS
from ...speech.packages import PACKAGES
from ...support.errors import InputError
from ...support.files import FilePath, Warn
from .rows import Row
from .scoring import errors_per_word, share, share_difference, word_errors
from .source import Source
from .trials import Hearing, Words
from .versions import installed

MAX_SNR = 100


class Speech:
    """Without `recordings` (transcripts with their sounds), up to `utterances` sentences are synthesised.

    `sources` are the files that were read.
    """

    def __init__(
        self,
        folder: FilePath | None,
        dictionary: FilePath | None,
        network: str,
        utterances: int,
        snr: float,
        strictness: float,
        warn: Warn,
    ) -> None:
        if network not in NETWORKS:
            raise InputError(f"network is {network!r}, but must be one of {', '.join(NETWORKS)}")
        if not abs(snr) <= MAX_SNR:
            raise InputError(f"snr is {snr:g}, but must be from -{MAX_SNR} to {MAX_SNR} decibels")
        check_strictness(strictness)
        self.network, self.utterances, self.snr, self.strictness = network, utterances, snr, strictness
        self.recordings, read = ([], []) if folder is None else read_recordings(folder, warn)
        self.sources = read if dictionary is None else [*read, os.fspath(dictionary)]
        self.pronouncer = Pronouncer(read_dictionary(dictionary, warn))
        self.voices = [] if self.recordings else synthesis.voices()

    def __str__(self) -> str:
        if self.recordings:
            return "the given audio files"
        return (
            f"synthetic speech: flite's voices {', '.join(self.voices)}, with white noise at {self.snr:g} dB"
        )

    def versions(self) -> dict[str, str]:
        found = {package: installed(package) for package in PACKAGES}
        return found if self.recordings else found | {"flite": synthesis.flite_version()}

    def dictation(self, source: Source, sentences: Sequence[Words], seed: int, warn: Warn) -> Dictation:
        """The recordings, or else some of the test `sentences`, spoken."""
        if self.recordings:
            said = [source.spelled(text) for text, _ in self.recordings]
            if outside := sum(source.decide(words) is False for words in said):
                warn(f"{outside} of the {len(said)} transcripts are not in the source grammar")
            return Dictation(self, source, seed, said, [sound for _, sound in self.recordings])
        known = [words for words in dict.fromkeys(sentences) if words and source.has(words)]
        sayable = [words for words in known if all(self.pronouncer.lexicon(words).ways.values())]
        if unsaid := len(known) - len(sayable):
            warn(f"{unsaid} of {len(known)} test sentences are not spoken, for want of pronunciations")
        said = Random(seed).sample(sayable, min(len(sayable), self.utterances))
        sounds = synthesis.synthesise([" ".join(words) for words in said], self.voices, self.snr, seed)
        return Dictation(self, source, seed, said, sounds)


@dataclass(frozen=True, slots=True)
class Dictation:
    """`said` are the words of the `sounds`."""

    speech: Speech
    source: Source
    seed: int
    said: Sequence[Words]
    sounds: Sequence[bytes]

    def marked(self, row: Row, hearing: Hearing, first: Hearing | None) -> Row:
        """The differences are from the `first` row's hearing, utterance by utterance."""
        errors, lengths = self._errors(hearing), [len(words) for words in self.said]
        word_rate, word_interval = errors_per_word(errors, lengths, self.seed)
        sentence_rate, sentence_interval = share([count > 0 for count in errors])
        readings, pairs = self.source.readings, zip(self.said, hearing.sentences)
        tree_rate, tree_interval = share(
            [readings(said).isdisjoint(readings(heard)) for said, heard in pairs if readings(said)]
        )
        row = replace(
            row,
            utterances=len(errors),
            word_error_rate=word_rate,
            # Without an error to resample, the bootstrap would claim certainty.
            word_error_interval=word_interval if any(errors) else sentence_interval,
            sentence_error_rate=sentence_rate,
            sentence_error_interval=sentence_interval,
            wrong_tree_rate=tree_rate,
            wrong_tree_interval=tree_interval,
            refusal_rate=hearing.refusals / len(errors) if self.speech.strictness else None,
            real_time_factor=round(hearing.seconds / sum(map(seconds_of, self.sounds)), 4),
        )
        if first is None:
            return row
        both = list(zip(errors, self._errors(first)))
        words, words_interval = errors_per_word([own - other for own, other in both], lengths, self.seed)
        sentences, sentences_interval = share_difference([(own > 0, other > 0) for own, other in both])
        return replace(
            row,
            word_error_difference=words,
            word_error_difference_interval=words_interval,
            sentence_error_difference=sentences,
            sentence_error_difference_interval=sentences_interval,
        )

    def _errors(self, hearing: Hearing) -> list[int]:
        return list(map(word_errors, self.said, hearing.sentences))
