"""GBNF that llama.cpp can afford and llguidance can take, and a `String` as any word."""

from itertools import product

import pytest

import consumers
import gf2regulus
from cfgs import cfg, language, random_cfg, readings
from common import gf_grammar
from gf2regulus.compilation.automata import deterministic
from gf2regulus.compilation.formats import gbnf, lark, llguidance
from gf2regulus.compilation.pipeline import run_passes
from gf2regulus.compilation.policy import passes_for
from gf2regulus.compilation.transforms.recursion import self_embedding
from gf2regulus.compilation.transforms.regular import rewrite_exactly
from gf2regulus.grammars.core import Mark

NAMES = ["".join(letters) for letters in product("bdfgklmnpr", "aeiou", "bdfgklmnpr", "aeiou")]


def spelled(grammar, to="gbnf"):
    return run_passes(grammar, passes_for(to, is_gf=False))[0]


def loaders(to, text):
    return [consumers.load_llguidance(text, to), *([consumers.load_lark(text)] if to == "lark" else [])]


def test_operators_need_few_stacks_at_any_length(tmp_path):
    file = gf_grammar(
        tmp_path,
        "cat S ; fun Plus, Times : S -> S -> S ; One, Two : S ;",
        """lin Plus a b = {s = a.s ++ "plus" ++ b.s} ; Times a b = {s = a.s ++ "times" ++ b.s} ;
           One = {s = "one"} ; Two = {s = "two"} ;""",
    )
    result = gf2regulus.compile(file, "gbnf")
    assert max(consumers.llama_stacks(result.text, "one" + " plus two times one" * 50)) <= 5
    assert result.notices == ()


def test_the_exact_rewriting_keeps_the_language():
    changed = 0
    for seed in range(300):
        grammar = random_cfg(seed)
        if (rewritten := rewrite_exactly(grammar)) is not grammar:
            changed += 1
            assert language(rewritten, 5) == language(grammar, 5), seed
    assert changed > 10


def test_recursion_through_other_categories_is_rewritten_but_brackets_stay():
    assert not self_embedding(rewrite_exactly(cfg("S -> Pl go; Pl -> N and N | we; N -> Pl | it | not N")))
    brackets = cfg("S -> ( S ) | S + S | x")
    assert rewrite_exactly(brackets) is brackets


@pytest.mark.parametrize(
    "rules",
    [
        "S -> call N | ( S ); N -> " + " | ".join(NAMES),
        "S -> call N; N -> " + " | ".join(f"{name} {name[::-1]}" for name in NAMES[::5]),
    ],
    ids=["words", "phrases"],
)
def test_many_names_share_their_first_characters(rules):
    text, warnings = gbnf.written(spelled(cfg(rules)))
    sentence = "call baba" if "(" in rules else "call baba abab"
    assert max(consumers.llama_stacks(text, sentence)[: len("call ")]) == 10
    accepts = consumers.load_llguidance(text)
    assert accepts(sentence) and not accepts(sentence[:-1]) and not warnings


@pytest.mark.parametrize("widest", [0, 12])
def test_an_automaton_with_tries_has_the_language_in_llguidance(widest, monkeypatch):
    monkeypatch.setattr(gbnf, "_MOST_PLAIN", 0)
    monkeypatch.setattr(gbnf, "_FEWEST_SHARING", 2)
    monkeypatch.setattr(deterministic, "_WIDEST", widest)
    texts = ["".join(letters) for length in range(6) for letters in product("ab ", repeat=length)]
    for seed in range(30):
        terminals = ("a", "ab", "aba", "b", "bb", *[Mark.BIND] * (seed % 2))
        result = spelled(rewrite_exactly(random_cfg(seed, terminals)))
        expected = {"".join(parts) for parts in readings(result, 5)} & set(texts)
        text = gbnf.written(result)[0]
        assert set(filter(consumers.load_llguidance(text), texts)) == expected, text


def test_nil_lets_nothing_through():
    text = gbnf.written(spelled(cfg("S -> N is | N was N; N -> wine | wine bar")))[0]
    assert " nil\n" in text
    matcher = consumers.llguidance_matcher(text)
    assert matcher.consume_tokens(list(b"wine bar"))
    assert [byte for byte, bias in enumerate(matcher.compute_logit_bias()[:257]) if bias] == [ord(" ")]


def test_a_long_list_of_words_is_one_terminal_of_lark():
    text, warnings = lark.written(spelled(cfg("S -> N go | call N; N -> " + " | ".join(NAMES)), "lark"))
    assert not warnings
    for accepts in loaders("lark", text):
        assert accepts("call ruru") and accepts("baba go") and not accepts("call rur")


def test_too_many_alternatives_for_llguidance_give_a_warning():
    text, warnings = lark.written(spelled(cfg("S -> " + " | ".join(f"{n} go" for n in NAMES)), "lark"))
    assert "too large for llguidance: about 2,500 alternatives" in warnings[0]
    with pytest.raises(AssertionError):
        assert consumers.load_llguidance(text, "lark")("baba go")


@pytest.mark.parametrize("to", ["gbnf", "lark"])
def test_too_many_symbols_for_llguidance_give_a_warning(to, tmp_path, monkeypatch):
    file = gf_grammar(tmp_path, "cat S ; fun Go : S ;", 'lin Go = {s = "go" ++ "on" ++ "now"} ;')
    assert gf2regulus.compile(file, to).warnings == ()
    monkeypatch.setattr(llguidance, "_MOST_SYMBOLS", 2)
    assert "too large for llguidance: it has about 3 symbols" in gf2regulus.compile(file, to).warnings[0]


@pytest.mark.parametrize("to", ["gbnf", "lark"])
@pytest.mark.parametrize(
    "lin, good, bad, loose",
    [
        (
            '"call" ++ x.s ++ "now"',
            ["call Åsa now", "call homer now", "call 😀 now"],
            ["call a b now"],
            False,
        ),
        ('x.s ++ "calls"', ["call calls", "caller calls", "7 calls"], [" calls", "a\tb calls"], False),
        ('"call" ++ x.s ++ BIND ++ "\'s"', ["call o'shea's", "call homer's"], ["call al", "call 's"], False),
        ('pre {"a" | "e" => "an" ; _ => "a"} ++ x.s', ["an egg", "an e", "a pear"], ["an pear", "a "], True),
    ],
)
def test_a_string_is_any_one_word(to, lin, good, bad, loose, tmp_path):
    concrete = f'lin Call x = {{s = {lin}}} ; Home = {{s = "call" ++ "home"}} ;'
    grammar = gf2regulus.load(gf_grammar(tmp_path, "cat S ; fun Call : String -> S ; Home : S ;", concrete))
    result = gf2regulus.compile(grammar, to)
    assert result.warnings == () and bool(result.notices) == loose
    for accepts in loaders(to, result.text):
        assert list(filter(accepts, ["call home", *good, *bad])) == ["call home", *good]
    assert not consumers.load(to, gf2regulus.compile(grammar, to, literals=["Bo"]).text)(good[0])
