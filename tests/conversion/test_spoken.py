"""Spoken words are the same in `convert`, `compile` and `parse --spoken`."""

import json

import pytest

import gf2regulus
from common import gf_grammar


@pytest.fixture
def loaded(tmp_path):
    def load(abstract, concrete, say=None):
        if say:
            (tmp_path / "say.tsv").write_text(say, "utf-8")
        return gf2regulus.load(gf_grammar(tmp_path, abstract, concrete), say=say and tmp_path / "say.tsv")

    return load


def compiled_language(grammar, **options):
    made = json.loads(gf2regulus.compile(grammar, "json", **options).text)

    def phrases(symbols):
        if not symbols:
            return [[]]
        first, *rest = symbols
        bodies = [rule["rhs"] for rule in made["rules"] if rule["lhs"] == first.get("category")]
        starts = [[first["word"]]] if "word" in first else [p for body in bodies for p in phrases(body)]
        return [start + end for start in starts for end in phrases(rest)]

    return set(map(" ".join, phrases([{"category": made["start"]}])))


def trees(grammar, sentence, spoken=True):
    return [str(tree) for tree in gf2regulus.parse(grammar, sentence, spoken=spoken).trees]


@pytest.mark.parametrize(
    ("lin", "say", "said"),
    [
        ('"hello, world"', None, "hello world"),
        ('"wait; go (now)"', None, "wait go now"),
        ('"¿Qué? «ja» 好。"', None, "qué ja 好"),
        ('"six * two / 5 %"', None, "six * two / 5 %"),
        ('"at 9 a.m., Dr. Who"', None, "at 9 a.m. dr who"),
        ('"a" ++ BIND ++ "." ++ BIND ++ "m" ++ BIND ++ ".,"', None, "a.m."),
        ('"(" ++ BIND ++ "dogs" ++ BIND ++ "\'" ++ BIND ++ ")"', None, "dogs'"),
        ('"(usb," ++ BIND ++ "key)!"', None, "usb,key"),
        ('"six * two"', "*\tmultiplied By\n", "six multiplied by two"),
        ('"50" ++ BIND ++ "%" ++ BIND ++ "."', "%\tper cent\n", "50 per cent"),
        ('"um, go"', "um\t\n", "go"),
        ('CAPIT ++ "Dr., US us"', "dr.\tdoctor\nUS\tstates\n", "doctor states us"),
        ('pre {"8" => "an" ; _ => "a"} ++ "8"', "8\teight\nan\tone\n", "one eight"),
        ('"x" ++ pre {"y" => "," ; _ => []} ++ "y"', ",\tcomma\n", "x comma y"),
    ],
)
def test_every_command_says_the_same(loaded, language, lin, say, said):
    grammar = loaded("cat S ; fun F : S ;", f"lin F = {{s = {lin}}} ;", say)
    converted = gf2regulus.convert(grammar)
    assert converted.report.exact
    assert language(converted) == {said}
    assert compiled_language(grammar) == compiled_language(grammar, bind="glue") == {said}
    assert trees(grammar, said) == trees(grammar, gf2regulus.linearize(grammar, "F")[0]) == ["F"]


def test_gluing_drops_bound_punctuation_and_keeps_given_words_apart(loaded):
    grammar = loaded(
        "cat S ; N ; E ; fun F : N -> E -> S ; Cat, Kg : N ; Pl, Stop, Share : E ;",
        """lincat S, N, E = Str ; lin F n e = n ++ BIND ++ e ;
        Cat = "cat" ; Kg = "kg" ; Pl = "s" ; Stop = "!" ; Share = "%" ;""",
        "%\tpercent\nkg\tkilo\ncats\tnever\n",
    )
    said = {"cats", "cat", "cat percent", "kilo s", "kilo", "kilo percent"}
    assert compiled_language(grammar, bind="glue") == said
    assert all(trees(grammar, sentence) for sentence in said)


def test_written_words_take_no_notice_of_spoken_forms(loaded, language):
    grammar = loaded("cat S ; fun F : S ;", 'lin F = {s = "Hi, 5 %"} ;', "%\tpercent\n")
    assert language(gf2regulus.convert(grammar, words="written")) == {"Hi, 5 %"}
    assert trees(grammar, "Hi, 5 percent", spoken=False) == []
    assert "--say changes nothing" in gf2regulus.compile(grammar, "jsgf", words="written").warnings[-1]


def test_a_sign_an_apostrophe_and_given_words_must_be_said(loaded):
    grammar = loaded(
        "cat S ; fun Mul, Own, Pause : S ;",
        'lincat S = Str ; lin Mul = "a * b" ; Own = "dogs\' food" ; Pause = "x , y" ;',
        ",\tcomma\n",
    )
    assert trees(grammar, "a b") == trees(grammar, "dogs food") == trees(grammar, "x y") == []


def groups_in(warnings):
    return [warning.split(": ")[1].split(";")[0] for warning in warnings if "alike" in warning]


def alike(grammar, **options):
    return groups_in(gf2regulus.convert(grammar, **options).report.warnings)


