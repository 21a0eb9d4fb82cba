"""Parsing with Regulus files."""

import json
import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from common import public, run
from gf2regulus import InputError, LimitError, load
from gf2regulus.api.parsing import accepts, parse
from gf2regulus.runtime.parsing import recogniser
from gf2regulus.runtime.parsing.skeleton import Usable
from gf2regulus.support import activity

HEAD = """
feature_value_space(number, [[sg, pl]]). feature(n, number).
category('.MAIN', [gsem]). top_level_category('.MAIN').
category(s, [sem]). category(np, [sem, n]). category(noun, [sem, n]). category(vp, [sem, n]).
'.MAIN':[gsem=[value=S]] --> s:[sem=S].
"""
AGREEMENT = """
s:[sem=concat(A, B)] --> np:[sem=A, n=N], vp:[sem=B, n=N].
np:[sem=A, n=sg] --> this, noun:[sem=A, n=sg].
np:[sem=A, n=pl] --> these, noun:[sem=A, n=pl].
np:[sem=[[and, A, B]], n=pl] --> np:[sem=A], and, np:[sem=B].
noun:[sem=[dog], n=sg] --> dog.  noun:[sem=[dog], n=pl] --> dogs.  noun:[sem=[deer]] --> deer.
vp:[sem=[run], n=sg] --> runs, ?fast.  vp:[sem=[run], n=pl] --> run.
"""


@pytest.fixture
def written(tmp_path):
    def write(rules):
        (tmp_path / "g.regulus").write_text(HEAD + rules)
        return tmp_path / "g.regulus"

    return write


def test_features_agree(written):
    grammar = load(written(AGREEMENT))
    assert parse(grammar, "these deer run").sems == ("[value=[deer,run]]",)
    assert accepts(grammar, "this deer runs fast") and not accepts(grammar, "these deer runs")
    assert accepts(grammar, "This Deer runs", spoken=True) and not accepts(grammar, "This Deer runs")


def test_left_recursion_gives_every_reading_up_to_the_limit(written):
    grammar = load(written(AGREEMENT))
    sentence = " and ".join(["this dog"] * 6) + " run"
    whole, cut = parse(grammar, sentence), parse(grammar, sentence, limit=5)
    assert (len(set(whole.sems)), whole.more) == (42, False)
    assert (cut.sems, cut.more) == (whole.sems[:5], True)


def test_cycles_and_empty_rules_end(written):
    grammar = load(
        written("""s:[sem=A] --> np:[sem=A].  np:[sem=A] --> vp:[sem=_], s:[sem=A], vp:[sem=_].
        vp:[sem=x] --> [].  vp:[sem=A] --> vp:[sem=A], vp:[sem=_].  np:[sem=one] --> a.
        s:[sem=none] --> [].""")
    )
    assert (parse(grammar, "a").sems, parse(grammar, "a").more) == (("[value=one]",), False)
    assert parse(grammar, "").sems == ("[value=none]",)


def test_a_cycle_that_adds_meaning_stops_at_the_limit(written):
    result = parse(written("s:[sem=add(A, 1)] --> s:[sem=A].  s:[sem=0] --> a."), "a", limit=3)
    assert (result.sems, result.more) == (("[value=0]", "[value=1]", "[value=2]"), True)


@pytest.mark.parametrize(
    ("sentence", "message"),
    [
        ("these dog run", 'at word 2, "dog"; expected "deer" or "dogs"'),
        ("this deer run", 'at word 3, "run"; expected "and" or "runs"'),
        ("this dog and this dog runs", 'at word 6, "runs"; expected "and" or "run"'),
        ("this dog runs away", 'at word 4, "away"; expected "fast" or the end of the sentence'),
        ("cats run", 'at word 1, "cats"; expected "these" or "this"'),
        ("this", 'at the end; expected "deer" or "dog"'),
        ("", 'at the end; expected "these" or "this"'),
    ],
)
def test_a_failure_says_where_and_what_could_stand_there(written, sentence, message):
    assert str(parse(written(AGREEMENT), sentence).failure) == f"parsing stopped {message}"


