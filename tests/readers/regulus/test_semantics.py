"""What the `sem` of a hand-written grammar does to parsing, generating and compiling."""

import pytest

import gf2regulus
from gf2regulus import InputError

HEADER = """
feature_value_space(yn, [[y, n]]). feature(f, yn). category('.MAIN', [gsem]). top_level_category('.MAIN').
category(a, [sem]). category(b, [sem]). category(c, [sem, f]).
'.MAIN':[gsem=[value=S]] --> a:[sem=S].
b:[sem=p] --> p.  b:[sem=q] --> q.
"""
TWICE = "a:[sem=X] --> b:[sem=X], b:[sem=X]."


@pytest.fixture
def load(tmp_path):
    def load(text, settings=""):
        (tmp_path / "g.regulus").write_text(HEADER + text)
        (tmp_path / "g.cfg").write_text("regulus_config(regulus_grammar, g). " + settings)
        return gf2regulus.load(tmp_path / "g.cfg")

    return load


def values(grammar, sentence):
    return sorted(sem.removeprefix("[value=")[:-1] for sem in gf2regulus.parse(grammar, sentence).sems)


def test_a_gap_keeps_the_feature_that_words_get_by_default(load):
    grammar = load("lexical_feature_default(f, n). a:[sem=ok] --> go, c:[f=y]. c:[] --> []. c:[] --> on.")
    assert (values(grammar, "go"), values(grammar, "go on")) == (["ok"], [])


@pytest.mark.parametrize(
    ("rules", "sentence", "expected"),
    [
        (TWICE, "p p", ["p"]),
        (TWICE, "p q", []),
        (TWICE + " b:[sem=p] --> either. b:[sem=q] --> either.", "either q", ["q"]),
        (TWICE + " b:[sem=p] --> either. b:[sem=q] --> either.", "either either", ["p", "q"]),
        (TWICE + " b:[] --> um.", "um q", ["q"]),
        (TWICE + " b:[] --> um.", "q um", ["q"]),
        ("a:[sem=ok] --> c:[]. c:[] --> b:[sem=X], b:[sem=X].", "q q", ["ok"]),
        ("a:[sem=ok] --> c:[]. c:[] --> b:[sem=X], b:[sem=X].", "q p", []),
        ("a:[sem=[X, Y]] --> b:[sem=X], b:[sem=Y], ?b:[sem=X].", "p q", ["[p,q]"]),
        ("a:[sem=[X, Y]] --> b:[sem=X], b:[sem=Y], ?b:[sem=X].", "p q p", ["[p,q]"]),
        ("a:[sem=[X, Y]] --> b:[sem=X], b:[sem=Y], ?b:[sem=X].", "p q q", []),
        (TWICE + " b:[sem=[X]] --> big, b:[sem=X].", "big p big p", ["[p]"]),
        (TWICE + " b:[sem=[X]] --> big, b:[sem=X].", "big big p big p", []),
    ],
)
def test_one_variable_on_two_daughters_unifies_them(load, rules, sentence, expected):
    grammar = load(rules)
    assert values(grammar, sentence) == expected
    assert gf2regulus.accepts(grammar, sentence) == bool(expected)


def test_every_command_knows_of_a_shared_variable(load):
    grammar = load(TWICE)
    assert "one sem variable" in str(gf2regulus.parse(grammar, "p q").failure)
    for options in ({"count": 10}, {"exhaustive": True, "depth": 4}):
        assert sorted(made.sentence for made in gf2regulus.generate(grammar, **options)) == ["p p", "q q"]
    assert "may accept more" in gf2regulus.compile(grammar, to="gsl", tags=True).notices[0]


@pytest.mark.parametrize("body", ["b:[sem=[k=X]], b:[sem=X]", "b:[sem=X], b:[sem=[k=X]]"])
def test_the_variable_of_a_slot_cannot_be_shared(load, body):
    with pytest.raises(InputError, match="X is a slot of one sem"):
        load(f"a:[sem=X] --> {body}.")


def test_prolog_semantics_allows_any_term_in_a_head(load):
    rules = """a:[sem=slot('Not'(X), [k=_], _)] --> c:[sem=X].
        c:[sem=[X]] --> b:[sem=X].  c:[sem=[X|Xs]] --> b:[sem=X], c:[sem=Xs]."""
    grammar = load(rules, "regulus_config(prolog_semantics, yes).")
    assert values(grammar, "p q p") == ["slot('Not'([p,q,p]),[k='*null_value*'],'*null_value*')"]
    assert "the list [f, A]" in gf2regulus.compile(grammar, to="srgs-xml", tags=True).notices[0]
    with pytest.raises(InputError):
        load(rules)


def test_post_processing_is_not_run_and_a_warning_says_so(load):
    grammar = load("a:[sem=X] --> b:[sem=X].", "regulus_config(lf_postproc_pred, halt).")
    assert values(grammar, "p") == ["p"]
    assert "halt is not run" in grammar.warnings[0]
