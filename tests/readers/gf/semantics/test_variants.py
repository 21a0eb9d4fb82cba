"""Which variants are chosen together. The expected sets are those of GF 3.12."""

import pytest

from gf2regulus.grammars import core

ABSTRACT = """cat S ; N ; T ; K ;
fun F : S ; Pair : N -> S ; Cells : T -> S ; Noun : N ; Table : T ; Of : K -> T ; One, Two : K ;"""
COMMON = """
param P = X | Y ;
lincat N = {a, b : Str} ; T = {s : P => Str ; unread : P => Str} ; K = {p : P} ;
oper
  twice : Str -> Str = \\x -> x ++ x ;
  field : {s : Str} -> Str = \\r -> r.s ++ r.s ;
  both : Str -> {a, b : Str} = \\x -> {a = x ; b = x} ;
  join : Str -> Str -> Str = \\x,y -> x + y ;
  name : P => Str = table {X => "a" ; Y => "b"} ;
  either : P => Str = table {X => "a" | "b" ; Y => "c"} ;
  cells : (P => Str) -> {s, unread : P => Str} = \\t -> {s = t ; unread = \\\\_ => []} ;
lin
  Pair n = {s = n.a ++ n.b} ; Cells t = {s = t.s ! X ++ t.s ! Y} ; One = {p = X} ; Two = {p = Y} ;
"""
TOGETHER = ["a a", "b b"]
APART = ["a a", "a b", "b a", "b b"]


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ('twice ("a" | "b")', TOGETHER),
        ('twice ([] ++ ("a" | "b"))', TOGETHER),
        ('twice ("x" + ("a" | "b"))', ["xa xa", "xb xb"]),
        ('twice ("x" ++ ("a" | "b"))', ["x a x a", "x a x b", "x b x a", "x b x b"]),
        ('twice (variants {"a" ; "b" ; "c"})', ["a a", "b b", "c c"]),
        ('twice ("a" | "b" | "c")', ["a a", "b b", "b c", "c b", "c c"]),
        (
            'twice (join ("a" | "b") ("" | "x"))',
            sorted(f"{w}{x} {w}{y}" for w in "ab" for x in ("", "x") for y in ("", "x")),
        ),
        ('let x = "a" | "b" in x ++ x', APART),
        ('field {s = "a" | "b"}', APART),
        ('let r = both "a" | both "b" in r.a ++ r.b', APART),
        ('case "a" | "b" of {x => x ++ x}', TOGETHER),
        ("case <X | Y, X> of {<x, _> => name ! x ++ name ! x}", TOGETHER),
        ('pre {"a" => "an" | "en" ; _ => "a"} ++ "apple"', ["an apple", "en apple"]),
        ('variants {"a" ; variants {}}', ["a"]),
        ("twice (variants {})", []),
        ('table P {_ => "a"} ! variants {}', []),
    ],
)
def test_within_a_string(load, said, expression, expected):
    assert said(load(ABSTRACT, f"{COMMON} F = {{s = {expression}}} ;"), "F") == expected


@pytest.mark.parametrize(
    ("record", "expected"),
    [
        ('both "a" | both "b"', TOGETHER),
        ('both ("a" | "b")', TOGETHER),
        ('lin N ({a = "a" ; b = "a"} | {a = "b" ; b = "b"})', TOGETHER),
        ('lin N (both "a" | both "b")', APART),
        ('(both "a" | both "b") ** {c = "c"}', APART),
        ('{a, b = "a" | "b"}', APART),
    ],
)
def test_between_fields(load, said, record, expected):
    assert said(load(ABSTRACT, f"{COMMON} Noun = {record} ;"), "Pair Noun") == expected


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ('cells (\\\\_ => "a" | "b")', APART),
        ('cells ((\\\\_ => "a") | (\\\\_ => "b"))', TOGETHER),
        ("cells (\\\\p => twice (either ! p))", ["a a c c", "b b c c"]),
        ('{s = name ; unread = table {X => "x" ; Y => variants {}}}', []),
        ('cells name | {s = \\\\_ => "c" ; unread = \\\\_ => variants {}}', ["a b"]),
    ],
)
def test_between_cells(load, said, table, expected):
    assert said(load(ABSTRACT, f"{COMMON} Table = {table} ;"), "Cells Table") == expected


def test_an_empty_cell_denies_only_the_arguments_that_reach_it(load, said):
    lin = "Of k = {s = name ; unread = \\\\p => case <p, k.p> of {<Y, Y> => variants {} ; _ => []}} ;"
    grammar = load(ABSTRACT, COMMON + lin)
    assert (said(grammar, "Cells (Of One)"), said(grammar, "Cells (Of Two)")) == (["a b"], [])
    assert grammar.lincats["T"] == core.RecordType((("s", grammar.lincats["T"].fields[0][1]),))


def test_a_table_is_written_out_only_where_it_has_variants(load):
    concrete = """param Digit = D0 | D1 | D2 | D3 | D4 ; Form = Plain Digit Digit Digit Digit | Free Digit ;
    lincat S = {s : Form => Str} ; lin F = {s = table {Plain _ _ _ _ => "a" ; Free _ => "b" | "c"}} ;"""
    ((_, table),) = load("cat S ; fun F : S ;", concrete).functions[0].lin.fields
    (_, plain), (_, free) = table.body.rows
    assert plain.text == "a"
    assert len({body.choice for _, body in free.rows}) == 5
