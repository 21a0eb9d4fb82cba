"""One kind of split constituent in each grammar. The file must have GF's sentences, each with its trees."""

import re
from collections import defaultdict
from itertools import islice

import pytest

import gf2regulus
from common import case, gf_grammar
from gf2regulus.api.fallback import UNTIED
from gf2regulus.conversion import finishing
from gf2regulus.conversion.exactness import LOOSE, USED_TWICE

NOUNS = 'It = {s = "it"} ; Them = {s = "them"} ;'
GRAMMARS = {
    "verb and complement": (
        "cat S ; VP ; NP ; fun Do : VP -> S ; Stop : VP ; Buy, Eat, Wait : NP -> VP ; It, Them : NP ;",
        f"""lincat VP = {{v, c : Str}} ; lin Do vp = {{s = vp.v ++ "now" ++ vp.c}} ; {NOUNS}
        Stop = {{v = "stop" ; c = []}} ; Buy x = {{v = "buy" ; c = x.s}} ; Eat x = {{v = "eat" ; c = x.s}} ;
        Wait x = {{v = "wait" ; c = "for" ++ x.s}} ;""",
    ),
    "two prepositions": (
        "cat S ; V ; NP ; fun Do : V -> NP -> NP -> S ; Talk, Give, Sell : V ; It, Them : NP ;",
        f"""lincat V = {{s, p, q : Str}} ; lin Do v x y = {{s = v.s ++ v.p ++ x.s ++ v.q ++ y.s}} ; {NOUNS}
        Talk = {{s = "talk" ; p = "to" ; q = "about"}} ; Give = {{s = "give" ; p = [] ; q = "to"}} ;
        Sell = {{s = "sell" ; p = [] ; q = "to"}} ;""",
    ),
    "a list agrees with all its members": (
        "cat S ; NP ; L ; C ; fun Say : C -> L -> S ; Two : NP -> NP -> L ; More : NP -> L -> L ; "
        "I, He : NP ; And, Or : C ;",
        """param P = P1 | P3 ; lincat NP = {s : Str ; p : P} ; L = {a, b : Str ; p : P} ; C = {a, b : Str} ;
        oper both : P -> P -> P = \\x, y -> case x of {P1 => P1 ; P3 => y} ;
        lin Say c l = {s = c.a ++ l.a ++ c.b ++ l.b ++ case l.p of {P1 => "ourselves" ; P3 => "themselves"}} ;
        Two x y = {a = x.s ; b = y.s ; p = both x.p y.p} ;
        More x l = {a = x.s ++ l.a ; b = l.b ; p = both x.p l.p} ;
        I = {s = "me" ; p = P1} ; He = {s = "him" ; p = P3} ;
        And = {a = "both" ; b = "and"} ; Or = {a = "either" ; b = "or"} ;""",
    ),
    "clitics, with a participle that agrees": (
        "cat S ; VP ; V ; NP ; fun Do : VP -> S ; Use : V -> NP -> VP ; See, Eat : V ; "
        "Her, Him, Ann, Bo : NP ;",
        """param G = M | F ; lincat V = G => Str ; NP = {c, s : Str ; g : G ; clitic : G} ;
        VP = {c, v, s : Str} ;
        lin Do vp = {s = vp.c ++ "ha" ++ vp.v ++ vp.s} ;
        Use v x = {c = x.c ; v = v ! case x.clitic of {F => x.g ; M => M} ; s = x.s} ;
        See = table {M => "visto" ; F => "vista"} ; Eat = table {M => "preso" ; F => "presa"} ;
        Her = {c = "la" ; s = [] ; g = F ; clitic = F} ; Him = {c = "lo" ; s = [] ; g = M ; clitic = F} ;
        Ann = {c = [] ; s = "anna" ; g = F ; clitic = M} ; Bo = {c = [] ; s = "bo" ; g = M ; clitic = M} ;""",
    ),
    "modifiers of two fields": (
        "cat S ; VP ; fun Do : VP -> S ; Run, Go, Stay : VP ; Often, Never, Here, Want : VP -> VP ;",
        """lincat VP = {ad, v, c : Str} ; lin Do vp = {s = vp.ad ++ vp.v ++ vp.c} ;
        Run = {ad = [] ; v = "run" ; c = []} ; Go = {ad = [] ; v = "go" ; c = "away"} ;
        Stay = {ad = [] ; v = "stay" ; c = []} ;
        Often vp = vp ** {ad = vp.ad ++ "often"} ; Never vp = vp ** {ad = "never" ++ vp.ad} ;
        Here vp = vp ** {c = vp.c ++ "here"} ;
        Want vp = {ad = [] ; v = "want" ; c = "to" ++ vp.ad ++ vp.v ++ vp.c} ;""",
    ),
    "a modifier that agrees with what it modifies": (
        "cat S ; N ; fun See : N -> S ; Dog, Cat, Cow : N ; Big, Old, Rel : N -> N ;",
        """param G = M | F ; lincat N = {s, r : Str ; g : G} ; lin See n = {s = n.s ++ "gesehen" ++ n.r} ;
        Dog = {s = "hund" ; r = [] ; g = M} ; Cat = {s = "katze" ; r = [] ; g = F} ;
        Cow = {s = "kuh" ; r = [] ; g = F} ;
        Big n = n ** {s = "gross" ++ n.s} ; Old n = n ** {s = "alt" ++ n.s} ;
        Rel n = n ** {r = n.r ++ case n.g of {M => "der" ; F => "die"}} ;""",
    ),
    "fields that take turns to hold the verb": (
        "cat S ; VP ; fun Now, Then : VP -> S ; A, B, C, D, E : VP ;",
        """param T = Pres | Perf ; lincat VP = T => {fin, inf : Str} ;
        oper verb : Str -> T => {fin, inf : Str} = \\v ->
          table {Pres => {fin = v + "r" ; inf = []} ; Perf => {fin = "har" ; inf = v + "t"}} ;
        say : {fin, inf : Str} -> {s : Str} = \\v -> {s = v.fin ++ "inte" ++ v.inf} ;
        lin Now vp = say (vp ! Pres) ; Then vp = say (vp ! Perf) ;
        A = verb "tala" ; B = verb "spela" ; C = verb "dansa" ; D = verb "kasta" ; E = verb "baka" ;""",
    ),
    "neighbours that grow together": (
        "cat S ; N ; fun Whole : N -> S ; Core : N ; Round, Square : N -> N ;",
        """lincat N = {l, r : Str} ; lin Whole n = {s = n.l ++ n.r} ; Core = {l = "x" ; r = []} ;
        Round n = {l = "a" ++ n.l ; r = n.r ++ "b"} ; Square n = {l = "c" ++ n.l ; r = n.r ++ "d"} ;""",
    ),
    "a field read twice": (
        "cat S ; N ; fun Echo : N -> S ; Tall : N -> S ; Tree, Car : N ;",
        """lin Echo n = {s = n.s ++ "and" ++ n.s} ; Tall n = {s = "tall" ++ n.s} ;
        Tree = {s = "tree"} ; Car = {s = "car" | "auto"} ;""",
    ),
    "a variant that spans two fields": (
        "cat S ; V ; fun Do : V -> S ; Start, Stop : V ;",
        """lincat V = {v, p : Str} ; lin Do v = {s = v.v ++ "it" ++ v.p} ;
        Start = {v = "switch" ; p = "on"} | {v = "fire" ; p = "up"} ;
        Stop = {v = "switch" ; p = "off"} | {v = "shut" ; p = "down"} ;""",
    ),
    "a function that undoes itself": (
        "cat S ; VP ; fun Do : VP -> S ; Run : VP ; Not : VP -> VP ;",
        """param P = Pos | Neg ; lincat VP = {s : Str ; p : P} ;
        lin Do vp = {s = case vp.p of {Pos => "do" ; Neg => "never"} ++ vp.s} ;
        Run = {s = "run" ; p = Pos} ; Not vp = vp ** {p = case vp.p of {Pos => Neg ; Neg => Pos}} ;""",
    ),
    "a function that changes a parameter and adds no word": (
        "cat S ; VP ; fun Do : VP -> S ; Run : VP ; Not : VP -> VP ;",
        """param P = Pos | Neg ; lincat VP = {s : Str ; p : P} ;
        lin Do vp = {s = case vp.p of {Pos => "do" ; Neg => "never"} ++ vp.s} ;
        Run = {s = "run" ; p = Pos} ; Not vp = vp ** {p = Neg} ;""",
    ),
}


