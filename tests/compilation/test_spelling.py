"""Spelling across rules gives what spelling each whole sentence would."""

import pytest

from cfgs import cfg, derived, language, random_cfg, readings, sentences
from gf2regulus.compilation.spelling import glue as gluing
from gf2regulus.compilation.spelling.capitals import apply_capitals
from gf2regulus.compilation.spelling.glue import glue
from gf2regulus.compilation.spelling.pre import relax_pre, resolve_pre
from gf2regulus.compilation.spelling.spacing import write_spaces
from gf2regulus.compilation.spelling.tokens import spell_words
from gf2regulus.compilation.spelling.unspoken import drop_unspoken_pre
from gf2regulus.compilation.transforms import building
from gf2regulus.grammars.cfg import Cfg, Production
from gf2regulus.grammars.core import Mark
from gf2regulus.grammars.orthography import resolved
from gf2regulus.grammars.regulus import Pre
from gf2regulus.support.graphs import cycles

ARTICLE = Pre(("a",), ((("a", "e"), ("an",)),))
ELIDED = Pre(("le",), ((("e",), ("l'", Mark.BIND)), (("p",), (Mark.NON_EXIST,))))
COMMA = Pre((), (((",",), ()), (("",), (Mark.SOFT_BIND, ","))))
SYMBOLS = {"+": Mark.BIND, "~": Mark.SOFT_BIND, "^": Mark.CAPIT, "^^": Mark.ALL_CAPIT}
SYMBOLS |= {"art": ARTICLE, "le": ELIDED, "comma": COMMA}


def grammar_of(text):
    return cfg(text, **SYMBOLS)


def chosen(symbols, raw=False):
    found = resolved(symbols, raw=raw)
    return None if found is None else tuple(found)


def text_of(symbols, binds=(Mark.BIND, Mark.SOFT_BIND)):
    text, space = "", ""
    for symbol in symbols:
        if isinstance(symbol, str):
            text, space = text + space + symbol, " "
        elif symbol in binds:
            space = ""
    return text


def finite(terminals, meant=False):
    """Random grammars without recursion, each with all its sentences."""
    for seed in range(1500):
        grammar = random_cfg(seed, terminals, meant)
        if len(grammar.graph()) > 1 and not cycles(grammar.graph()):
            yield grammar, language(grammar, 1000)


def test_pre_is_what_the_lineariser_chooses_in_each_sentence():
    for grammar, unspelled in finite(["egg", "pie", ",", ARTICLE, ELIDED, COMMA, Mark.SOFT_BIND]):
        assert language(resolve_pre(grammar), 1000) == set(map(chosen, unspelled)) - {None}, grammar


def test_pre_before_a_mark_keeps_the_papers_form_and_the_shells():
    for grammar, unspelled in finite(["egg", "pie", ARTICLE, ELIDED, Mark.BIND, Mark.CAPIT]):
        result = resolve_pre(grammar)
        papers, shells = ({chosen(sentence, raw) for sentence in unspelled} - {None} for raw in (False, True))
        found = language(result, 1000)
        assert found >= papers | shells
        assert found == papers or "GF's shell" in result.notices[0]


@pytest.mark.parametrize("large", [False, True])
def test_pre_in_recursive_grammars_keeps_the_meanings(large, monkeypatch):
    if large:
        monkeypatch.setattr(building, "_LARGE", 0)
    for seed in range(100):
        grammar = random_cfg(seed, ["egg", "pie", ARTICLE], meant=True)
        found = readings(resolve_pre(grammar), 4)
        assert set(found) == set(map(chosen, language(grammar, 4)))
        for sentence, meaning in found.items():
            assert chosen(derived(grammar, meaning)) == sentence


def test_an_apple_and_never_a_apple():
    grammar = grammar_of("S -> D N | art egg; D -> art; N -> M apple | M pie; M -> | big | early")
    exact = {"an apple", "a pie", "a big apple", "a big pie", "an early apple", "an early pie", "an egg"}
    assert sentences(resolve_pre(grammar), 3) == exact
    relaxed = resolve_pre(relax_pre(grammar))
    assert sentences(relaxed, 2) == {"an apple", "a apple", "a pie", "an pie", "an egg"}
    assert "--pre any" in relaxed.notices[0]


def test_a_long_rule_of_pres_does_not_explode():
    grammar = grammar_of("S -> " + "N comma " * 40 + "; N -> x | , | ")
    assert len(resolve_pre(grammar).productions) < 3000