def test_a_long_list_of_words_is_cut(written):
    failure = parse(written("".join(f"s:[sem=x] --> w{n:03}.\n" for n in range(300))), "no").failure
    assert (failure.expected, failure.more) == (tuple(f"w{n:03}" for n in range(20)), True)


def test_limits_on_the_input(written):
    grammar = load(written(AGREEMENT))
    for sentence in ("dog " * 201, "d" * 4001):
        with pytest.raises(LimitError, match="longer than the limit"):
            parse(grammar, sentence)
    with pytest.raises(InputError, match="1 or more"):
        parse(grammar, "dog", limit=0)


def test_a_chart_that_grows_too_large_is_a_limit(written):
    grammar = load(written("s:[sem=x] --> s:[sem=_], s:[sem=_].  s:[sem=x] --> a."))
    with pytest.raises(LimitError, match="so ambiguous"):
        parse(grammar, "a " * 200)
    assert accepts(grammar, "a a")


def test_the_parser_works_again_after_a_time_limit(written):
    grammar = load(written("s:[sem=x] --> s:[sem=_], s:[sem=_], s:[sem=_].  s:[sem=x] --> a ; a, a."))
    assert accepts(grammar, "a")
    with pytest.raises(LimitError, match="time limit"), activity.watching(timeout=0.05):
        while True:
            parse(grammar, "a " * 200)
    assert parse(grammar, "a a a").sems == ("[value=x]",)


def test_threads_share_a_grammar_whose_parser_is_renewed(written, monkeypatch):
    monkeypatch.setattr(recogniser, "MAX_KEPT", 12)
    grammar = load(written(AGREEMENT))
    sentences = ["this dog runs", "these dogs run", "these dog run", "this deer and these deer run"] * 4
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda s: parse(grammar, s), sentences)) == [
            parse(grammar, s) for s in sentences
        ]


@pytest.mark.parametrize("engine", ["", "swipl"])
def test_the_command(written, engine):
    done = run(
        "parse", written(AGREEMENT), "--json", stdin="this dog runs\ndog\n", env={"GF2REGULUS_ENGINE": engine}
    )
    assert [json.loads(line) for line in done.stdout.splitlines()] == [
        {"sentence": "this dog runs", "trees": [], "sems": ["[value=[dog,run]]"]},
        {"sentence": "dog", "trees": [], "sems": [], "position": 0, "expected": ["these", "this"]}
        | {"beginnings": [], "any_word": False, "could_end": False, "exact": True},
    ]
    assert done.stderr == 'no parse for "dog": parsing stopped at word 1, "dog"; expected "these" or "this"\n'
    assert done.returncode == 1


def test_the_psa_grammar_parses_what_regulus_does():
    folder = public("nlu/ext/regulus/doc/ACL2003/Experiments")
    grammar = load(folder / "RegulusForIteration" / "psa_iteration.regulus")
    corpus = (folder / "corpora" / "psa_sents.pl").read_text("latin-1")
    sentences = {re.sub(r"['\\]'", "'", text) for text in re.findall(r"^sent\('?(.*?)'?\)\.", corpus, re.M)}
    assert (len(sentences), sum(accepts(grammar, sentence) for sentence in sorted(sentences))) == (817, 608)


def test_a_sentence_whose_values_clash_could_not_end(written):
    text = """category('.MAIN', [gsem]). top_level_category('.MAIN'). category(b, [sem]).
        '.MAIN':[gsem=[value=X]] --> b:[sem=X], b:[sem=X]. b:[sem=p] --> p. b:[sem=q] --> q."""
    found = json.loads(run("parse", "--json", written(text), "p q").stdout)
    assert (found["sems"], found["position"], found["could_end"]) == ([], 2, False)


def test_a_rule_is_usable_once_its_words_are_met_and_its_head_is_used():
    usable = Usable([("s", [1, "a"]), ("s", [2, "b"]), ("a", []), ("b", ["c"]), ("c", [])], ["s"])
    assert [sorted(usable.after(words)) for words in ([], [1], [1, 2], [2])] == [[], [0, 2], [1, 3, 4], []]
