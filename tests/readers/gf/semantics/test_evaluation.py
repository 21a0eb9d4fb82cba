"""Expressions without arguments, and their strings.

They are those of GF 3.12, except that it refuses a few, such as variables on both sides of a `|`.
"""

import pytest

from gf2regulus.readers.gf import load_grammar

OPERS = """
param Number = Sg | Pl ; Person = P1 | P2 | P3 ; Agr = Ag Number Person | Other Number ;
oper
  yes : PBool -> Str = \\b -> case b of {PTrue => "yes" ; PFalse => "no"} ;
  number : Number => Str = table {Sg => "sg" ; Pl => "pl"} ;
  vowel : pattern Str = #("a" | "e" | "i") ;
  alias : pattern Str = vowel ;
  vowels : Strs = strs {"a" ; "e"} ;
  singular : pattern Agr = #(Ag Sg _ | Other Sg) ;
  choose : (A : Type) -> PBool -> A -> A -> A = \\_,b,x,y -> case b of {PTrue => x ; _ => y} ;
  Pair : Type -> Type = \\A -> {a, b : A} ;
  swap : (A : Type) -> Pair A -> Pair A = \\_,p -> {a = p.b ; b = p.a} ;
  constant : (P : PType) -> Str -> P => Str = \\_,s -> \\\\_ => s ;
  first : {a : Str} -> Str = \\r -> r.a ;
  narrow : {a, b : Str} -> {a : Str} = \\r -> r ;
  compose : (Str -> Str) -> (Str -> Str) -> Str -> Str = \\f,g,x -> f (g x) ;
  join : Str -> Str -> Str = \\x,y -> x + y ;
  article : Str = pre {"a" ; "an" / vowels} ;
"""


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ('" a  b" ++ [] ++ ["c d"]', "a b c d"),
        ('"a b" + "c d"', "a bc d"),
        ('("a" ++ BIND ++ "b") + "c"', "a &+ bc"),
        ('"&|" ++ "a" ++ "&+" ++ "b"', "&| a &+ b"),
        ('take 2 "abcd" ++ drop 3 "abcd" ++ tk 1 "abcd" ++ dp 2 "abcd" ++ dp 9 "z"', "ab d abc cd z"),
        ('take 2 "a b" + "c"', "ac"),
        ('toUpper "straße" ++ toLower "ÅB"', "STRAßE åb"),
        ('yes (eqStr "a b" ("a" ++ "b")) ++ yes (occur "ac" "abc") ++ yes (occurs "xc" "abc")', "yes no yes"),
        ('yes (isUpper "AB") ++ yes (lessInt (length "abc") (plus 1 2)) ++ yes (eqInt 2 2)', "yes no yes"),
        ('case "abab" of {x + "b" + y => x ++ "-" ++ y ; _ => "none"}', "a - ab"),
        ('case "abab" of {x + y@(? + "b") => y ++ x ; _ => "none"}', "ab ab"),
        ('case "aab" of {"a"* + x@? => x ; _ => "none"}', "b"),
        ('case "by" of {x@(-#vowel) + "y" => x + "ies" ; _ => "none"}', "bies"),
        ('case "xe" of {_ + #alias => "vowel" ; _ => "none"}', "vowel"),
        ('case "c" of {["abc"] => "one" ; _ => "none"}', "one"),
        ('case "ab" of {(x + "c") | ("a" + x) => x ; _ => "none"}', "b"),
        ('case "a" ++ "b" of {x + " " + y => y ++ x ; _ => "none"}', "b a"),
        ('case <"ab", Pl> of {<_, Sg> => "sg" ; <x + "b", _> => x ; _ => "none"}', "a"),
        ('case <"a b", Pl> of {<_ + "b", _> => "seen" ; _ => "unseen"}', "unseen"),
        ('case <BIND ++ "a", Pl> of {<"", _> => "empty" ; _ => "other"}', "other"),
        ('case <nonExist : Str> of {"" => "empty" ; _ => "other"}', "other"),
        ('case length "abc" of {2 => "two" ; 3 => "three" ; _ => "many"}', "three"),
        ("case Other Pl of {Ag n _ | Other n => number ! n}", "pl"),
        ('case Other Sg of {#singular => "one" ; _ => "many"}', "one"),
        ('case Ag Sg P2 of {Ag _ (-P2) => "no" ; a@(Ag _ _) => "yes" ; _ => "no"}', "yes"),
        ('table Agr ["a" ; "b" ; "c" ; "d" ; "e" ; "f" ; "g" ; "h"] ! Ag Pl P1', "d"),
        ('table {s : Number ; n : Number} ["a" ; "b" ; "c" ; "d"] ! {s = Sg ; n = Pl}', "c"),
        ('table (Ints 2) ["a" ; "b" ; "c"] ! 2', "c"),
        ('choose Str PFalse "a" "b"', "b"),
        ('(swap Str {a = "a" ; b = "b"}).a ++ constant Number "c" ! Pl', "b c"),
        ('first {a = "a" ; b = Sg}', "a"),
        ('({a = "a" ; b = "b"} ** {a = "c"}).a', "c"),
        ('({b = "kept"} ** narrow {a = "a" ; b = "hidden"}).b', "kept"),
        ('compose (join "a") (\\x -> x + x) "b"', "abb"),
        ('let x = "a" ; x = x + "b" in x ++ (y where {y = "c"})', "ab c"),
        ('let unused : Str = error "no" in "a"', "a"),
        ('article ++ "egg" ++ article ++ "nut" ++ article', "an egg a nut a"),
        ('pre {#vowel => "an" ; _ => "a"} ++ "ink"', "an ink"),
        ('"x" + article ++ "egg" ++ article + "egg"', "xan egg anegg"),
        ('Predef_nonExist + "a" | "b"', "b"),
    ],
)
def test_value(value, expression, expected):
    assert value(expression, OPERS) == [expected]


