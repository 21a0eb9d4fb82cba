"""Synthetic speech: flite's voices in turn, with seeded white noise."""

import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import numpy

from ..support import activity
from ..support.errors import SetupError
from .audio import RATE, Samples, pcm, read_wav

VOICES = ("slt", "rms", "awb", "kal16")
_MARGIN = RATE // 4  # of silence on each side, from which the recogniser learns the noise
_PATIENCE = 60


def _flite(*arguments: str) -> subprocess.CompletedProcess[str]:
    if not (program := shutil.which("flite")):
        raise SetupError("synthetic speech needs flite (on Debian: apt-get install flite); or give --audio")
    try:
        return subprocess.run(
            [program, *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            errors="replace",
            timeout=_PATIENCE,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise SetupError(f"flite does not run: {error}") from None


def flite_version() -> str:
    found = re.search(r"flite-(\S+)", _flite("--version").stdout)
    return found[1] if found else "unknown"


def voices() -> list[str]:
    """flite takes an unknown voice for its default one, and says nothing."""
    installed = _flite("-lv").stdout.split()
    if found := [voice for voice in VOICES if voice in installed]:
        return found
    raise SetupError(f"this flite has none of the voices {', '.join(VOICES)}")


def synthesise(sentences: Sequence[str], speakers: Sequence[str], snr: float, seed: int) -> list[bytes]:
    """The speech is `snr` decibels above the noise."""
    noise = numpy.random.RandomState(Random(seed).getrandbits(32))  # its numbers are the same in any NumPy
    sounds = []
    for number, sentence in enumerate(sentences):
        activity.step("synthesising", sentence)
        clean = _spoken(sentence, speakers[number % len(speakers)])
        level = numpy.sqrt(numpy.mean(clean**2)) * 10 ** (-snr / 20)
        padded = numpy.pad(clean, _MARGIN)
        sounds.append(pcm(padded + level * noise.standard_normal(len(padded))))
    return sounds


def _spoken(sentence: str, voice: str) -> Samples:
    with TemporaryDirectory(prefix="gf2regulus-") as folder:
        file = Path(folder, "speech.wav")
        done = _flite("-voice", voice, "-t", sentence, "-o", str(file))
        if done.returncode or not file.exists():
            raise SetupError(f'flite could not say "{sentence}": {done.stderr.strip()}')
        return read_wav(file, lambda warning: None)
