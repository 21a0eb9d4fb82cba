"""One listener, many utterances: refusing, streams, long files and numbers. The speech is flite's."""

import io
import json
import subprocess

import numpy
import pytest
import soundfile
import soxr

from common import EXAMPLES, case, gf_grammar, started
from gf2regulus import LimitError, Listener
from gf2regulus.api import fallback, recognition
from gf2regulus.cli.main import main
from gf2regulus.speech import audio, endpointing, synthesis
from gf2regulus.support.errors import InputError

HOME = EXAMPLES / "home" / "HomeEng.gf"
ORDER, QUESTION, OTHER = "switch on the light", "is the radio off", "switch on the television"
PAUSE = bytes(2 * audio.RATE)


def said(sentence):
    return synthesis.synthesise([sentence], ["slt"], 50, 0)[0]


def wav(file, sound):
    soundfile.write(file, numpy.frombuffer(sound, numpy.int16), audio.RATE, format="WAV")
    return file


@pytest.fixture(scope="module")
def home():
    return Listener(HOME)


def test_ties_are_left_out_where_they_pass_a_limit(monkeypatch):
    final_cfg = recognition.final_cfg

    def limited(rules, *arguments, **options):
        if any(name.startswith("tie_") for name in rules.features):
            raise LimitError("too many rules")
        return final_cfg(rules, *arguments, **options)

    monkeypatch.setattr(recognition, "final_cfg", limited)
    assert fallback.UNTIED in Listener(case("particle")).warnings


def test_functions_that_sound_alike_are_warned_of(tmp_path):
    file = gf_grammar(tmp_path, "cat S ; fun F, G : S ;", 'lin F = {s = "go!"} ; G = {s = "go?"} ;')
    assert any("F = G" in warning for warning in Listener(file).warnings)


def test_other_speech_is_refused_unless_that_is_turned_off(home):
    refused = home.hear(said(OTHER))
    assert not refused and (refused.sentence, refused.trees) == ("", ()) and refused.confidence < 0.3
    accepted = Listener(HOME, strictness=0).hear(said(OTHER))
    assert accepted and (accepted.sentence, accepted.confidence) == (refused.refused, None)
    with pytest.raises(InputError, match="strictness is 2, but must be from 0 to 1"):
        Listener(HOME, strictness=2)


def test_noise_is_no_sentence_and_leaves_no_trace(home):
    first = home.hear(said(ORDER))
    assert not home.hear(audio.pcm(numpy.random.RandomState(0).normal(0, 0.1, audio.RATE)))
    assert first.sentence == ORDER and home.hear(said(ORDER)) == first


def test_each_utterance_of_a_stream_comes_before_the_next_is_read(home):
    first = PAUSE + said(ORDER) + PAUSE
    stream = io.BytesIO(first + said(OTHER) + PAUSE + said(QUESTION)[:-8000])
    results = home.listen(stream)
    order = next(results)
    assert order.sentence == ORDER and 1 <= order.start < order.end < stream.tell() / len(PAUSE)
    assert stream.tell() < len(first)
    assert [result.sentence for result in results] == ["", QUESTION]


def test_a_stream_may_have_another_rate_or_a_header(home):
    samples = soxr.resample(numpy.frombuffer(said(ORDER), numpy.int16), audio.RATE, 44100)
    assert [r.sentence for r in home.listen(io.BytesIO(samples.tobytes()), rate=44100)] == [ORDER]
    stereo = io.BytesIO()
    soundfile.write(stereo, numpy.stack([samples, samples], axis=1), 44100, format="WAV")
    assert [r.sentence for r in home.listen(io.BytesIO(stereo.getvalue()))] == [ORDER]


def test_bad_streams(home):
    eight_bits = io.BytesIO()
    soundfile.write(eight_bits, numpy.zeros(100), 8000, "PCM_U8", format="WAV")
    for content, rate, cause in [
        (b"", 16000, "holds no sound"),
        (b"RIFF....WAVEfmt ", 16000, "header cannot be read"),
        (b"fLaC....", 16000, "is FLAC"),
        (eight_bits.getvalue(), 16000, "must have 16-bit samples"),
        (PAUSE, 100, "100 samples a second"),
    ]:
        with pytest.raises(InputError, match=cause):
            list(home.listen(io.BytesIO(content), rate=rate))
    assert "middle of a sample" in home.hear(PAUSE + b"\0").warnings[0]


def test_a_file_is_cut_only_where_it_is_no_sentence_as_a_whole(home, tmp_path, monkeypatch):
    hesitant = wav(tmp_path / "a.wav", said(ORDER) + PAUSE + said("in the hall"))
    assert [r.sentence for r in home.listen(hesitant)] == [f"{ORDER} in the hall"]
    two = wav(tmp_path / "b.wav", said(ORDER) + PAUSE + said(QUESTION))
    assert [r.sentence for r in home.listen(two)] == [ORDER, QUESTION]
    monkeypatch.setattr(audio, "MAX_SECONDS", 3)
    assert [r.sentence for r in home.listen(two)] == [ORDER, QUESTION]


def test_speech_without_a_pause_is_cut_at_the_limit_and_none_is_lost(monkeypatch):
    monkeypatch.setattr(endpointing, "MAX_SECONDS", 1)
    parts = list(endpointing.utterances([said(f"{ORDER} and the fan and the radio and the heater")]))
    assert len(parts) > 2 and all(part.end - part.start < 1.1 for part in parts)
    assert [part.end for part in parts[:-1]] == [part.start for part in parts[1:]]


def test_several_files_go_on_after_a_refused_or_a_bad_one(tmp_path, capsys):
    files = [str(wav(tmp_path / f"{n}.wav", said(text))) for n, text in enumerate((OTHER, ORDER))]
    assert main(["recognise", str(HOME), *files, "--json"]) == 1
    output = capsys.readouterr()
    lines = list(map(json.loads, output.out.splitlines()))
    assert [(line["file"], line["sentence"]) for line in lines] == list(zip(files, ["", ORDER]))
    assert f'0.wav: no sentence of the grammar was heard: the nearest, "{lines[0]["refused"]}"' in output.err
    assert main(["recognise", str(HOME), "absent.wav", files[0], "--strictness", "off"]) == 2
    output = capsys.readouterr()
    assert output.out.startswith(lines[0]["refused"]) and "absent.wav: cannot be read" in output.err


def test_the_command_answers_while_its_input_is_open():
    with started("recognise", HOME, "-", "--timeout", "120", stdin=subprocess.PIPE) as process:
        process.stdin.buffer.write(said(QUESTION) + PAUSE)
        process.stdin.flush()
        assert [process.stdout.readline() for _ in range(2)] == [f"{QUESTION}\n", "Ask (The Radio) Off\n"]
        assert process.communicate() == ("", "") and process.returncode == 0


def test_numbers_are_heard_and_a_whole_one_is_an_int_where_it_can_be(tmp_path):
    listener = Listener(
        gf_grammar(
            tmp_path,
            "cat S ; fun Set : Int -> S ; Tune, Weigh : Float -> S ;",
            'lin Set n = {s = "set" ++ n.s} ; Tune x = {s = "set" ++ x.s} ; Weigh x = {s = "weigh" ++ x.s} ;',
        )
    )
    trees = {
        "set twenty three": "Set 23",
        "set seven five": "Set 75",
        "set three point five": "Tune 3.5",
        "weigh twelve": "Weigh 12.0",
    }
    assert {text: " or ".join(map(str, listener.hear(said(text)).trees)) for text in trees} == trees
    assert listener.hear(said("set minus six hundred")).trees[0].arguments == (-600,)
    assert listener.warnings == ()
