"""flite speaks, and PocketSphinx listens."""

import json
import shutil
import subprocess
import sys

import numpy
import pytest
import soundfile
import soxr

from common import EXAMPLES, gf_grammar, run
from gf2regulus import Tree
from gf2regulus.api.comparing import compare
from gf2regulus.api.recognition import recognise
from gf2regulus.cli.main import main
from gf2regulus.speech import audio, synthesis
from gf2regulus.speech.guessing import Lexicon, Pronouncer
from gf2regulus.support.errors import InputError, LimitError, SetupError

HOME = EXAMPLES / "home" / "HomeEng.gf"
DEER = EXAMPLES / "deer.regulus"
COMMAND = "switch on the light in the kitchen"
TREE = "Order (Do SwitchOn (In (The Light) Kitchen))"


def speak(sentence, file):
    subprocess.run(["flite", "-voice", "slt", "-t", sentence, "-o", file], check=True)
    return file


@pytest.fixture(scope="module")
def command(tmp_path_factory):
    return speak(COMMAND, tmp_path_factory.mktemp("speech") / "command.wav")


def test_a_spoken_command_comes_back_as_its_tree(command):
    done = run("recognise", HOME, command)
    assert (done.returncode, done.stdout, done.stderr) == (0, f"{COMMAND}\n{TREE}\n", "")


def test_a_regulus_grammar_gives_its_sem(tmp_path, capsys):
    assert main(["recognise", str(DEER), str(speak("the dog walked", tmp_path / "a.wav")), "--json"]) == 0
    line = json.loads(capsys.readouterr().out)
    assert line["sentence"] == "the dog walked"
    assert "[clause,[the,dog],[walk]]" in line["sems"][0].replace(" ", "")


def test_a_stereo_file_of_another_rate_is_recognised(command, tmp_path):
    samples = soxr.resample(soundfile.read(command)[0], 16000, 44100)
    soundfile.write(tmp_path / "a.wav", numpy.stack([0 * samples, samples], axis=1), 44100, "PCM_24")
    assert recognise(HOME, tmp_path / "a.wav").trees == (Tree.read(TREE),)


@pytest.mark.parametrize(
    ("rate", "encoding"), [(8000, "ULAW"), (16000, "PCM_U8"), (22050, "PCM_32"), (48000, "FLOAT")]
)
def test_any_encoding_gives_the_same_samples(rate, encoding, tmp_path):
    def tone(rate):
        return 0.5 * numpy.sin(2 * numpy.pi * 440 * numpy.arange(rate) / rate)

    soundfile.write(tmp_path / "a.wav", tone(rate), rate, encoding)
    warnings = []
    assert abs(audio.read_wav(tmp_path / "a.wav", warnings.append) - tone(16000))[200:-200].max() < 0.03
    assert bool(warnings) == (rate < 16000)


def test_bad_sound_files(tmp_path):
    file = tmp_path / "a.wav"
    for samples, rate, error, cause in [
        ([], 16000, InputError, "holds no sound"),
        ([0.0], 100, InputError, "100 samples a second"),
        ([numpy.nan], 16000, InputError, "not numbers"),
        (numpy.zeros(8000 * 121), 8000, LimitError, "limit of 120 s"),
    ]:
        soundfile.write(file, samples, rate, "FLOAT")
        with pytest.raises(error, match=cause):
            recognise(HOME, file)
    for content in (b"", b"RIFF....WAVEfmt ", b"plain text"):
        file.write_bytes(content)
        with pytest.raises(InputError, match="a.wav: is not a WAV file"):
            recognise(HOME, file)


@pytest.mark.parametrize("length", [10, 32000])
def test_silence_is_no_sentence(length, tmp_path, capsys):
    soundfile.write(tmp_path / "a.wav", numpy.zeros(length), 16000)
    assert main(["recognise", str(HOME), str(tmp_path / "a.wav")]) == 1
    assert "no sentence of the grammar was heard" in capsys.readouterr().err


@pytest.fixture
def callees(tmp_path):
    return gf_grammar(
        tmp_path,
        "cat S ; N ; fun Call : N -> S ; Mary, Zorblat : N ;",
        'lin Call n = {s = "Call" ++ n.s ++ "!"} ; Mary = {s = "Mary"} ; Zorblat = {s = "Zorblat"} ;',
    )


