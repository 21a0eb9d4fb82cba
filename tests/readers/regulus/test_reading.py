"""What the Regulus reader makes of good files."""

import codecs
import unicodedata

import pytest

from common import EXAMPLES, public
from gf2regulus.grammars.regulus import Call, Category, Constraint, Phrase, Rule, SemVariable, Slot
from gf2regulus.grammars.sem import NULL
from gf2regulus.readers.regulus import read_grammar

HEADER = """
feature_value_space(agr, [[1, 2, 3], [sg, pl]]).  feature(agr, agr).
feature_value_space(kind, [[cat, dog, car]]).  feature(kind, kind).  feature(other, kind).
category(s, [sem]).  category(n, [sem, agr, kind, other]).  top_level_category(s).
"""
A, B = SemVariable(0), SemVariable(1)


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def read(tmp_path, warnings):
    def read(text, start=None):
        (tmp_path / "g.regulus").write_text(HEADER + text, "utf-8")
        return read_grammar(str(tmp_path / "g.regulus"), warnings.append, start)[0]

    return read


def bodies(grammar):
    return [" ".join(getattr(symbol, "category", symbol) for symbol in rule.body) for rule in grammar.rules]


def test_a_rule_with_agreement_and_meaning(read, warnings):
    grammar = read("s:[sem=[and, X, Y]] --> n:[sem=X, agr=N, agr=sg], and, n:[sem=Y, agr=N, kind=K].")
    agreeing = (Constraint("agr", 0b010101, 0),)
    body = (Phrase("n", agreeing, 0), "and", Phrase("n", agreeing, 1))
    assert grammar.rules == (Rule(Phrase("s"), body, ("and", A, B)),)
    assert grammar.categories["n"] == Category(("agr", "kind", "other"), "sem")
    assert (grammar.name, grammar.tops, warnings) == ("g", ("s",), [])


@pytest.mark.parametrize(
    ("value", "mask"),
    [
        ("3", 0b110000),
        (r"(3/\sg)", 0b010000),
        (r"1\/2/\pl", 0b001010),
        (r"(\(3/\sg))", 0b101111),
        (r"1\/(2\/(3/\pl))", 0b101111),
        (r"(\ 1) /\ (\ 2)", 0b110000),
    ],
)
def test_value_expressions(read, value, mask):
    assert read(f"n:[agr={value}] --> x.").rules[0].head.constraints == (Constraint("agr", mask),)


def test_variables_are_joined_through_a_feature(read):
    (rule,) = read("n:[kind=X, other=Y] --> n:[kind=X, kind=Y, kind=(\\ car)].").rules
    assert rule.head.constraints == (Constraint("kind", 0b011, 0), Constraint("other", 0b011, 0))


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("a, ?b, c", ["a b c", "a c"]),
        ("(a ; b, c), ?((d ; e))", ["a d", "a e", "a", "b c d", "b c e", "b c"]),
        ("?n:[], []", ["n", ""]),
        ("'7', ('?'), (dynamic), 'it''s', 'a\\\\b', '\\xe9\\'", ["7 ? dynamic it's a\\b é"]),
        ("'new york', went+past", ["new york went"]),
        ("a /* b. */, % c.\n '%', '/*', '.', 'x.y'", ["a % /* . x.y"]),
        ("strcat((pick, up), s)", ["pick ups"]),
        ("a, xxx", []),
        ("größe, नमस्ते", ["größe नमस्ते"]),
    ],
)
def test_bodies(read, body, expected):
    assert bodies(read(f"s:[] --> {body}.")) == expected


@pytest.mark.parametrize(
    ("sem", "expected"),
    [
        ("[a=1, b=[-2.5, 'C']]", (Slot("a", 1), Slot("b", (-2.5, "C")))),
        ("concat(X, [a], X)", Call("concat", (A, Call("concat", (("a",), A))))),
        ("add(mul(2, 10), X)", Call("add", (20, A))),
        ("strcat(a, b)", "ab"),
        ("X+key", Call("slot", (A, "key"))),
        ("[f|X]", ("f",)),
    ],
)
def test_meanings(read, sem, expected):
    assert read(f"s:[sem={sem}] --> n:[sem=X].").rules[0].sem == expected


def test_a_daughter_may_take_slots_apart(read):
    (rule,) = read("s:[sem=[Y, X]] --> n:[sem=[a=X, b=Y]].").rules
    assert rule.sem == (Call("slot", (A, "b")), Call("slot", (A, "a")))


def test_an_absent_daughter_has_no_meaning(read):
    grammar = read("s:[sem=[X, k=X]] --> a, ?n:[sem=X].")
    assert [rule.sem for rule in grammar.rules] == [(A, Slot("k", A)), (NULL,)]


def test_macros_multiply_and_unify(read):
    grammar = read("""
        macro(noun(W, K), (n:[@number(N), kind=K] --> @form(N, W))).
        macro(number(N), [agr=N]).
        macro(form(sg, W), W).  macro(form(pl, mouse), mice).
        default_macro(form(pl, W), strcat(W, s)).
        macro(both(W), @form(sg, W)).  macro(both(W), @form(pl, W)).
        @noun(mouse, cat).
        s:[] --> @both(dog).
    """)
    assert bodies(grammar) == ["mouse", "mice", "dog", "dogs"]
    assert grammar.rules[1].head.constraints == (Constraint("agr", 0b101010), Constraint("kind", 1))