OVERLOADS = """
param Number = Sg | Pl ;
oper
  N : Type = {s : Str ; lock_N : {}} ; A : Type = {s : Str ; lock_A : {}} ;
  n : N = lin N {s = "n"} ; a : A = lin A {s = "a"} ;
  f = overload {
    f : N -> Str = \\_ -> "noun" ;
    f : A -> Str = \\_ -> "adjective" ;
    f : Str -> Str = \\x -> "noun" ++ x ;
    f : Str -> Str -> Str = \\_,_ -> "two" ;
    f : Number -> Str = \\_ -> "string" ;
    f : Number -> Number = \\_ -> Pl ;
  } ;
  apply : (Str -> Str) -> Str = \\g -> g "x" ;
"""


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("f n ++ f a", "noun adjective"),
        ('f {s = "unlocked"}', "noun"),
        ('f (lin A {s = "a"})', "adjective"),
        ('let x = f "x" in x', "noun x"),
        ('apply (f "x")', "two"),
        ("apply f", "noun x"),
        ('f Sg ++ table {Sg => "sg" ; Pl => "pl"} ! <f Sg : Number>', "string pl"),
    ],
)
def test_overloading(value, expression, expected):
    assert value(expression, OVERLOADS) == [expected]


def test_a_concrete_syntax_serves_as_a_resource(tmp_path, load, said):
    modules = {
        "L": "abstract L = { cat N ; A ; fun Cat : N ; Big : A ; Mod : A -> N -> N ; }",
        "LEng": """concrete LEng of L = {
            lin Cat = {s = "cat"} ; Big = {s = "big"} ; Mod a n = {s = a.s ++ n.s} ; }""",
        "R": """resource R = open LEng in {
            oper f = overload { f : A -> Str = \\_ -> "a" ; f : N -> Str = \\n -> n.s } ; }""",
        "M": "concrete M of G = open LEng, R in { lin F = {s = f Big ++ f (Mod Big Cat)} ; }",
    }
    load("cat S ; fun F : S ;", "", **modules)
    assert said(load_grammar(str(tmp_path / "M.gf"), None, [], False), "F") == ["a big cat"]


def test_nested_negations_of_records_do_not_multiply(load, said):
    pattern = "<_, B3> | <A2 | A2, B3 | B1 | B3>"
    grammar = load(
        "cat S ; A ; B ; fun F : A -> B -> S ; a1, a2 : A ; b1, b2, b3 : B ;",
        f"""param P = A1 | A2 ; Q = B1 | B2 | B3 ; lincat A = {{p : P}} ; B = {{q : Q}} ;
        lin a1 = {{p = A1}} ; a2 = {{p = A2}} ; b1 = {{q = B1}} ; b2 = {{q = B2}} ; b3 = {{q = B3}} ;
        F a b = {{s = case <a.p, b.q> of {{-(-({pattern})) => "in" ; _ => "out"}}}} ;""",
    )
    found = [said(grammar, f"F a{a} b{b}")[0] for a in (1, 2) for b in (1, 2, 3)]
    assert found == ["out", "out", "in", "in", "out", "in"]
