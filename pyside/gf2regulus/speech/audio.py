"""WAV files and streams of any rate and number of channels, as the samples that the acoustic model takes."""

import io
import os
import struct
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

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
HIGHEST_RATE = 768_000
MAX_SECONDS = 120
TRANSCRIPTS = "transcripts.txt"
_FULL_SCALE = 2**15
_BLOCKS_A_SECOND = 50
_RIFF = b"RIFF"
_OTHER_FORMATS = {b"fLaC": "FLAC", b"OggS": "Ogg", b"FORM": "AIFF", b".snd": "Sun audio", b"NIST": "SPHERE"}
_WAV_FORMAT = struct.Struct("<HHI6xH")  # the encoding, channels, rate and bits of a sample
_WAV_INTEGERS = (1, 0xFFFE)  # the encodings "PCM" and "extensible"


def read_wav(file: FilePath, warn: Warn) -> Samples:
    """One utterance."""
    with _opened(file) as sound:
        if sound.frames > MAX_SECONDS * sound.samplerate:
            cause = f"is longer than the limit of {MAX_SECONDS} s for one utterance"
            raise LimitError(cause, Place(os.fspath(file)))
        blocks = [sound.read(sound.frames, always_2d=True)]
        return numpy.concatenate(list(_converted(blocks, sound.samplerate, os.fspath(file), warn)))


def read_samples(data: bytes, rate: int, warn: Warn) -> Samples:
    """One utterance, in the form of a stream."""
    samples = numpy.concatenate(list(stream_blocks(io.BytesIO(data), "the sound", rate, warn)))
    if len(samples) > MAX_SECONDS * RATE:
        raise LimitError(f"the sound is longer than the limit of {MAX_SECONDS} s for one utterance")
    return samples


def is_long(file: FilePath) -> bool:
    """Whether the file is too long for one utterance. A pipe is not looked into, as it can be read once."""
    if not os.path.isfile(file):
        return False
    with _opened(file) as sound:
        return bool(sound.frames > MAX_SECONDS * sound.samplerate)


def file_blocks(file: FilePath, warn: Warn) -> Iterator[Samples]:
    """A file of any length, a second at a time."""
    with _opened(file) as sound:
        blocks = sound.blocks(sound.samplerate, always_2d=True)
        yield from _converted(blocks, sound.samplerate, os.fspath(file), warn)


def stream_blocks(stream: BinaryIO, name: str, rate: int, warn: Warn) -> Iterator[Samples]:
    """16-bit little-endian samples as they arrive. A WAV header, if there is one, overrides the `rate`."""
    channels, waiting = 1, _read(stream, len(_RIFF))
    if waiting == _RIFF:
        rate, channels = _wav_header(stream, Place(name))
        waiting = b""
    elif waiting in _OTHER_FORMATS:
        raise InputError(
            f"is {_OTHER_FORMATS[waiting]}, and a stream must be raw samples or WAV", Place(name)
        )
    _check_rate(rate, Place(name))

    def blocks(data: bytes) -> Iterator[Samples]:
        frame = 2 * channels
        while data := data + _read(stream, frame * (rate // _BLOCKS_A_SECOND) - len(data)):
            if len(data) % frame:
                warn(f"{name}: ends in the middle of a sample; a stream must have 16 bits a sample")
            whole = numpy.frombuffer(data, "<i2", len(data) // frame * channels)
            yield whole.reshape(-1, channels) / _FULL_SCALE
            data = b""

    yield from _converted(blocks(waiting), rate, name, warn)


def _read(stream: BinaryIO, size: int) -> bytes:
    """Fewer bytes only at the end of the stream."""
    data = b""
    while len(data) < size and (more := stream.read(size - len(data))):
        if not isinstance(more, bytes):
            raise InputError("a stream of samples must be opened in binary mode")
        data += more
    return data


def _wav_header(stream: BinaryIO, place: Place) -> tuple[int, int]:
    """The rate and the channels. The lengths are passed over, as a recorder cannot know them."""
    form = b""
    if _read(stream, 8)[4:] == b"WAVE":
        while len(head := _read(stream, 8)) == 8 and head[:4] != b"data":
            size = int.from_bytes(head[4:], "little")
            chunk = _read(stream, size + size % 2)
            form = chunk if head[:4] == b"fmt " else form
    if len(form) < _WAV_FORMAT.size:
        raise InputError("begins as a WAV file, but its header cannot be read", place)
    encoding, channels, rate, bits = _WAV_FORMAT.unpack_from(form)
    if encoding not in _WAV_INTEGERS or bits != 16 or not channels:
        raise InputError("must have 16-bit samples, as from: arecord -f S16_LE -r 16000", place)
    return rate, channels


@contextmanager
def _opened(file: FilePath) -> Iterator[soundfile.SoundFile]:
    place = Place(os.fspath(file))
    is_plain = os.path.isfile(file) and os.access(file, os.R_OK)
    try:
        with (
            # By its number, as soundfile would take the format from a name.
            open(os.open(file, os.O_RDONLY), "rb")
            if is_plain
            else io.BytesIO(files.read_bytes(file)) as data,
            soundfile.SoundFile(data) as sound,
        ):
            _check_rate(sound.samplerate, place)
            yield sound
    except soundfile.LibsndfileError as error:
        raise InputError(f"is not a WAV file that can be read: {error.error_string}", place) from None


def _check_rate(rate: int, place: Place) -> None:
    if rate < LOWEST_RATE:
        raise InputError(f"has {rate} samples a second, and speech needs {LOWEST_RATE} or more", place)
    if rate > HIGHEST_RATE:
        raise InputError(f"has {rate} samples a second, and the most is {HIGHEST_RATE}", place)


def _converted(blocks: Iterable[Samples], rate: int, name: str, warn: Warn) -> Iterator[Samples]:
    """Blocks with a column for each channel, as one channel at `RATE`."""
    resampler = soxr.ResampleStream(rate, RATE, 1, "float64") if rate != RATE else None
    count = 0
    for number, channels in enumerate(block for block in blocks if len(block)):
        if not numpy.isfinite(channels).all():
            raise InputError("has samples that are not numbers", Place(name))
        if rate < RATE and not number:
            cause = f"has {rate} samples a second and the model was made for {RATE}, so expect more errors"
            warn(f"{name}: {cause}")
        samples = resampler.resample_chunk(channels.mean(axis=1)) if resampler else channels.mean(axis=1)
        count += len(samples)
        yield samples
    rest = resampler.resample_chunk(numpy.zeros(0), last=True) if resampler else numpy.zeros(0)
    if not count + len(rest):
        raise InputError("holds no sound", Place(name))
    yield rest


def pcm(samples: Samples) -> bytes:
    """16-bit samples. What is too loud is turned down, and not clipped."""
    scale = _FULL_SCALE / max(1.0, float(numpy.abs(samples).max(initial=0)))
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
