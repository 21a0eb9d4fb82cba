"""`recognise`: from a sound file to words and trees."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Unpack

from ..compilation.methods import Method
from ..compilation.policy import final_cfg, passes_for
from ..grammars.trees import Tree
from ..speech.dictionary import cannot_hear, missing_words, pronunciations, read_dictionary
from ..speech.network import for_listening, network_of
from ..speech.packages import require_speech
from ..speech.recogniser import Recogniser
from ..support import activity
from ..support.files import FilePath
from .loading import Grammar, LoadOptions, loaded


@dataclass(frozen=True, slots=True)
class Recognition:
    """What `recognise` heard. It is true if the `sentence` has a parse; without words, nothing was heard.

    `trees`, `sems` and `more` are as in a `Parse`. No sentence with one of `missing_words` can be heard.
    """

    sentence: str
    trees: tuple[Tree, ...] = ()
    sems: tuple[str, ...] = ()
    more: bool = False
    missing_words: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.trees or self.sems)


def recognise(
    grammar: Grammar | FilePath,
    speech: FilePath,
    *,
    method: Method = "hybrid",
    literals: Sequence[str] | None = None,
    dictionary: FilePath | None = None,
    **options: Unpack[LoadOptions],
) -> Recognition:
    """Have PocketSphinx find the grammar's likeliest sentence in a WAV file of US English, and parse it.

    `dictionary` is a file of further pronunciations. This needs the extra `speech`.
    """
    require_speech()
    from ..speech import audio

    warnings: list[str] = []
    sound = audio.pcm(audio.read_wav(speech, warnings.append))
    entries = read_dictionary(dictionary, warnings.append)
    source = loaded(grammar, **options)._with_rules("recognise")
    passes = for_listening(passes_for("jsgf", source._terms is not None))
    cfg, _, unfilled = final_cfg(source._rules(), source.file, passes, method, literals=literals)
    recogniser = Recogniser(network_of(cfg, pronunciations(cfg.words(), entries)))
    warnings += unfilled
    if missing := missing_words(cfg.words(), entries):
        warnings.append(cannot_hear(missing))
    activity.step("recognising")
    sentence = " ".join(recogniser.hear(sound))
    heard = Recognition(sentence, missing_words=missing, warnings=(*source.warnings, *warnings))
    if not sentence:
        return heard
    parser = source._speech_parser(literals)
    read = parser.trees if source._terms else parser.sems
    found = read(sentence, None, explain=False)
    return replace(heard, trees=found.trees, sems=found.sems, more=found.more)
