"""WAV files of any rate, width and number of channels, as the samples that the acoustic model takes."""

import io
import os
from pathlib import Path

import numpy
import soundfile
import soxr
from numpy.typing import NDArray

from ..support import files
from ..support.errors import InputError, LimitError, Place
from ..support.files import FilePath, Warn

Samples = NDArray[numpy.float64]
"""One channel at `RATE`, from -1 to 1."""

RATE = 16_000
LOWEST_RATE = 8_000
MAX_SECONDS = 120
TRANSCRIPTS = "transcripts.txt"
_FULL_SCALE = 2**15


def read_wav(file: FilePath, warn: Warn) -> Samples:
    place = Place(os.fspath(file))
    try:
        with soundfile.SoundFile(io.BytesIO(files.read_bytes(file))) as sound:
            rate = sound.samplerate
            if rate < LOWEST_RATE:
                raise InputError(
                    f"has {rate} samples a second, and speech needs {LOWEST_RATE} or more", place
                )
            if sound.frames > MAX_SECONDS * rate:
                raise LimitError(f"is longer than the limit of {MAX_SECONDS} s for one utterance", place)
            channels = sound.read(sound.frames, always_2d=True)
    except soundfile.LibsndfileError as error:
        raise InputError(f"is not a WAV file that can be read: {error.error_string}", place) from None
    if not numpy.isfinite(channels).all():
        raise InputError("has samples that are not numbers", place)
    samples: Samples = channels.mean(axis=1)
    if rate != RATE and len(samples):
        samples = soxr.resample(samples, rate, RATE)
    if not len(samples):
        raise InputError("holds no sound", place)
    if rate < RATE:
        warn(f"{place}: has {rate} samples a second and the model was made for {RATE}, so expect more errors")
    return samples


def pcm(samples: Samples) -> bytes:
    """16-bit samples. What is too loud is turned down, and not clipped."""
    scale = _FULL_SCALE / max(1.0, float(numpy.abs(samples).max()))
    return bytes(numpy.clip(numpy.round(samples * scale), -_FULL_SCALE, _FULL_SCALE - 1).astype(numpy.int16))


def seconds_of(sound: bytes) -> float:
    return len(sound) / 2 / RATE


def read_recordings(folder: FilePath, warn: Warn) -> tuple[list[tuple[str, bytes]], list[str]]:
    """The transcript and sound of each WAV file, and the files that were read.

    The words of `NAME.wav` are in `NAME.txt`, or else after `NAME` on a line of `transcripts.txt`.
    """
    try:
        waves = sorted(f for f in Path(folder).iterdir() if f.suffix.lower() == ".wav" and f.name[0] != ".")
    except OSError as error:
        raise InputError(f"cannot be read as a folder: {error.strerror}", Place(os.fspath(folder))) from None
    if not waves:
        raise InputError("holds no .wav file", Place(os.fspath(folder)))
    listing = Path(folder, TRANSCRIPTS)
    lines = files.read_lines(listing, warn) if listing.exists() else []
    listed = dict(line.partition(" ")[::2] for line in lines)
    found, read = [], [listing]
    for wave in waves:
        own = wave.with_suffix(".txt")
        text = " ".join(files.read_lines(own, warn)) if own.exists() else None
        text = text or listed.get(wave.stem) or listed.get(wave.name) or ""
        if not any(character.isalnum() for character in text):
            raise InputError(
                f"has no transcript: write its words in {own.name}, or after '{wave.stem}' in {TRANSCRIPTS}",
                Place(str(wave)),
            )
        found.append((text, pcm(read_wav(wave, warn))))
        read += [wave, own]
    return found, [str(file) for file in read if file.exists()]
