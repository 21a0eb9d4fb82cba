"""The grammars that come out: their form, their size, and what they leave out."""

import pytest

from common import CASE_NAMES, case, public, treebank
from gf2regulus.grammars import core
from gf2regulus.readers.gf import load_grammar
from gf2regulus.readers.gf.checking import library

STR = core.StrType()


class Form:
    """Asserts that a grammar's terms are typed, in long normal form, and shared."""

    def __init__(self, grammar):
        self.lincats, self.seen, self.made = grammar.lincats, set(), {}
        self.check(grammar.sentence, STR)
        for function in grammar.functions:
            self.lin(function.lin, self.lincats[function.signature.category], 0)
            if function.condition:
                self.check(function.condition, STR)

    def lin(self, term, type_, depth):
        if isinstance(type_, core.RecordType):
            assert [label for label, _ in term.fields] == [label for label, _ in type_.fields]
            for (_, field), (_, part) in zip(term.fields, type_.fields):
                self.lin(field, part, depth)
        elif isinstance(type_, core.TableType):
            assert (term.variable.depth, term.variable.type) == (depth, type_.index)
            self.lin(term.body, type_.value, depth + 1)
        else:
            self.check(term, type_)

    def check(self, term, type_):
        if (term, type_) in self.seen:
            return
        self.seen.add((term, type_))
        if not isinstance(term, core.Mark):
            key = type(term), *(getattr(term, name) for name in term.__match_args__)
            assert self.made.setdefault(key, term) is term
        match term:
            case core.Case(value, rows):
                self.check(value, self.type_of(value))
                assert len({body for _, body in rows}) > 1
                parts = [(body, type_) for _, body in rows]
            case core.Variants(_, alternatives):
                parts = [(alternative, type_) for alternative in alternatives]
            case core.Concat(strings):
                assert type_ == STR and not any(isinstance(string, core.Concat) for string in strings)
                parts = [(string, STR) for string in strings]
            case core.Record(fields):
                assert [label for label, _ in fields] == [label for label, _ in type_.fields]
                parts = [(field, part) for (_, field), (_, part) in zip(fields, type_.fields)]
            case core.Parameter(own, name, arguments):
                assert own is type_
                parts = zip(arguments, self.arguments(own, name), strict=True)
            case _:
                assert self.type_of(term) == type_
                parts = []
        for part in parts:
            self.check(*part)

    def arguments(self, type_, name):
        return next(each.arguments for each in type_.constructors if each.name == name)

    def type_of(self, term):
        match term:
            case core.Argument(_, category):
                return self.lincats[category]
            case core.Variable(_, type_) | core.Parameter(type_):
                return type_
            case core.Project(record, label):
                return dict(self.type_of(record).fields)[label]
            case core.Select(table, index):
                self.check(index, self.type_of(table).index)
                return self.type_of(table).value
            case core.Part(value, name, position):
                return self.arguments(self.type_of(value), name)[position]
            case core.Record(fields):
                return core.RecordType(tuple((label, self.type_of(field)) for label, field in fields))
            case core.Case(_, rows):
                return self.type_of(rows[0][1])
        assert isinstance(term, core.Token | core.Mark | core.Pre)
        return STR


@pytest.mark.parametrize("name", CASE_NAMES)
def test_a_case_has_the_form_and_the_sentences(name, said):
    grammar = load_grammar(str(case(name)), None, [], False)
    Form(grammar)
    for row in treebank(name):
        assert not row["tree"] or row["sentence"] in said(grammar, row["tree"])


def test_the_resource_grammar_has_the_form(said):
    grammar = load_grammar(str(public("gf-rgl/src/german/LangGer.gf")), "S", [str(public("gf-rgl"))], True)
    assert len(Form(grammar).seen) < 30_000
    tree = "UseCl (TTAnt TPres AAnter) PNeg (PredVP (UsePron he_Pron) (UseV go_V))"
    assert said(grammar, tree) == ["er ist nicht gegangen"]


