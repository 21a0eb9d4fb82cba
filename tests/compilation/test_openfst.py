"""The acceptor and its symbols, as OpenFst's own tools read them."""

import shutil
import subprocess

import pytest

import consumers
import gf2regulus
from cfgs import cfg, random_cfg, sentences
from common import EXAMPLES
from gf2regulus import InputError
from gf2regulus.cli.main import main
from gf2regulus.compilation.automata.widening import WIDENED, affordable_automaton
from gf2regulus.compilation.formats import openfst
from gf2regulus.compilation.pipeline import run_passes
from gf2regulus.compilation.policy import passes_for

HOME = str(EXAMPLES / "home" / "HomeEng.gf")


def test_fstcompile_takes_the_files_and_gives_the_same_costs(tmp_path):
    if not shutil.which("fstcompile"):
        pytest.skip("needs fstcompile, of Debian's libfst-tools")

    def shell(command):
        return subprocess.run(
            command, shell=True, cwd=tmp_path, check=True, capture_output=True, text=True
        ).stdout

    (tmp_path / "said").write_text("switch on the light\n")
    arguments = ["--corpus", str(tmp_path / "said"), "-o", str(tmp_path / "home.txt")]
    assert main(["compile", HOME, "--to", "openfst", *arguments]) == 0
    compiling = "fstcompile --acceptor --isymbols=home.syms"
    shell(f"{compiling} home.txt home.fst")
    info = dict(line.rsplit(None, 1) for line in shell("fstinfo home.fst").splitlines())
    assert (info["input deterministic"], info["input epsilons"], info["coaccessible"]) == ("y", "n", "y")
    cost_of = consumers.read_openfst((tmp_path / "home.txt").read_text())
    for sentence in ["switch on the light", "switch off the light", "switch the on"]:
        words = sentence.split()
        arcs = "".join(f"{n} {n + 1} {word}\n" for n, word in enumerate(words))
        (tmp_path / "one.txt").write_text(f"{arcs}{len(words)}\n")
        found = shell(
            f"{compiling} one.txt | fstintersect - home.fst | fstshortestdistance --reverse"
        ).split()
        assert (float(found[1]) if found else None) == pytest.approx(cost_of(sentence), abs=1e-3)
    assert cost_of("switch on the light") < cost_of("switch off the light")


def test_the_symbols_never_replace_another_file_of_the_run(tmp_path, capfd):
    command = ["compile", HOME, "--to", "openfst"]
    assert main([*command, "-o", str(tmp_path / "home.syms")]) == 2
    assert "named for two outputs" in capfd.readouterr().err and list(tmp_path.iterdir()) == []
    assert main(command) == 0
    assert "table of symbols is not written" in capfd.readouterr().err


@pytest.mark.parametrize("options", [{"regular": False}, {"left_recursion": "keep"}])
def test_the_passes_that_make_it_finite_cannot_be_switched_off(options):
    with pytest.raises(InputError, match="finite automaton"):
        gf2regulus.compile(HOME, "openfst", **options)


def widened(grammar):
    automaton, notices = affordable_automaton(grammar, effort=0)
    assert notices == (WIDENED,)
    return consumers.load_openfst(openfst.acceptor(automaton, automaton.even_weights()))


def test_past_the_effort_a_phrase_forgets_where_it_began():
    accepts = widened(cfg("S -> open N | close N now; N -> it | the door"))
    tried = ["open it", "close the door now", "open it now", "close it", "open now", "open the", "it"]
    assert list(filter(accepts, tried)) == tried[:4]


def test_widening_loses_no_sentence():
    for seed in range(40):
        grammar = random_cfg(seed)
        assert all(map(widened(run_passes(grammar, passes_for("openfst", False))[0]), sentences(grammar, 4)))


def test_the_empty_symbol_is_no_word():
    with pytest.raises(InputError, match="<eps>"):
        openfst.write(cfg("S -> go <eps>"), None)
