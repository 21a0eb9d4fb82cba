"""PocketSphinx with its US English model, listening for one grammar."""

from pathlib import Path
from tempfile import TemporaryDirectory

from ..support.errors import SetupError
from .network import Network


class Recogniser:
    def __init__(self, network: Network) -> None:
        from pocketsphinx import Decoder

        self._words = network.words
        with TemporaryDirectory(prefix="gf2regulus-") as folder:
            texts = {"dict": network.dictionary, network.grammar_format: network.grammar}
            paths = {option: str(Path(folder, option)) for option in texts}
            for option, text in texts.items():
                Path(paths[option]).write_text(text, "utf-8")
            try:
                # The search for a best path through the lattice may leave the grammar.
                self._decoder = Decoder(lm=None, bestpath=False, loglevel="FATAL", **paths)
            except RuntimeError as error:
                raise SetupError(f"PocketSphinx does not start: {error}") from None

    def hear(self, sound: bytes) -> tuple[str, ...]:
        """The likeliest sentence, or no words if the search reached the end of none."""
        self._decoder.start_utt()
        self._decoder.process_raw(sound, full_utt=True)
        self._decoder.end_utt()
        best = self._decoder.hyp()
        return tuple(self._words[int(name[1:])] for name in best.hypstr.split()) if best else ()