@pytest.mark.parametrize(
    ("lins", "say", "groups"),
    [
        ('F n = n.s ! A ++ "?" ; G n = n.s ! A ++ "!" ; H n = n.s ! A', None, ["F = G = H"]),
        ('F n = n.s ! A ++ "?" ; G n = n.s ! B ++ "!" ; H n = "h"', None, []),
        ('F n = n.s ! A ++ "?" ; G n = n.s ! A ++ "!" ; H n = "h"', "?\teh\n", []),
        ('F n = "US" ; G n = "us" ; H n = "h"', None, ["F = G"]),
        ('F n = "us!" ; G n = "us!" ; H n = "h"', None, []),
        ('F n = "*" ; G n = "x" ; H n = "times"', "*\ttimes\n", ["F = H"]),
        (
            'F n = n.s ! A ++ ("?" | "eh" | "no") ++ ("a" | "b") ; G n = n.s ! A ++ "a" ; H n = "h"',
            None,
            ["F = G"],
        ),
    ],
)
def test_functions_that_sound_alike_are_named(loaded, lins, say, groups):
    grammar = loaded(
        "cat S ; N ; fun F, G, H : N -> S ; One : N ;",
        f"""param P = A | B ; lincat S = Str ; N = {{s : P => Str}} ;
        lin One = {{s = table {{A => "one" ; B => "ones"}}}} ; {lins} ;""",
        say,
    )
    assert alike(grammar) == groups
    assert alike(grammar, words="written") == []
    compiled = gf2regulus.compile(grammar, "jsgf")
    assert groups_in(compiled.warnings) == groups and not groups_in(compiled.notices)
    assert not groups_in(gf2regulus.compile(grammar, "jsgf", words="written").warnings)
    assert not gf2regulus.complete(grammar, "", spoken=True).warnings


def test_another_field_tells_functions_apart(loaded):
    grammar = loaded(
        "cat S ; V ; fun Do : V -> S ; On, Off, Loud : V ;",
        """lincat S = Str ; V = {s, p : Str} ; lin Do v = v.s ++ "it" ++ v.p ;
        On = {s = "turn" ; p = "on"} ; Off = {s = "Turn" ; p = "off"} ; Loud = {s = "turn" ; p = "on!"} ;""",
    )
    assert alike(grammar) == ["On = Loud"]


NUMBERS = (
    "cat S ; fun Set : Int -> S ; Dose : Float -> S ;",
    'lin Set n = {s = "to" ++ n.s} ; Dose x = {s = "add" ++ x.s} ;',
)


def test_numbers_have_the_signs_and_forms_of_gf(loaded):
    grammar = loaded(*NUMBERS)
    values = {"to -18": -18, "to 007": 7, "add 3": 3.0, "add -0.05": -0.05, "add 1E3": 1000.0}
    values |= {"add 1.5e-3": 0.0015, "add 1.5e+3": 1500.0, "add 2.0e120": 2e120}
    for sentence, value in values.items():
        (tree,) = gf2regulus.parse(grammar, sentence).trees
        assert repr(tree.arguments) == repr((value,))
    for sentence in ("to +18", "to - 18", "to --1", "to 1e3", "to 3.0", "add 3.", "add .5", "add 1e"):
        assert not gf2regulus.parse(grammar, sentence)


@pytest.mark.parametrize("text", ["1.0e-2", "0.1", "1234567.0", "1.2345678e7", "1.0e22", "0.0", "-2.5"])
def test_a_float_is_printed_as_by_gf(loaded, text):
    assert gf2regulus.linearize(loaded(*NUMBERS), f"Dose {text}") == [f"add {text}"]


def test_text_formats_have_the_sign(loaded):
    lark = pytest.importorskip("lark")
    parser = lark.Lark(gf2regulus.compile(loaded(*NUMBERS), "lark").text)
    for sentence in ("to -18", "add 3", "add -1.0e-2"):
        assert parser.parse(sentence)
    with pytest.raises(lark.LarkError):
        parser.parse("to - 18")


def test_a_sign_without_a_word_is_reported_and_never_guessed(loaded, reread):
    grammar = loaded(*NUMBERS)
    converted = gf2regulus.convert(grammar)
    assert [loss.function for loss in converted.report.losses] == ["Int", "Float"]
    assert any("minus sign" in notice for notice in gf2regulus.compile(grammar, "jsgf").notices)
    assert gf2regulus.parse(reread(converted), "to 1 8").sems == ("[value=[['Set',18]]]",)
    assert (trees(grammar, "to 1 8"), trees(grammar, "add 35")) == (["Set 18"], ["Dose 35.0"])


def test_a_sign_with_a_word_is_said(loaded, reread):
    grammar = loaded(*NUMBERS, "-\tminus\n.\tpoint\n1\tone\n")
    converted = gf2regulus.convert(grammar)
    assert not converted.report.losses and not converted.report.warnings
    assert "minus" in gf2regulus.compile(grammar, "jsgf").text
    for sentence, tree in (("to minus one 8", "Set -18"), ("add minus 0 point 0 one", "Dose -0.01")):
        assert trees(grammar, sentence) == trees(reread(converted), sentence, spoken=False) == [tree]
    assert trees(grammar, "add 3 5") == ["Dose 35.0"]
