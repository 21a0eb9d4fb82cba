"""Starting PocketSphinx's decoder on texts in place of files, and giving it an utterance."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..support.errors import SetupError


@contextmanager
def as_files(texts: Mapping[str, str]) -> Iterator[dict[str, str]]:
    """The name of a temporary file for each text."""
    with TemporaryDirectory(prefix="gf2regulus-") as folder:
        paths = {option: str(Path(folder, option)) for option in texts}
        for option, text in texts.items():
            Path(paths[option]).write_text(text, "utf-8")
        yield paths


def new_decoder(texts: Mapping[str, str], **settings: object) -> Any:
    """With the US English model. `texts` are the contents for the settings that name a file."""
    from pocketsphinx import Decoder

    with as_files(texts) as paths:
        try:
            # The search for a best path through the lattice may leave the grammar.
            return Decoder(lm=None, bestpath=False, loglevel="FATAL", **paths, **settings)
        except RuntimeError as error:
            raise SetupError(f"PocketSphinx does not start: {error}") from None


@contextmanager
def searched(decoder: Any, sound: bytes) -> Iterator[None]:
    """Inside, the best path may end in any state, and afterwards only in the final one."""
    decoder.start_utt()
    try:
        decoder.process_raw(sound, full_utt=True)
        yield
    finally:
        decoder.end_utt()