AGREEMENT = """param Number = Sg | Pl ; Person = P1 | P2 | P3 ; Agr = Ag Number Person | Other Number ;
lincat N = {s : Number => Str ; a : Agr ; size : Ints 2 ; idle : Str} ;
oper noun : Agr -> Ints 2 -> N = \\a,size ->
    lin N {s = table {Sg => "one" ; Pl => "many"} ; a = a ; size = size ; idle = error "idle"} ;
  verb : Agr => Str = table {Ag Sg P1 => "am" ; Ag Sg P3 | Other Sg => "is" ; _ => "are"} ;
  ending : Agr => Str = table {Ag Sg _ => [] ; Other _ => "o" ; _ => "s"} ;
  number : Agr -> Number = \\a -> case a of {Ag n _ => n ; Other n => n} ;
lin I = noun (Ag Sg P1) 0 ; We = noun (Ag Pl P1) 1 ; It = noun (Other Sg) 2 ;"""


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("n.s ! number n.a ++ verb ! n.a", ["one am", "many are", "one is"]),
        ("verb ! n.a + ending ! n.a", ["am", "ares", "iso"]),
        ('(n.s ! Sg ++ ending ! n.a) + "y"', ["one y", "one sy", "one oy"]),
        ('("x" ++ ending ! n.a) + "y"', ["x y", "xy", "x sy", "x oy"]),
        ('case verb ! n.a of {"a" + x => x ; x => x + x}', ["m", "re", "isis"]),
        ('case <verb ! n.a, number n.a> of {<"a" + _, Sg> => "yes" ; _ => "no"}', ["yes", "no", "no"]),
        ("toUpper (verb ! n.a)", ["AM", "ARE", "IS"]),
        ('pre {"a" => verb ! n.a ; _ => "none"} ++ "a"', ["am a", "are a", "is a"]),
        ('(case n.a of {Ag _ _ => take 1 ; _ => drop 1}) "ab"', ["a", "a", "b"]),
        ('(case n.a of {Ag m _ => {r = n.s ! m} ; _ => {r = "it"}}).r', ["one", "many", "it"]),
        ('case <n.a, number n.a> of {-<Ag _ _, Sg> => "other" ; _ => "I"}', ["I", "other", "other"]),
        ('case plus n.size 1 of {1 => "a" ; 2 => "b" ; _ => "c"}', ["a", "b", "c"]),
        ('case n.size of {0 | 7 => "a" ; size => take size "xyz"}', ["a", "x", "xy"]),
    ],
)
def test_parameters_of_run_time(load, said, expression, expected):
    grammar = load(
        "cat S ; N ; fun F : N -> S ; I, We, It : N ;", f"{AGREEMENT} F n = {{s = {expression}}} ;"
    )
    Form(grammar)
    assert [sentence for noun in ("I", "We", "It") for sentence in said(grammar, f"F {noun}")] == expected


def test_a_table_is_not_multiplied_out(load):
    concrete = """param D = D0 | D1 | D2 | D3 | D4 | D5 | D6 | D7 | D8 | D9 ; Big = B D D D D D D D D D ;
    lincat S = {s : Big => Str} ; lin F x = {s = \\\\b => "f" ++ x.s ! b} ;"""
    ((_, table),) = load("cat S ; fun F : S -> S ;", concrete).functions[0].lin.fields
    assert table.body.parts[1].index is table.variable


def test_nested_cases_stay_shared(load):
    steps = "".join(
        f"f{n + 1} : R -> R -> R = \\a,r -> "
        f"f{n} a (case a.p{n} of {{X => r ; Y => r ** {{s = r.s ++ a.s}}}}) ; "
        for n in range(40)
    )
    labels = ", ".join(f"p{n}" for n in range(40))
    concrete = f"""param P = X | Y ; oper R : Type = {{s : Str ; {labels} : P}} ;
    f0 : R -> R -> R = \\_,r -> r ;
    {steps} lincat A = R ; lin F a = f40 a a ;"""
    assert len(Form(load("cat S ; A ; fun F : A -> S ;", concrete)).seen) < 200


def test_only_what_a_sentence_reads_is_kept(load):
    abstract = "cat S ; N ; Far ; Mute ; fun F : N -> Mute -> S ; I : N ; M : Mute ; Away : Far ;"
    grammar = load(abstract, AGREEMENT + ' F n _ = {s = n.s ! Sg} ; M = {s = "m"} ; Away = {s = "away"} ;')
    assert [function.name for function in grammar.functions] == ["F", "I", "M"]
    assert {name: [label for label, _ in type_.fields] for name, type_ in grammar.lincats.items()} == {
        "S": ["s"],
        "N": ["s"],
        "Mute": [],
    }
    assert "Away" in grammar.signatures


