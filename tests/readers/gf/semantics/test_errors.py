"""Faulty grammars get a place and a cause, and endless ones a limit."""

import gc
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from gf2regulus.readers.gf import limits
from gf2regulus.support.errors import InputError, LimitError

ABSTRACT = "cat S ; N ; fun F : N -> S ; G : N ;"
COMMON = (
    "param Number = Sg | Pl ; Form = Inf | Fin Number ; lincat N = {s : Str ; n : Number} ; "
    'lin G = {s = "g" ; n = Sg} ;\n'
)


@pytest.mark.parametrize(
    ("judgements", "cause"),
    [
        ("lin F noun = {s = ^nuon.s}", "unknown name nuon.s"),
        ('oper plural = "s" ; lin F _ = {s = ^plurl}', "unknown name plurl; did you mean plural?"),
        ("lin F n = {s = ^n.n}", "this has the type Number, where Str is expected"),
        ("lin F n = {s = ^n.t}", "the record has no field t; it has s, n"),
        ("lin F n = ^{t = n.s}", "this record lacks the field s : Str"),
        ("lin F n = {s = ^n.s ! Sg}", "this has the type Str, where a table is expected"),
        ("lin F n = {s = ^take 1}", "an argument is missing"),
        ('lin F n = {s = toUpper "a" ^"b"}', "this argument is one too many"),
        ('lin F n = {s = ^table {Sg => "a"} ! n.n}', "this table has no row for Pl"),
        (
            'oper t : Form * Number => Str = ^table {<Inf, _> | <_, Sg> | <Fin Pl, _> => "a"}',
            "no row for <Fin Sg,Pl>",
        ),
        (
            'lin F n = {s = case n.n of {^Inf => "a" ; _ => "b"}}',
            "Inf is of the type Form, where Number is matched",
        ),
        ('oper t : Form => Str = table {^Fin => "a" ; _ => "b"}', "Fin takes 1 argument(s), and has 0 here"),
        ('oper t : Form => Str = table {Fin n | ^Inf => "a"}', "only one side of | binds the variable n"),
        ('oper t : Str => Str = table {x + ^x => "a"}', "the variable x is bound twice"),
        ('oper t : Number => Str = ^table Number ["a"]', "this table needs one value for each Number"),
        ("oper f = ^\\x -> x", "cannot be inferred"),
        (
            "oper f = overload {f : Str -> Str = \\x -> x} ; g : Str = ^f Sg",
            "no alternative of f has the type Number -> Str",
        ),
        (
            "oper f = overload {f : N -> Str = \\n -> n.s} ; g : lincat N {s : Str} -> Str = \\x -> ^f x",
            "argument 1 is another kind of N: it lacks the field n",
        ),
        (
            "oper f : {s : Str ; n : Form} -> N = \\x -> ^x",
            "its field n has the type Form, and not Number",
        ),
        ('oper f : ^"a" = "a"', "a type is expected here"),
        ("param Word = W ^Str", "a constructor takes parameters"),
        ("oper ^f : Str", "the oper f has no definition"),
        ("lincat ^S = {s : Str -> Str}", "a lincat is made of"),
        ("oper ^f : Str = g ; g : Str = f", "the oper f is recursive, which GF does not allow: f -> g -> f"),
        ("oper ^f = f", "the oper f is recursive"),
        ("oper ^T : Type = {s : T}", "the oper T is recursive"),
        ("oper ^p : pattern Str = #(? + #p)", "the oper p is recursive"),
        ("param ^Nat = Zero | Next Nat", "the param Nat is recursive"),
        ("lin ^F n = F n", "the lin F is recursive"),
        ('lin ^F n = {s = n.s + "s"}', "glues what is not known until run time"),
        ('lin ^F n = {s = case n.s of {"a" => "b" ; _ => "c"}}', "matches a string that is not known"),
        ("lin ^F n = {s = tk 1 n.s}", "must be known before run time"),
        ('lin ^F n = {s = case "a" of {"b" => "c"}}', 'no row of a table in GEng.F matches "a"'),
        ('lin ^F n = {s = case n.n of {Sg => "a" ; Pl => error "no plural"}}', "Predef.error: no plural"),
    ],
)
def test_error(load, judgements, cause):
    """The caret marks the place."""
    with pytest.raises(InputError) as raised:
        load(ABSTRACT, COMMON + judgements.replace("^", "") + " ;")
    assert cause in raised.value.cause
    assert (raised.value.place.line, raised.value.place.column) == (2, judgements.index("^") + 1)