def sentences_of(grammar, depth):
    trees = defaultdict(set)
    for made in gf2regulus.generate(grammar, exhaustive=True, depth=depth, all_variants=True):
        trees[made.sentence].add(made.tree)
    return trees


@pytest.mark.parametrize("name", GRAMMARS)
def test_the_file_is_exact_and_any_parse_gives_a_tree_of_its_sentence(name, tmp_path, reread):
    source = gf2regulus.load(gf_grammar(tmp_path, *GRAMMARS[name]))
    converted = gf2regulus.convert(source)
    assert converted.report.exact
    file = reread(converted)
    for sentence, trees in sentences_of(source, 4).items():
        sems = gf2regulus.parse(file, sentence).sems
        assert 1 <= len(sems) <= len(trees), sentence
    derivations = list(islice(gf2regulus.generate(file, exhaustive=True, depth=7), 300))
    assert len(derivations) > 1
    for made in derivations[:: len(derivations) // 60 + 1]:
        tree = gf2regulus.decode(source, made.sem).tree
        assert made.sentence in gf2regulus.linearize(source, tree, all_variants=True), made


def test_fields_that_take_turns_need_no_class_for_each_verb(converted):
    grammar = converted(*GRAMMARS["fields that take turns to hold the verb"])
    assert [name for name in grammar.features if name.startswith("tie")] == []


def test_classes_are_named_after_words_and_functions(converted):
    grammar = converted(*GRAMMARS["two prepositions"])
    assert grammar.features == {"tie_v_q": ("about", "to")}


def test_without_ties_the_conversion_is_the_papers(language):
    grammar = gf2regulus.convert(case("particle"), tie=False)
    assert [(a.function, a.reason) for a in grammar.report.approximations] == [("Do", USED_TWICE)]
    assert "pick it off" in language(grammar)
    assert "pick it off" not in language(gf2regulus.convert(case("particle")))


def test_a_value_of_the_papers_conversion_decodes_without_being_told():
    assert (
        str(
            gf2regulus.decode(
                case("particle"),
                "[value=[['Do',[gf_merge,[gf_below,['PickUp']],['Slowly',['PickUp']]],['It']]]]",
            ).tree
        )
        == "Do (Slowly PickUp) It"
    )


def test_what_is_not_context_free_is_tied_to_a_depth_and_named(reread):
    grammar = gf2regulus.convert(case("beyond"), start="S")
    assert {(a.function, a.reason) for a in grammar.report.approximations} == {
        (f, LOOSE) for f in ("X", "Y", "More")
    }
    file = reread(grammar)
    assert gf2regulus.accepts(file, " ".join(["a"] * 15 + ["b"] * 15 + ["c"] * 15))
    for sentence in ("a a b c c", "a a a a a b b b b c c c c", "copy x y y x"):
        assert not gf2regulus.accepts(file, sentence)


def test_a_copy_of_much_of_the_grammar_is_left_untied_and_named(converted):
    names = [f"W{n}" for n in range(14)]
    grammar = converted(
        f"cat S ; N ; fun Twice : N -> S ; End : N ; {', '.join(names)} : N -> N ;",
        'lin Twice n = {s = n.s ++ n.s} ; End = {s = "end"} ;'
        + "".join(f'{name} n = {{s = "{name.lower()}" ++ n.s}} ;' for name in names),
    )
    assert [(a.function, a.reason) for a in grammar.report.approximations] == [("Twice", USED_TWICE)]


@pytest.mark.parametrize(
    "name",
    [
        "apply",
        "lambda",
        "xxx",
        "no_value",
        "gf_merge",
        "gf_unknown",
        "gf_below",
        "gf_fun_x",
        "'12'",
        "'*null_value*'",
    ],
)
def test_no_name_of_a_function_is_special(name, tmp_path, reread):
    source = gf2regulus.load(
        gf_grammar(
            tmp_path,
            f"cat S ; N ; fun {name} : N -> N -> S ; One, Two : N ;",
            f'lin {name} x y = {{s = x.s ++ "and" ++ y.s}} ; One = {{s = "one"}} ; Two = {{s = "two"}} ;',
        )
    )
    tree = gf2regulus.Tree.read(f"{name} One Two")
    file = reread(gf2regulus.convert(source))
    (sem,) = gf2regulus.parse(file, "one and two").sems
    assert re.search(r"\[\['?gf_fun_", sem)
    assert gf2regulus.decode(source, sem).tree == gf2regulus.decode(None, sem).tree == tree
    assert gf2regulus.parse(source, "one and two").trees == (tree,)
    assert gf2regulus.verify(source, count=5)


def test_a_value_with_names_as_they_were_written_still_decodes(tmp_path):
    source = gf_grammar(
        tmp_path,
        "cat S ; F ; N ; fun apply : F -> N -> S ; lambda : N -> N -> F ; gf_fun_x, y : N ;",
        """lin apply f n = {s = f.s ++ n.s} ; lambda a b = {s = a.s ++ b.s} ;
        gf_fun_x = {s = "x"} ; y = {s = "y"} ;""",
    )
    decoded = gf2regulus.decode(source, "[value=[[apply,[lambda,[y],[y]],[gf_fun_x]]]]")
    assert str(decoded.tree) == "apply (lambda y y) gf_fun_x"


def test_a_grammar_that_is_too_large_with_ties_compiles_without_and_says_so():
    tied = gf2regulus.compile(case("beyond"), "json", start="S")
    untied = gf2regulus.compile(case("beyond"), "json", start="S", max_rules=40)
    assert untied.passes[-1].after.rules <= 40 < tied.passes[-1].after.rules
    assert "--no-tie" in untied.notices[0]
    assert any(USED_TWICE in notice for notice in untied.notices)
    report = gf2regulus.convert(case("beyond"), start="S", max_rules=40).report
    assert report.rules <= 40 and "--no-tie" in report.warnings[-1]


def test_ties_that_multiply_the_rules_are_left_out_with_a_warning(converted, language, monkeypatch):
    abstract, concrete = GRAMMARS["verb and complement"]
    untied = language(converted(abstract, concrete, tie=False))
    monkeypatch.setattr(finishing, "_FEW_RULES", 0)
    monkeypatch.setattr(finishing, "_MOST_GROWTH", 0)
    grammar = converted(abstract, concrete, cache=False)
    assert UNTIED in grammar.report.warnings
    assert not grammar.report.exact
    assert language(grammar) == untied


def test_only_a_tie_that_can_be_left_out_counts_as_one(tmp_path):
    file = gf_grammar(
        tmp_path,
        "cat S ; N ; fun Say : N -> S ; One, Two : N ;",
        """param P = A | B ; lincat N = {s : Str ; tie_p : P} ; lin One = {s = "x" ; tie_p = A} ;
        Two = {s = "y" ; tie_p = B} ; Say n = {s = n.s ++ case n.tie_p of {A => "a" ; B => "b"}} ;""",
    )
    assert "tie_p" in gf2regulus.convert(file).features and not gf2regulus.load(file)._has_ties()
    gf2regulus.convert(particle := gf2regulus.load(case("particle"))).write(tmp_path / "particle.regulus")
    assert particle._has_ties() and not gf2regulus.load(tmp_path / "particle.regulus")._has_ties()


@pytest.mark.parametrize(("category", "word"), [("String", "foo"), ("Int", "7"), ("Float", "7.5")])
def test_a_literal_that_is_said_twice_keeps_its_sentences_and_is_named(converted, reread, category, word):
    grammar = converted(
        f"cat S ; N ; fun Say : N -> S ; Both : {category} -> N ; None : N ; Echo : {category} -> S ;",
        """lincat N = {a, b : Str} ; lin Say n = {s = n.a ++ "x" ++ n.b} ; None = {a = "no" ; b = "none"} ;
        Both l = {a = "p" ++ l.s ; b = "q" ++ l.s} ; Echo l = {s = l.s ++ "and" ++ l.s} ;""",
        literals=["foo"],
        words="written",
    )
    file, said = reread(grammar), " ".join(word) if category == "Float" else word
    good = [f"p {said} x q {said}", f"{said} and {said}", "no x none"]
    assert [text for text in (*good, f"p {said} x none") if gf2regulus.accepts(file, text)] == good
    assert {a.function for a in grammar.report.approximations if a.reason == USED_TWICE} == {"Both", "Echo"}