def test_a_category_is_not_copied_for_tokens_that_it_cannot_begin_with():
    result = resolve_pre(grammar_of("S -> art N | N; N -> pie | big N"))
    assert result.productions == grammar_of("S -> a N | N; N -> pie | big N").productions


@pytest.mark.parametrize("glued", [False, True])
def test_dropping_an_unspoken_pre_changes_no_spoken_sentence(glued):
    def spoken(grammar):
        grammar = resolve_pre(grammar)
        return language(spell_words(glue(grammar) if glued else grammar, spoken=True), 1000)

    stayed = set()
    for grammar, _ in finite(["egg", "pie", ",", ARTICLE, COMMA, COMMA, Mark.BIND]):
        if any(COMMA in production.rhs for production in grammar.productions):
            result = drop_unspoken_pre(grammar, glued=glued)
            assert spoken(result) == spoken(grammar), grammar
            stayed.add(any(COMMA in production.rhs for production in result.productions))
    assert stayed == {False, True}


def test_an_unspoken_pre_stays_only_where_another_can_see_it():
    rules = "S -> art E N | S and S comma; E -> ; N -> comma egg | pie comma"
    result = drop_unspoken_pre(grammar_of(rules), glued=False)
    assert result == grammar_of("S -> art E N | S and S; E -> ; N -> comma egg | pie")


def test_capitals_reach_into_other_rules():
    grammar = grammar_of("S -> ^ E N | ^^ N + E key on | N ^ | ^^ N ~ x; N -> usb | the usb; E -> ")
    assert {text_of(sentence) for sentence in language(apply_capitals(grammar), 9)} == {
        *("Usb", "The usb", "USBKEY on", "THE usbkey on", "usb", "the usb", "USBX", "THE usbx")
    }


def test_spaces_are_exact():
    for grammar, unspelled in finite(["a", "b", Mark.BIND, Mark.SOFT_BIND, Mark.SOFT_SPACE]):
        assert set(map("".join, language(write_spaces(grammar), 1000))) == set(map(text_of, unspelled))


def test_finitely_many_bound_words_are_made_whole():
    for grammar, unspelled in finite(["a", "b", Mark.BIND, Mark.BIND], meant=True):
        result = glue(grammar)
        found = readings(result, 1000)
        assert set(map(" ".join, found)) == set(map(text_of, unspelled)), grammar
        assert not result.notices
        for sentence, meaning in found.items():
            assert text_of(derived(grammar, meaning)) == " ".join(sentence)


def test_gluing_any_grammar_loses_no_sentence_and_says_where_it_stops():
    stopped = 0
    for seed in range(80):
        grammar = random_cfg(seed, ["a", "b", Mark.BIND])
        result = glue(grammar, 20_000)
        found = sentences(result, 3) if len(result.productions) < 100 else None
        for sentence in language(grammar, 3) if found else ():
            if result.notices:
                assert text_of(sentence).replace(" ", "") in {text.replace(" ", "") for text in found}
            else:
                assert text_of(sentence) in found
        stopped += bool(result.notices)
    assert 5 < stopped < 60


def test_recursion_that_makes_finitely_many_words_is_glued():
    result = glue(resolve_pre(grammar_of("NP -> le N; N -> eau | vin | N de NP")))
    assert sentences(result, 3) == {"l'eau", "le vin", "l'eau de l'eau"}
    assert not result.notices


def test_endless_compounds_stay_apart_and_the_rest_is_glued():
    result = glue(grammar_of("S -> N | V Ending; N -> pie | N + N; V -> walk | talk; Ending -> + s | + ed"))
    assert sentences(result, 2) == {"pie", "pie pie", "walks", "walked", "talks", "talked"}
    assert result.notices == ("bound parts stay separate words in N, where they make infinitely many words",)


@pytest.mark.parametrize(("most", "limit"), [((100, 1), 10**6), (gluing.MAX_WORDS, 3000)])
def test_too_many_words_stay_apart(most, limit, monkeypatch):
    monkeypatch.setattr(gluing, "MAX_WORDS", most)
    digits = tuple(Production("D", (str(digit),)) for digit in range(10))
    result = glue(Cfg("S", grammar_of("S -> P + P; P -> D + D").productions + digits), limit)
    assert "12 34" in sentences(result, 2)
    assert "in S, where they make more than" in result.notices[0]


def test_a_piece_of_an_endless_word_takes_affixes_but_no_other_piece():
    rules = "S -> Number + Number | Number + th; Number -> D | D + Number; D -> " + " | ".join("0123456789")
    found = sentences(glue(grammar_of(rules)), 2)
    assert {"1 2", "4th", "1 4th"} <= found and "12" not in found