def test_a_word_that_the_dictionary_lacks_is_guessed_in_lines_that_a_dictionary_takes(callees, tmp_path):
    speech, dictionary = speak("call zorblat", tmp_path / "a.wav"), tmp_path / "more.dict"
    guessed = recognise(callees, speech)
    assert (guessed.missing_words, guessed.guesses) == (("zorblat",), {"zorblat": "Z AO R B L AE T"})
    assert str(guessed.trees[0]) == "Call Zorblat"
    dictionary.write_text(guessed.warnings[0].partition("\n")[2].replace("zorblat Z AO", "Zorblat Z AO1"))
    found = recognise(callees, speech, dictionary=dictionary)
    assert (found.sentence, found.guesses, found.warnings) == ("call zorblat", {}, ())
    dictionary.write_text("\nzorblat Z OOR\n")
    with pytest.raises(InputError, match="more.dict:2: a word must be followed by its phones"):
        recognise(callees, speech, dictionary=dictionary)


def test_what_can_be_guessed(tmp_path, monkeypatch):
    dictionary = {"cafe": ("K AH F EY",)}
    lexicon = Pronouncer(dictionary).lexicon(["cafe", "Café", "-h", "button", "%", "привет", "?"])
    assert lexicon.guesses == {
        "Café": "K AH F EY",
        "-h": "EY CH",
        "button": "B AH T AH N",
        "%": "P ER S EH N T",
    }
    assert "can be recognised: привет ?;" in lexicon.warnings()[1]
    monkeypatch.setenv("PATH", str(tmp_path))
    [warning] = Pronouncer(dictionary).lexicon(["button"]).warnings()
    assert "can be recognised: button;" in warning and "install flite" in warning


def test_a_word_with_hyphens_is_said_as_its_parts(tmp_path):
    grammar = gf_grammar(tmp_path, "cat S ; fun A : S ;", 'lin A = {s = "ninety-two" | "ninety-" | "ten"} ;')
    found = recognise(grammar, speak("ninety two", tmp_path / "a.wav"))
    assert (found.sentence, found.missing_words) == ("ninety-two", ("ninety-",))


def test_a_number_is_heard_in_numerals_where_the_dictionary_has_them(tmp_path):
    grammar = gf_grammar(tmp_path, "cat S ; fun Dial : Int -> S ;", 'lin Dial n = {s = "dial" ++ n.s} ;')
    (tmp_path / "digits").write_text("7 S EH V AH N\n2 T UW\n")
    found = recognise(grammar, speak("dial seven two", tmp_path / "a.wav"), dictionary=tmp_path / "digits")
    assert found.trees == (Tree("Dial", (72,)),) and found.sentence == "dial 7 2"


def test_a_string_is_one_of_the_literals(tmp_path):
    grammar = gf_grammar(tmp_path, "cat S ; fun Call : String -> S ;", 'lin Call n = {s = "call" ++ n.s} ;')
    found = recognise(grammar, speak("call mary smith", tmp_path / "a.wav"), literals=["John", "Mary Smith"])
    assert found.trees == (Tree("Call", ("Mary Smith",)),)


def test_a_grammar_in_another_script_is_refused_with_its_words(command, tmp_path):
    grammar = gf_grammar(tmp_path, "cat S ; fun A : S ;", 'lin A = {s = "привет"} ;')
    with pytest.raises(InputError, match="every sentence has a word .* lacks: .*привет"):
        recognise(grammar, command)
    [row] = compare(grammar, methods="hybrid", recognise=True).rows
    assert (row.status, row.coverage, row.word_error_rate) == ("error", 1, None)
    assert "привет" in row.missing_words


def test_compare_reports_missing_words_and_says_that_the_speech_is_synthetic(callees):
    result = compare(callees, methods="hybrid", recognise=True, network="jsgf", snr=40, count=5)
    [row] = result.as_json()
    assert (row["missing_words"], row["utterances"], row["word_error_rate"]) == (["zorblat"], 2, 0)
    assert row["word_error_interval"][1] > 0.5
    assert row["guesses"] == {"zorblat": "Z AO R B L AE T"} and "\nzorblat Z AO" in result.warnings[0]
    assert (row["strictness"], row["refusal_rate"]) == (0, None)
    assert row["speech"].startswith("synthetic") and "synthetic" in result.as_html()
    assert {"flite", "pocketsphinx"} <= set(row["versions"])