@pytest.mark.parametrize(
    "expression",
    [
        'case n.n of {Sg => case n.n of {Sg => "a" ; Pl => error "dead"} ; Pl => "b"}',
        'case <n.n, n.n> of {<Sg, Sg> => "a" ; <Pl, Pl> => "b" ; _ => error "dead"}',
        'case n.n of {Sg => case table {Sg => "ax" ; Pl => "b"} ! n.n of {x + "x" => x} ; Pl => "b"}',
    ],
)
def test_an_error_that_cannot_be_reached_is_none(load, said, expression):
    assert said(load(ABSTRACT, f"{COMMON} lin F n = {{s = {expression}}} ;"), "F G") == ["a"]


def test_an_unknown_category_is_an_error(load):
    with pytest.raises(InputError, match=r"G\.gf:1:\d+: unknown category T"):
        load("cat S ; fun F : T -> S ;", "")


def test_a_wrong_start_category_lists_the_right_ones(load):
    with pytest.raises(InputError, match="Nuon is not a category of G; name one with --start: Noun, S"):
        load("cat S ; Noun ;", "", start="Nuon")


def test_an_abstract_syntax_without_categories_has_no_start(load):
    with pytest.raises(InputError, match="G has no categories"):
        load("", "")


def test_an_interface_without_an_instance_is_named(load_top):
    interface = "interface I = { oper f = overload {f : Str -> Str = \\x -> x} ; }"
    with pytest.raises(InputError, match="it is from I, which needs an instance here"):
        load_top("concrete C of A = open I in { lin f = {s = I.f 1} ; }", I=interface)


def _doubling(first, step, count):
    opers = "".join(f"f{n + 1} : Str -> Str = \\x -> {step.replace('F', f'f{n}')} ; " for n in range(count))
    return f'oper f0 : Str -> Str = \\x -> {first} ; {opers} lin F _ = {{s = f{count} "a"}} ;'


@pytest.mark.parametrize(
    ("judgements", "cause"),
    [
        (_doubling("x", "F (F x)", 60), "F takes more steps than the limit"),
        (_doubling("x + x", "F (F x)", 60), "F makes a string longer than the limit"),
        (_doubling("x ++ BIND ++ x", "F (F x)", 60), "F (makes a string longer|takes more steps)"),
        (_doubling("x", "F x", 6000), "nests deeper than the limit"),
        ("lin F _ = {s = " + '("a" | "b") + ' * 40 + '"c"} ;', "F takes more steps than the limit"),
    ],
    ids=["steps", "token", "tokens", "depth", "variants"],
)
def test_limit(load, monkeypatch, judgements, cause):
    monkeypatch.setattr(limits, "MAX_STEPS", 200_000)
    with pytest.raises(LimitError, match=cause), ThreadPoolExecutor(1) as pool:
        pool.submit(load, ABSTRACT, COMMON + judgements).result()


def test_the_interpreter_is_left_as_it_was(load):
    before = sys.getrecursionlimit(), gc.isenabled()
    with pytest.raises(InputError):
        load(ABSTRACT, "lin F = 1 ;")
    assert (sys.getrecursionlimit(), gc.isenabled()) == before


@pytest.mark.parametrize(
    ("lin", "named"),
    [
        ('Say v w = {s = case w.s of {"hi" => "there" ; _ => []}}', "run time: w.s"),
        ('Say v = \\w -> {s = v.t ! X + "s"}', '(v.t ! X) + "s" glues'),
        ("Say = both", "(argument 1).s + (argument 2).s glues"),
    ],
)
def test_a_string_of_an_argument_is_named_as_in_the_lin(load, lin, named):
    concrete = """param P = X | Y ; lincat W = {s : Str ; t : P => Str} ;
    oper both : {s : Str} -> {s : Str} -> {s : Str} = \\a,b -> {s = a.s + b.s} ;"""
    with pytest.raises(InputError) as caught:
        load("cat S ; W ; fun Say : W -> W -> S ;", f"{concrete} lin {lin} ;")
    assert named in caught.value.cause
