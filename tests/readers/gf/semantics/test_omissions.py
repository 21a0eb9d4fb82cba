"""No function leaves the grammar without being named."""

import pytest

ABSTRACT = "cat S ; N ; fun Greet : N -> S ; Leave : S ; You : N ;"
COMMON = """param P = X | Y ; lincat N = {s : Str ; p : P} ; S = {s : Str ; unread : P => Str} ;
oper missing : Str = variants {} ; line : Str -> S = \\s -> lin S {s = s ; unread = \\\\_ => []} ;
lin Leave = line "goodbye" ; You = {s = "you" ; p = X} ;"""


@pytest.mark.parametrize(
    "lin",
    [
        "Greet = variants {}",
        "Greet n = variants {}",
        "Greet n = line missing",
        "Greet n = line (n.s ++ missing) | line missing",
        "Greet n = {s = n.s ; unread = table {X => [] ; Y => missing}}",
        'Greet n = line (case n.p of {X => missing ; Y => "a" ++ missing})',
    ],
)
def test_empty_variants_and_what_they_cut_off(load, lin):
    grammar = load(ABSTRACT, f"{COMMON} {lin} ;")
    assert [(o.function, o.loses_sentences) for o in grammar.omissions] == [("Greet", False), ("You", False)]
    first, second = grammar.warnings
    assert "variants {}" in first and first.endswith(": Greet")
    assert second.endswith("lead to its category: You")


def test_a_function_that_keeps_some_linearisation_stays(load, said):
    grammar = load(ABSTRACT, f"{COMMON} Greet n = line (case n.p of {{X => n.s ; Y => missing}}) ;")
    assert (said(grammar, "Greet You"), grammar.warnings) == (["you"], ())


def test_what_only_a_function_without_a_lin_reaches(load):
    first, second = load(ABSTRACT, COMMON).warnings
    assert first.endswith("no lin: Greet") and second.endswith("lead to its category: You")