@pytest.mark.parametrize(
    ("concrete", "expected"),
    [
        ('lincat S = {a, s : Str} ; lin F = {a = "a" ; s = "s"}', "s"),
        ('lincat S = {b, B, a : Str} ; lin F = {a = "a" ; b = "b" ; B = "B"}', "B"),
        (
            'lincat S = {s : PBool ; t : PBool => Str} ; lin F = {s = PTrue ; t = table PBool ["t" ; "f"]}',
            "t",
        ),
        ('lincat S = {a, b : Str} ; linref S = \\x -> x.b ++ x.a ; lin F = {a = "a" ; b = "b"}', "b a"),
        ('lincat S = Str ; lin F = "bare"', "bare"),
        ("lincat S = {}", ""),
    ],
)
def test_the_sentence_is_what_gf_prints(load, said, concrete, expected):
    assert said(load("cat S ; fun F : S ;", concrete + " ;"), "F") == [expected]


def test_what_is_not_context_free_is_named(load, said):
    abstract = """cat S ; Kind ; Thing Kind ;
    fun All : (Kind -> S) -> S ; Use : (k : Kind) -> Thing k -> S ;
    Lamp : Kind ; Mine : Thing Lamp ; Gone : S ;"""
    concrete = """lin All p = {s = p.$0 ++ p.s} ; Use k t = {s = t.s ++ k.s} ;
    Lamp = {s = "lamp"} ; Mine = {s = "my"} ;"""
    grammar = load(abstract, concrete)
    assert said(grammar, "Use Lamp Mine") == ["my lamp"]
    assert [(o.function, o.loses_sentences) for o in grammar.omissions] == [("All", True), ("Gone", False)]
    assert [f.name for f in grammar.functions if f.approximation] == ["Use", "Mine"]
    assert [warning.rpartition(": ")[2] for warning in grammar.warnings] == ["All", "Gone", "Use, Mine"]


def test_a_pre_around_an_argument_is_widened(load, said):
    concrete = 'lin F x = {s = pre {"a" => x.s ; _ => "none"} ++ "a"} ; G = {s = "g"} ;'
    grammar = load("cat S ; fun F : S -> S ; G : S ;", concrete)
    assert said(grammar, "F G") == ["g a", "none a"]
    assert "pre" in grammar.functions[0].approximation


def test_a_cell_glues_across_an_empty_string(load, said):
    concrete = 'lincat S = {s : Agr => Str} ; lin F = {s = \\\\a => ("x" ++ ending ! a) + "y"} ;'
    grammar = load("cat S ; N ; fun F : S ; I, We, It : N ;", AGREEMENT + concrete)
    assert (said(grammar, "F"), grammar.warnings) == (["xy"], ())


def test_variants_that_an_argument_selects_are_not_called_exact(load, said):
    concrete = """F n = {s = (table Agr {a => twice (case a of {Other _ => "a" | "b" ; _ => "c"})}) ! n.a} ;
    oper twice : Str -> Str = \\x -> x ++ x ;"""
    grammar = load("cat S ; N ; fun F : N -> S ; I, We, It : N ;", AGREEMENT + concrete)
    assert {"a a", "b b"} <= set(said(grammar, "F It"))
    assert "variants" in grammar.functions[0].approximation


def test_a_lin_for_another_lincat_is_left_out(tmp_path, load):
    other = 'concrete H of G = GEng - [S, G] ** { lincat S = {t : Str} ; lin G = {t = "g"} ; }'
    load("cat S ; fun F, G : S ;", 'lin F, G = {s = "f"} ;', H=other)
    grammar = load_grammar(str(tmp_path / "H.gf"), None, [], False)
    assert ([f.name for f in grammar.functions], [o.function for o in grammar.omissions]) == (["G"], ["F"])


def test_checked_code_comes_from_the_cache_until_the_source_changes(load, said, monkeypatch):
    abstract, concrete = (
        "cat S ; N ; fun F : N -> S ; I, We, It : N ;",
        AGREEMENT + " F n = {s = verb ! n.a} ;",
    )
    load(abstract, concrete, cache=True)
    with monkeypatch.context() as patch:
        patch.delattr(library, "Checker")
        assert said(load(abstract, concrete, cache=True), "F I") == ["am"]
    assert said(load(abstract, concrete.replace('"am"', '"be"'), cache=True), "F I") == ["be"]
