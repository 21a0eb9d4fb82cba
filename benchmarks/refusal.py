"""Measure what `recognise` refuses on the AN4 recordings, and print a Markdown table.

Each utterance is heard once, and its confidence is then held against each strictness.
"""

import argparse
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random

from measuring import print_table

import gf2regulus
from gf2regulus.api.recognition import DEFAULT_STRICTNESS, Listener
from gf2regulus.speech import synthesis

HERE = Path(__file__).resolve().parent
CENSUS = HERE / "recordings" / "CensusEng.gf"
HOME = HERE.parent / "examples" / "home" / "HomeEng.gf"
LEVELS = sorted({0, 0.2, 0.3, 0.4, DEFAULT_STRICTNESS, 0.6, 0.8})
LEAST_STRICTNESS = 1e-9  # at 0 no confidence is measured
SNR = 15

Said = tuple[str, Path | bytes]


def recordings(an4: Path, part: str) -> list[Said]:
    """In a random order that is always the same."""
    lines = (an4 / "etc" / f"an4_{part}.transcription").read_text("ascii").lower().splitlines()
    names = (an4 / "etc" / f"an4_{part}.fileids").read_text("ascii").split()
    texts = (" ".join(word for word in line.split() if word[0].isalpha()) for line in lines)
    found: list[Said] = [(text, an4 / "wav" / f"{name}.wav") for text, name in zip(texts, names)]
    Random(0).shuffle(found)
    return found


def is_census(text: str) -> bool:
    """What has no letter, month or ordinal is a sentence of `CENSUS`."""
    numbers = "zero oh one two three four five six seven eight nine ten eleven twelve hundred thousand and"
    known = {*numbers.split(), "enter", "yes", "no", "go", "stop", "start", "help", "repeat"}
    return all(word in known or word.endswith(("teen", "ty")) for word in text.split())


def row(listener: Listener, name: str, kind: str, items: Sequence[Said], inside: bool) -> list[str]:
    """Sentence errors for speech `inside` the grammar, and else acceptances."""
    began = time.process_time()
    heard = [(text, listener.hear(sound)) for text, sound in items]
    speed = (time.process_time() - began) / sum(result.end for _, result in heard)
    counts = []
    for level in LEVELS:
        kept = [(text, r.sentence or r.refused) for text, r in heard if (r.confidence or 0) >= level]
        right, accepted = sum(text == words for text, words in kept), sum(bool(words) for _, words in kept)
        counts.append(len(heard) - right if inside else accepted)
    figure = "sentence errors" if inside else "accepted"
    return [name, kind, str(len(heard)), figure, *map(str, counts), f"{speed:.2f}"]


def rows(said: list[Said], options: argparse.Namespace) -> Iterator[list[str]]:
    most = options.most
    if options.grammar:
        other = Listener(options.grammar, strictness=LEAST_STRICTNESS, path=options.path)
        yield row(other, options.grammar.stem, "all kinds", said[:most], False)
        return
    census, home = (Listener(grammar, strictness=LEAST_STRICTNESS) for grammar in (CENSUS, HOME))
    yield row(census, "Census", "numbers and commands", [s for s in said if is_census(s[0])][:most], True)
    yield row(census, "Census", "all other", [s for s in said if not is_census(s[0])][:most], False)
    yield row(home, "Home", "all kinds", said[: most // 2], False)
    seed = int(options.part == "test")
    made = (one.sentence for one in gf2regulus.generate(HOME, count=4 * most, seed=seed))
    texts = [text for text in dict.fromkeys(made) if len(text.split()) <= 10][: most // 2]
    sounds = synthesis.synthesise(texts, synthesis.voices(), SNR, seed)
    yield row(home, "Home", f"synthetic commands, noise at {SNR} dB", list(zip(texts, sounds)), True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("an4", type=Path, help="a checkout of the GitHub repository cmusphinx/an4")
    parser.add_argument("part", choices=["train", "test"])
    parser.add_argument("--most", type=int, default=80, help="utterances for a row; half as many for Home")
    parser.add_argument("--grammar", type=Path, help="measure only what this grammar accepts of them")
    parser.add_argument("--path", action="append", default=[], help="a folder for its modules")
    options = parser.parse_args()
    titles = ("grammar", "speech", "utterances", "figure", *(f"{level:g}" for level in LEVELS), "real time")
    print_table(
        f"Refusal at each strictness, on AN4 {options.part}",
        titles,
        rows(recordings(options.an4, options.part), options),
    )


if __name__ == "__main__":
    main()