def test_rows_with_one_language_hear_the_same_in_noise():
    mg, hybrid = compare(DEER, methods=["mg", "hybrid"], recognise=True, utterances=8, snr=3, count=20).rows
    assert mg.word_error_interval[0] <= mg.word_error_rate <= mg.word_error_interval[1]
    assert mg.word_error_rate == hybrid.word_error_rate > 0
    assert (mg.word_error_difference, hybrid.word_error_difference_interval) == (None, (0, 0))
    assert hybrid.sentence_error_difference == 0
    assert mg.real_time_factor == hybrid.real_time_factor > 0


def test_the_usual_noise_tells_kk_from_the_hybrid():
    kk, hybrid = compare(DEER, methods=["kk", "hybrid"], recognise=True, utterances=40, count=60).rows
    assert hybrid.sentence_error_difference == pytest.approx(
        hybrid.sentence_error_rate - kk.sentence_error_rate
    )
    assert hybrid.sentence_error_difference < 0


def test_a_transcript_needs_words(command, tmp_path):
    shutil.copy(command, tmp_path / "a.wav")
    (tmp_path / "a.txt").write_text("...")
    with pytest.raises(InputError, match="a.wav: has no transcript"):
        compare(HOME, audio=tmp_path)


def test_a_long_list_of_missing_words_is_cut_and_says_so():
    [warning] = Lexicon({}, (*map(str, range(150)), "zorblat"), {}).warnings()
    assert "recognised: zorblat 0 1 10 " in warning and "and 51 more" in warning


def test_an_m_grammar_is_refused(command):
    with pytest.raises(InputError, match="recognise needs a GF concrete syntax or a Regulus grammar"):
        recognise(EXAMPLES / "mgrammar" / "English.mg", command)


def test_noise_follows_the_seed_and_the_ratio():
    def sound(snr, seed):
        return numpy.frombuffer(synthesis.synthesise(["hello there"], ["slt"], snr, seed)[0], numpy.int16) / 1

    assert (sound(10, 1) == sound(10, 1)).all() and (sound(10, 1) != sound(10, 2)).any()
    clean = sound(100, 1)
    assert clean[4000:-4000].std() / (sound(20, 1) - clean).std() == pytest.approx(10, rel=0.03)


def test_recordings_are_marked_against_their_transcripts(command, tmp_path):
    for name in ("right", "synonym", "wrong", "outside"):
        shutil.copy(command, tmp_path / f"{name}.wav")
    (tmp_path / "right.txt").write_text("Switch on the light in the kitchen.\n")
    with pytest.raises(InputError, match="outside.wav: has no transcript"):
        compare(HOME, audio=tmp_path)
    (tmp_path / "transcripts.txt").write_text(
        "synonym turn on the light in the kitchen\n"
        "wrong switch on the light in the hall\n"
        "outside switch on the blorf in the kitchen\n"
    )
    result = compare(HOME, methods="hybrid", audio=tmp_path, count=5)
    [row] = result.rows
    assert (row.word_error_rate, row.sentence_error_rate, row.wrong_tree_rate) == (3 / 28, 3 / 4, 1 / 3)
    assert (row.coverage, row.missing_words) == (3 / 4, ("blorf",))
    assert "synthetic" not in row.speech and "1 of the 4 transcripts" in result.warnings[0]


def test_compare_refuses_only_when_asked(tmp_path):
    speak("switch on the television", tmp_path / "a.wav")
    (tmp_path / "a.txt").write_text("switch on the television")
    result = compare(HOME, methods="hybrid", audio=tmp_path, count=5, strictness=0.4)
    assert (result.rows[0].word_error_rate, result.rows[0].refusal_rate) == (1, 1)
    assert "The strictness is 0.4" in result.as_html()


def test_what_is_not_installed_is_named(command, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SetupError, match="needs flite"):
        compare(HOME, recognise=True)
    monkeypatch.setitem(sys.modules, "pocketsphinx", None)
    with pytest.raises(SetupError, match=r"gf2regulus\[speech\]"):
        recognise(HOME, command)
