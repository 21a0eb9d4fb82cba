"""From the text of one module to its syntax tree, or to an error with a place and a cause."""

import json
import random

import pytest

from common import CASES, public
from gf2regulus import Error, InputError, LimitError
from gf2regulus.readers.gf import syntax
from gf2regulus.readers.gf.cache import Cache
from gf2regulus.readers.gf.reading import codec, parser, tables
from gf2regulus.readers.gf.reading.encoding import read_text
from gf2regulus.readers.gf.reading.source import read_source
from gf2regulus.readers.gf.syntax import Text


def source(content):
    return read_source(Text("M.gf", content), Cache())


def shown(value):
    """A tree as an S-expression, without offsets."""
    match value:
        case syntax.Name():
            return value.name
        case syntax.Literal():
            return repr(value.value)
        case syntax.Node():
            parts = [shown(getattr(value, field)) for field in value.__match_args__[1:]]
            return f"({' '.join([type(value).__name__, *parts])})"
        case tuple():
            return f"[{' '.join(map(shown, value))}]"
    return "-" if value is None or value is False else str(value)


def body(expression):
    [entry] = source(f"resource M = {{ oper x = {expression} ; }}").entries
    return codec.decode(entry.parts["body"])


def entries(content):
    return {
        entry.name: (entry.kind, {role: shown(codec.decode(part)) for role, part in entry.parts.items()})
        for entry in source(content).entries
    }


def test_shipped_tables_are_those_that_lark_builds():
    assert json.loads(tables.TABLES.read_bytes()) == tables.build()


def test_tables_of_another_grammar_are_built_once(monkeypatch, tmp_path):
    monkeypatch.setattr(tables, "_origin", lambda: "another")
    monkeypatch.setattr(tables, "build", [{"run": 2}, {"run": 1}].pop)
    assert tables.load(Cache(tmp_path)) == tables.load(Cache(tmp_path)) == {"run": 1}


@pytest.mark.parametrize("content", ["", "{", '{"grammar": "another"}'])
def test_unusable_tables_are_built_again(content, tmp_path, monkeypatch):
    (tmp_path / "tables.json").write_text(content)
    monkeypatch.setattr(tables, "TABLES", tmp_path / "tables.json")
    monkeypatch.setattr(tables, "build", lambda: {"built": 1})
    assert tables.load(Cache()) == {"built": 1}


@pytest.mark.parametrize(
    ("expression", "tree"),
    [
        ("a ++ b + c ++ d", "(Concat [a (Glue [b c]) d])"),
        ("a ++ b | c | d", "(Variants [(Concat [a b]) c d] True)"),
        ("f x.s y ! Sg ! g z", "(Select (Select (Apply f [(Project x s) y]) Sg) (Apply g [z]))"),
        ("(f a) {b} c", "(Apply f [a (Implicit b) c])"),
        (r"\x, _ -> x | y", "(Lambda [x _] (Variants [x y] True))"),
        (r"\\n, _ => n", "(Table - [[(NamePattern n) (Table - [[(Wildcard) n]])]])"),
        ("(a, b : A) -> B => C", "(FunctionType a A (FunctionType b A (TableType B C)))"),
        ("A * B * C", "(RecordType [[p1 A] [p2 B] [p3 C]])"),
        ("<a, b>", "(Record [(Binding p1 - a) (Binding p2 - b)])"),
        ("<>", "(Record [])"),
        ("{}", "(RecordType [])"),
        ("{a, b : Str}", "(RecordType [[a (Sort Str)] [b (Sort Str)]])"),
        ("r ** {a : A = b ;}", "(Extend r (Record [(Binding a A b)]))"),
        ("t ** {P => a}", "(Table - [[(NamePattern P) a] [(NamePattern $index) (Select t $index)]])"),
        ("let a = b in let {c = d} in e", "(Let [(Binding a - b) (Binding c - d)] e)"),
        ("e where {a = b}", "(Let [(Binding a - b)] e)"),
        ("table P [a ; b]", "(ValueTable P [a b])"),
        ("case <e : T> of {_ => a}", "(Select (Table T [[(Wildcard) a]]) (Typed e T))"),
        ("variants {}", "(Variants [] -)"),
        ('[] ++ ["a b"]', "(Concat ['' 'a b'])"),
        ("[A] -> [B x]", "(FunctionType _ ListA (Apply ListB [x]))"),
        ('pre {"a" ; "an" / strs {"e" ; "o"}}', "(Pre 'a' [['an' (Strs ['e' 'o'])]])"),
        ('pre {"e" | "o" => an ; #v => b ; _ => a}', "(Pre a [[an (Strs ['e' 'o'])] [b v]])"),
        ("pre {#M.v => b ; _ => a}", "(Pre a [[b (Project M v)]])"),
        ("lin N {s = b.$0}", "(Lin N (Record [(Binding s - (Project b $0))]))"),
        ("pattern Str", "(PatternType (Sort Str))"),
        ("f -1 2.5e-1 ?", "(Apply f [-1 0.25 (Meta)])"),
        (r'"a\"\\\t\229"', repr('a"\\\tå')),
        (r"f 'a b\'' smörgås x' 'table'", "(Apply f [a b' smörgås x' table])"),
        ('"--" {- a -- b -} -- c\n ++ "{-"', "(Concat ['--' '{-'])"),
        ("{- a --} b", "b"),
        ("{- a -} table {-a => b} -- c\n", "(Table - [[(NotPattern (NamePattern a)) b]])"),
        ("{- a --} b {- c -} d", "d"),
    ],
)
def test_expression(expression, tree):
    assert shown(body(expression)) == tree


