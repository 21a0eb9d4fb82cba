"""`recognise` and `Listener`: from sound to words and trees."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, BinaryIO, Unpack

from ..compilation.methods import Method
from ..compilation.policy import Corpus, check_choices, final_cfg, passes_for
from ..grammars import core
from ..grammars.literals import with_literals
from ..grammars.trees import Tree
from ..runtime.parsing.leniency import SPOKEN
from ..runtime.parsing.parser import Parse, Parser
from ..speech.confidence import DEFAULT_STRICTNESS, check_strictness
from ..speech.dictionary import read_dictionary
from ..speech.guessing import Lexicon, Pronouncer
from ..speech.network import Network, for_listening, network_of
from ..speech.numbers import DIGITS, has_numbers, in_words, with_spoken_numbers
from ..speech.packages import require_speech
from ..speech.recogniser import Recogniser
from ..support import activity
from ..support.errors import LimitError
from ..support.files import FilePath
from .fallback import untied_if_need_be
from .kinds import RuleKind
from .learning import corpus_of, specialised
from .loading import Grammar, LoadOptions, loaded

if TYPE_CHECKING:
    from ..speech.audio import Samples

__all__ = ["DEFAULT_RATE", "DEFAULT_STRICTNESS", "Listener", "Recognition", "recognise"]

DEFAULT_RATE = 16_000


@dataclass(frozen=True, slots=True)
class Recognition:
    """One utterance. It is true if the `sentence` has a parse; without words, nothing was accepted.

    `trees`, `sems` and `more` are as in a `Parse`. The dictionary lacks `missing_words`, and `guesses` has
    the phones that were used for them. `refused` is the likeliest sentence if its `confidence`, from 0 to 1,
    was below the strictness. `start` and `end` are seconds in the file or stream.
    """

    sentence: str
    trees: tuple[Tree, ...] = ()
    sems: tuple[str, ...] = ()
    more: bool = False
    missing_words: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    guesses: Mapping[str, str] = field(default_factory=dict, hash=False)
    refused: str = ""
    confidence: float | None = None
    start: float = 0.0
    end: float = 0.0

    def __bool__(self) -> bool:
        return bool(self.trees or self.sems)


class Listener:
    """PocketSphinx, set up once for a grammar in US English. Threads may share it, and take turns.

    An utterance with a confidence below `strictness` is refused, and 0 refuses none. `dictionary` is a file
    of further pronunciations. `corpus` and `specialise` are as for `compile`. `warnings`, `missing_words` and
    `guesses` are what setting up gave. This needs the extra `speech`.
    """

    def __init__(
        self,
        grammar: Grammar | FilePath,
        *,
        method: Method = "hybrid",
        literals: Sequence[str] | None = None,
        dictionary: FilePath | None = None,
        strictness: float = DEFAULT_STRICTNESS,
        corpus: FilePath | Sequence[str] | None = None,
        specialise: bool = False,
        **options: Unpack[LoadOptions],
    ) -> None:
        require_speech()
        check_choices(method=method)
        check_strictness(strictness)
        warnings: list[str] = []
        entries = read_dictionary(dictionary, warnings.append)
        examples = corpus_of(corpus, specialise, warnings)
        source = loaded(grammar, **options)._with_rules("recognise")
        numerals = any(digit in entries for digit in DIGITS)
        if examples and specialise:
            smaller = specialised(source, _with_numerals(examples, source, literals, numerals), literals)
            source, parsed = smaller.grammar, dict(smaller.corpus.lines)
            examples = replace(examples, lines=tuple(line for line in examples.lines if line[0] in parsed))
            warnings += [*smaller.warnings, smaller.notice]
        passes = for_listening(passes_for("jsgf", source._has_terms))
        said = _numerals_said(examples) if examples and _number_kinds(source) else {}
        pronouncer = Pronouncer(entries)

        def compiled(kind: RuleKind) -> tuple[Network, Lexicon, tuple[str, ...]]:
            rules = with_spoken_numbers(kind._rules(), numerals=numerals)
            cfg, _, unfilled = final_cfg(
                rules, kind.file, passes, method, literals=literals, tentative=kind._has_ties()
            )
            lexicon = pronouncer.lexicon(cfg.words())
            network = network_of(cfg, lexicon.ways, corpus=examples, say={**said, **rules.say})
            return network, lexicon, unfilled

        (network, lexicon, unfilled), source, untied = untied_if_need_be(source, compiled)
        warnings += [*untied, *source._function_warnings(spoken=True)]
        if not source._has_terms and source._rules().say:
            warnings.append("--say changes nothing, as a Regulus grammar is listened for in its own words")
        self._recogniser = Recogniser(network, strictness)
        self._parsers = _parsers(source, literals, numerals)
        self._has_trees = source._has_terms
        self._turn = threading.Lock()
        self.missing_words = lexicon.missing
        self.guesses = lexicon.guesses
        self.warnings = (*source.warnings, *warnings, *unfilled, *network.warnings, *lexicon.warnings())

    def hear(self, speech: FilePath | bytes, *, rate: int = DEFAULT_RATE) -> Recognition:
        """One utterance: a WAV file, or 16-bit little-endian samples, `rate` a second."""
        warnings: list[str] = []
        return self._recognition(_utterance(speech, rate, warnings), 0.0, warnings)

    def listen(self, speech: FilePath | BinaryIO, *, rate: int = DEFAULT_RATE) -> Iterator[Recognition]:
        """The utterances in a WAV file or in a stream of such samples as `hear` takes, each when it ends.

        A file is cut at its pauses only if it is too long for one utterance, or is no sentence as a whole
        and has a part that is one.
        """
        from ..speech import audio

        warnings: list[str] = []
        if not isinstance(speech, str | os.PathLike):
            name = {"<stdin>": "standard input", 0: "standard input"}.get(getattr(speech, "name", ""))
            blocks = audio.stream_blocks(speech, name or "the stream", rate, warnings.append)
            yield from self._in_parts(blocks, warnings)
        elif audio.is_long(speech):
            yield from self._in_parts(audio.file_blocks(speech, warnings.append), warnings)
        else:
            samples = audio.read_wav(speech, warnings.append)
            whole = self._recognition(audio.pcm(samples), 0.0, warnings)
            parts = [] if whole or not _has_parts(samples) else list(self._in_parts([samples], warnings))
            yield from parts if any(parts) else [whole]

    def _in_parts(self, blocks: Iterable[Samples], warnings: list[str]) -> Iterator[Recognition]:
        """Each of `warnings` goes with the first utterance that ends after it."""
        from ..speech.audio import pcm
        from ..speech.endpointing import utterances

        for sound, start, _ in utterances(map(pcm, blocks)):
            yield self._recognition(sound, start, warnings)
            warnings.clear()

    def _recognition(self, sound: bytes, start: float, warnings: Sequence[str]) -> Recognition:
        from ..speech.audio import seconds_of

        activity.step("recognising")
        with self._turn:
            self._recogniser.forget()
            heard = self._recogniser.hear(sound)
        result = Recognition(
            " ".join(heard.words),
            missing_words=self.missing_words,
            warnings=tuple(warnings),
            guesses=self.guesses,
            refused=" ".join(heard.refused),
            confidence=heard.confidence,
            start=round(start, 2),
            end=round(start + seconds_of(sound), 2),
        )
        if not result.sentence:
            return result
        found = Parse(result.sentence)
        for parser in self._parsers:
            found = found or (parser.trees if self._has_trees else parser.sems)(result.sentence, None, False)
        return replace(result, trees=found.trees, sems=found.sems, more=found.more)


def recognise(
    grammar: Grammar | FilePath,
    speech: FilePath,
    *,
    method: Method = "hybrid",
    literals: Sequence[str] | None = None,
    dictionary: FilePath | None = None,
    strictness: float = DEFAULT_STRICTNESS,
    corpus: FilePath | Sequence[str] | None = None,
    specialise: bool = False,
    **options: Unpack[LoadOptions],
) -> Recognition:
    """Have PocketSphinx find the grammar's likeliest sentence in a WAV file of US English, and parse it.

    The keywords are those of a `Listener`, which is quicker for more than one utterance.
    """
    require_speech()
    warnings: list[str] = []
    sound = _utterance(speech, DEFAULT_RATE, warnings)
    listener = Listener(
        grammar,
        method=method,
        literals=literals,
        dictionary=dictionary,
        strictness=strictness,
        corpus=corpus,
        specialise=specialise,
        **options,
    )
    return listener._recognition(sound, 0.0, [*warnings, *listener.warnings])


def _utterance(speech: FilePath | bytes, rate: int, warnings: list[str]) -> bytes:
    from ..speech import audio

    if isinstance(speech, str | os.PathLike):
        return audio.pcm(audio.read_wav(speech, warnings.append))
    return audio.pcm(audio.read_samples(speech, rate, warnings.append))


def _has_parts(samples: Samples) -> bool:
    from ..speech.audio import pcm
    from ..speech.endpointing import utterances

    return len(list(utterances([pcm(samples)]))) > 1


def _number_kinds(source: RuleKind) -> list[str]:
    kinds = (core.INT, core.FLOAT) if source._terms else ()
    return [kind for kind in kinds if has_numbers(source._as_gf("recognise")._parsing_grammar(), kind)]


def _numerals_said(corpus: Corpus) -> dict[str, tuple[str, ...]]:
    tokens = {token for _, line in corpus.lines for token in line.split()}
    said = {token: tuple(in_words(token.rstrip(".,;:!?"))) for token in tokens}
    return {token: words for token, words in said.items() if not token.startswith(words[0])}


def _with_numerals(
    corpus: Corpus, source: RuleKind, literals: Sequence[str] | None, numerals: bool
) -> Corpus:
    """The corpus as GF writes it, where a transcript has a number in words that GF would not read."""
    if not _number_kinds(source):
        return corpus
    parsers = _parsers(source, literals, numerals)

    def written(line: str) -> str:
        with suppress(LimitError):
            for tree in (tree for parser in parsers for tree in parser.trees(line, 1, False).trees):
                return line if "?" in str(tree) else next(iter(source._linearize(tree, False)), line)
        return line

    return replace(corpus, lines=tuple((number, written(line)) for number, line in corpus.lines))


def _parsers(source: RuleKind, literals: Sequence[str] | None, numerals: bool) -> list[Parser]:
    """To be tried in turn, so that "twenty" is a `Float` only where it cannot be an `Int`."""
    if not (kinds := _number_kinds(source)):
        return [source._speech_parser(literals)]
    rules = source._as_gf("recognise")._parsing_grammar()
    rules = with_literals(rules, literals)[0] if literals else rules
    choices = (False, True) if len(kinds) > 1 else (True,)
    return [Parser(with_spoken_numbers(rules, numerals=numerals, whole_floats=c), SPOKEN) for c in choices]