def test_a_macro_may_walk_a_list_or_a_sequence(read):
    grammar = read("""
        macro(any([W|_]), W).  macro(any([_, W|Ws]), @any([W|Ws])).
        macro(swap((X, Y)), (Y, X)).  macro(pet, (cat\\/dog)).
        s:[] --> @any([a, b, c]).
        n:[kind=@pet] --> @swap((a, b, c)).
    """)
    assert bodies(grammar) == ["a", "b", "c", "b c a"]
    assert grammar.rules[3].head.constraints == (Constraint("kind", 0b011),)


def test_ignored_items_and_features(read):
    grammar = read("""
        labelled_item(old, (s:[] --> old)).  frequency_labelled_item(3, (n:[kind=cat, agr=1] --> new)).
        ignore_item(old).  ignore_feature(agr).
    """)
    assert grammar.rules == (Rule(Phrase("n", (Constraint("kind", 1),)), ("new",)),)
    assert list(grammar.features) == ["kind", "other"]


def test_spaces_add_up_and_specialise(read):
    grammar = read("""
        feature_value_space(kind, [[pet, thing, auto]]).
        specialises(cat, pet, kind).  specialises(dog, pet, kind).  specialises(pet, thing, kind).
        specialises(car, pet, kind).  ignore_specialises(car, pet, kind).
        feature_value_space_substitution(auto, car, kind).
        n:[kind=thing, other=auto] --> x.
    """)
    assert grammar.features["kind"].dimensions == (("cat", "dog", "car"),)
    assert grammar.rules[0].head.constraints == (Constraint("kind", 0b011), Constraint("other", 0b100))


def test_defaults_are_for_lexical_rules_that_leave_the_feature_out(read):
    grammar = read("lexical_feature_default(kind, dog). n:[] --> x. n:[kind=_] --> y. n:[] --> s:[].")
    assert [rule.head.constraints for rule in grammar.rules] == [(Constraint("kind", 0b010),), (), ()]


def test_an_empty_rule_gets_no_defaults_unless_words_are_its_alternative(read):
    grammar = read("lexical_feature_default(kind, dog). n:[] --> []. n:[] --> ?x.")
    dog = (Constraint("kind", 0b010),)
    assert [rule.head.constraints for rule in grammar.rules] == [(), dog, dog]


def test_a_category_as_a_value(read):
    grammar = read("""
        feature_value_space(gaps, [[none, syn_term(gap)]]).  feature(hole, gaps).
        category(gap, [kind]).  category(v, [hole]).
        v:[hole=H] --> v:[hole=H, hole=gap:[kind=car]].
    """)
    assert grammar.rules[0].head.constraints == (Constraint("hole", 2, 0), Constraint("hole_gap_kind", 4, 1))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("n:[kind=cat, kind=dog] --> x.", ":5:1: no values meet the constraints"),
        ("n:[kind=(K/\\cat)] --> n:[kind=K].", ":5:10: a variable inside an expression"),
        ("external_grammar('NAME', '[a b]').", "its name stays a word"),
        ("dynamic_lexicon(@name(Word)).", "gets its words at run time"),
    ],
)
def test_warnings(read, warnings, text, warning):
    read(text)
    assert len(warnings) == 1 and warning in warnings[0]


def test_start_picks_a_category(read):
    text = "category('.OTHER', [gsem]). top_level_category('.OTHER')."
    assert [read(text, start).tops for start in (None, "OTHER", "n")] == [
        ("s", ".OTHER"),
        (".OTHER",),
        ("n",),
    ]


def test_includes_are_relative_and_read_once(tmp_path, monkeypatch):
    folder = tmp_path / "my wörds"
    folder.mkdir()
    monkeypatch.setenv("WORDS", str(folder))
    (tmp_path / "g.regulus").write_text(
        HEADER + "include('my wörds/a'). include('$WORDS/b.regulus').", "utf-8"
    )
    (folder / "a.regulus").write_text("s:[] --> a. include(b). include('../g').")
    (folder / "b.regulus").write_text("s:[] --> b. end_of_file. not read")
    grammar, files = read_grammar(str(tmp_path / "g.regulus"), print, None)
    assert bodies(grammar) == ["a", "b"]
    assert files == (str(tmp_path / "g.regulus"), str(folder / "a.regulus"), str(folder / "b.regulus"))


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("latin-1"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: unicodedata.normalize("NFD", text).rstrip().encode(),
    ],
)
def test_a_file_reads_alike_however_it_was_saved(tmp_path, saved):
    text = (EXAMPLES / "deer.regulus").read_text("utf-8") + "n:[sem=élan] --> élan.\n"
    file = tmp_path / "deer.regulus"
    file.write_bytes(text.encode())
    clean = read_grammar(str(file), print, None)
    file.write_bytes(saved(text))
    assert read_grammar(str(file), print, None) == clean


def test_long_bodies_and_unions_are_not_deep(read):
    words = [f"w{number}" for number in range(3000)]
    union = "\\/".join(["cat"] * 3000)
    assert bodies(read(f"n:[kind=({union})] --> {', '.join(words)}.")) == [" ".join(words)]
    assert bodies(read(f"s:[] --> {' ; '.join(words)}.")) == words


def test_the_psa_grammar():
    file = public("nlu/ext/regulus/doc/ACL2003/Experiments/RegulusForIteration/psa_iteration.regulus")
    grammar, _ = read_grammar(str(file), print, None)
    assert (len(grammar.rules), len(grammar.features)) == (321, 73)