@pytest.mark.parametrize(
    ("pattern", "tree"),
    [
        ("C x _", "(ConstructorPattern - C [(NamePattern x) (Wildcard)])"),
        ("M.C", "(ConstructorPattern M C [])"),
        ('a + b | "c"', "(EitherPattern [(GluePattern (NamePattern a) (NamePattern b)) (LiteralPattern c)])"),
        ("a | b + ?", "(GluePattern (EitherPattern [(NamePattern a) (NamePattern b)]) (CharacterPattern -))"),
        ('x@["ae"]', "(AsPattern x (CharacterPattern ae))"),
        ("-(#v*)", "(NotPattern (RepeatPattern (MacroPattern - v)))"),
        (
            "<1, {a, b = _}>",
            "(RecordPattern [[p1 (LiteralPattern 1)] [p2 (RecordPattern [[a (Wildcard)] [b (Wildcard)]])]])",
        ),
    ],
)
def test_pattern(pattern, tree):
    assert shown(body(f"table {{{pattern} => x}}").rows[0][0]) == tree


def test_list_category_brings_its_functions():
    assert entries("abstract M = { cat [A] {2} ; }") == {
        "ListA": ("cat", {"type": "(Sort Type)"}),
        "BaseA": ("fun", {"type": "(FunctionType _ A (FunctionType _ A ListA))"}),
        "ConsA": ("fun", {"type": "(FunctionType _ A (FunctionType _ ListA ListA))"}),
    }


def test_data_is_fun_and_def_is_passed_over():
    content = "abstract M = { data z : N ; N = z | s ; def f (s {n} ~m) _ = z ; g = f ; }"
    assert entries(content) == {"z": ("fun", {"type": "N"})}


def test_judgements_on_one_name_are_one_entry():
    content = """concrete M of A = {
      lincat [C] = T ; lindef [C] = d ; linref [C] = r ; printname cat C = "c" ; oper o : T ; o x = x ;
      oper m : overload {m : T} ; m = overload N {m : T = t} ; param P = Q R ; }"""
    assert entries(content) == {
        "ListC": ("lincat", {"body": "T", "lindef": "d", "linref": "r"}),
        "o": ("oper", {"type": "T", "body": "(Lambda [x] x)"}),
        "m": (
            "overloaded oper",
            {"body": "(Overload [N] [(Binding m T t)])", "type": "(Overload [N] [(Binding m T (Meta))])"},
        ),
        "P": ("param", {"body": "(Constructors [[Q [R]]])"}),
        "Q": ("constructor", {"body": "P"}),
    }


def test_header_and_flags():
    read = source(
        "concrete M of A = B [f], C - [g] ** F with (I = J) ** open R, (Q = S) in {flags a = b ;} ;"
    )
    assert shown(read.header) == (
        "(Header - concrete M (Import A - - []) [(Import B - True [f]) (Import C - - [g])] (Import F - - []) "
        "[(Import J I - [])] [(Import R - - []) (Import S Q - [])])"
    )
    assert read.flags == {"a": "b"}


def test_nodes_know_their_place():
    read = source('resource M = {\n  oper x =\n\t"å" ++ y ; }')
    assert str(read.text.place(codec.decode(read.entries[0].parts["body"]).parts[1].at)) == "M.gf:3:9"


