"""The utterances that every row of a grammar listens to, and the marking of what it hears."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from random import Random

from ..files import Warn
from .audio import seconds_of
from .recogniser import missing_words
from .rows import Row
from .scoring import errors_per_word, share, word_errors
from .source import Source
from .synthesis import synthesise
from .trials import Hearing, Words


@dataclass(frozen=True, slots=True)
class Speech:
    """Without `recordings` (transcripts with their sounds), up to `utterances` sentences are synthesised."""

    dictionary: Mapping[str, Words]
    network: str
    recordings: Sequence[tuple[str, bytes]] | None
    voices: Sequence[str]
    utterances: int
    snr: float

    def __str__(self) -> str:
        if self.recordings:
            return "the given audio files"
        return (
            f"synthetic speech: flite's voices {', '.join(self.voices)}, with white noise at {self.snr:g} dB"
        )


class Dictation:
    """`said` are the words of the `sounds`."""

    def __init__(self, speech: Speech, source: Source, sentences: Sequence[Words], seed: int, warn: Warn):
        self.speech = speech
        self._source, self._seed = source, seed
        self._first_errors: list[int] = []
        if speech.recordings:
            self.said = [source.spelled(text) for text, _ in speech.recordings]
            self.sounds = [sound for _, sound in speech.recordings]
            if outside := sum(not source.has(words) for words in self.said):
                warn(f"{outside} of the {len(self.said)} transcripts are not in the source grammar")
        else:
            known = [words for words in dict.fromkeys(sentences) if words and source.has(words)]
            sayable = [words for words in known if not missing_words(words, speech.dictionary)]
            if unsaid := len(known) - len(sayable):
                warn(f"{unsaid} of {len(known)} test sentences are not spoken, for want of pronunciations")
            self.said = Random(seed).sample(sayable, min(len(sayable), speech.utterances))
            self.sounds = synthesise([" ".join(w) for w in self.said], speech.voices, speech.snr, seed)

    def marked(self, row: Row, hearing: Hearing) -> Row:
        """The difference in word errors is from the first row that was marked, utterance by utterance."""
        pairs = list(zip(self.said, hearing.sentences))
        errors, lengths = [word_errors(*pair) for pair in pairs], [len(words) for words in self.said]
        word_rate, word_interval = errors_per_word(errors, lengths, self._seed)
        sentence_rate, sentence_interval = share([said != heard for said, heard in pairs])
        readings = self._source.readings
        tree_rate, tree_interval = share(
            [readings(said).isdisjoint(readings(heard)) for said, heard in pairs if readings(said)]
        )
        if self._first_errors:
            excess = [own - first for own, first in zip(errors, self._first_errors)]
            difference, interval = errors_per_word(excess, lengths, self._seed)
            row = replace(row, word_error_difference=difference, word_error_difference_interval=interval)
        self._first_errors = self._first_errors or errors
        return replace(
            row,
            utterances=len(pairs),
            word_error_rate=word_rate,
            word_error_interval=word_interval,
            sentence_error_rate=sentence_rate,
            sentence_error_interval=sentence_interval,
            wrong_tree_rate=tree_rate,
            wrong_tree_interval=tree_interval,
            real_time_factor=round(hearing.seconds / sum(map(seconds_of, self.sounds)), 4),
            recogniser_notices=hearing.notices,
        )