@pytest.mark.parametrize(
    ("content", "place", "cause"),
    [
        ("", "1:1", "holds no GF module"),
        ("hello", "1:1", "expected a module"),
        ("resource M = {\noper a = b\n c = d ; }", "3:4", "is a ';' missing"),
        ("resource M = { oper a = b }", "1:27", "is a ';' missing"),
        ("resource M = { oper a = ; }", "1:25", "unexpected ';'; expected an expression"),
        ("resource M = { oper a = (b ; }", "1:28", "the '(' on line 1 is not closed"),
        ("resource M = { oper a = b ;\n", "2:1", "the '{' on line 1 is not closed"),
        ("resource M = { oper a = table {P => b ; } ; }", "1:41", "no ';' may follow the last row"),
        ("resource M = { oper a = table {=> b} ; }", "1:32", "unexpected '=>'"),
        ("resource M = { oper table = b ; }", "1:21", "table is a reserved word"),
        ('resource M = { oper a = "b ;\n }', "1:25", "string is not closed"),
        (r'resource M = { oper a = "\q" ; }', "1:25", "unknown escape"),
        (r'resource M = { oper a = "\55296" ; }', "1:25", "is no character"),
        ("resource M = { oper a = “b” ; }", "1:25", "U+201C"),
        ("resource M = { oper a = " + "9" * 5000, "1:25", "longer than 100 digits"),
        ("resource M = {\n {- a\n }", "2:2", "comment is not closed"),
        ("{- a\nresource M = {}", "1:1", "comment is not closed"),
        ("resource M = { oper a = " + "A * " * 1000 + "A ; }", "1:25", "at most 1000 components"),
        ("resource M = {} }", "1:17", "nothing more after the module"),
        ("resource M = { oper a = {b = c ; d : E} ; }", "1:34", "d has a type but no value"),
        ("resource M = { oper a = {d : E ; b = c} ; }", "1:34", "this is a record type"),
        ("resource M = { oper a = pre {? => b ; _ => c} ; }", "1:30", "a pattern in `pre`"),
        ("resource M = { lin a = b ; }", "1:20", "the lin a may not be defined in a resource module"),
        (
            "resource M = { oper a = b ;\n a = c ; }",
            "2:2",
            "defined twice: this differs from the oper a on line 1",
        ),
        ("resource M = { param P = A ; Q = A ; }", "1:34", "A is defined twice"),
    ],
    ids=lambda value: value[:40],
)
def test_fault_has_place_and_cause(content, place, cause):
    with pytest.raises(InputError) as raised:
        source(content)
    assert str(raised.value.place) == f"M.gf:{place}"
    assert cause in raised.value.cause


def test_a_definition_may_be_repeated():
    assert list(entries("resource M = { oper a = f b ; a =  f  b ; }")) == ["a"]


@pytest.mark.parametrize("operator", ["++", "+", "|"])
def test_long_chain_is_flat(operator):
    chain = body(operator.join(["a"] * 5000))
    assert len(getattr(chain, chain.__match_args__[1])) == 5000


def test_nesting_has_a_limit():
    assert shown(body("(" * 5000 + "a" + ")" * 5000)) == "a"
    assert body("f (" * 990 + "a" + ")" * 990).function.name == "f"
    for expression in ("f (" * 1100 + "a" + ")" * 1100, "(" * 130_000, "a" + ".b" * 1100):
        with pytest.raises(LimitError, match="limit of 1000"):
            body(expression)


def test_lists_of_names_cannot_blow_a_module_up():
    with pytest.raises(LimitError, match="times its size"):
        body("{a, b = " * 60 + "c" + "}" * 60)


def test_tokens_have_a_limit(monkeypatch):
    monkeypatch.setattr(parser, "MAX_TOKENS", 20_000)
    with pytest.raises(LimitError, match="20,000"):
        body("++".join(["a"] * 20_000))


def test_mutated_modules_are_read_or_refused():
    texts = [file.read_text("utf-8") for file in sorted(CASES.glob("*/*.gf"))]
    pieces = [
        *"{}()[]<>;:=|\\\"'#@?*.-_$%",
        "",
        "{-",
        "-}",
        "--",
        " in ",
        " of ",
        " pre ",
        " lin ",
        "1",
        "\0",
    ]
    chance = random.Random(1)
    refused = 0
    for _ in range(1500):
        text = chance.choice(texts)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text))
            text = text[:at] + chance.choice(pieces) + text[at + chance.choice([0, 1, 5]) :]
        try:
            source(text)
        except Error as error:
            assert error.place.line and error.place.column
            refused += 1
    assert 0 < refused < 1500


def test_a_resource_grammar_parses():
    files = [*public("gf-rgl/src/romance").glob("*.gf"), *public("gf-rgl/src/prelude").glob("*.gf")]
    assert all(read_source(read_text(str(file), print), Cache()).header.name for file in files)
