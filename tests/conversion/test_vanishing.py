import pytest

import gf2regulus
from common import gf_grammar

NOUNS = "param P = A | B ; lincat S, M = Str ; N = {s : Str ; p : P} ;"
ONE = 'One = {s = "one" ; p = A} ;'


@pytest.mark.parametrize(
    ("abstract", "concrete", "causes"),
    [
        (
            "Use : N -> S ; One, Two : N ;",
            f"Use n = n.s ; {ONE} Two = {{s = nonExist ; p = A}} ;",
            {"Two": "nonExist"},
        ),
        (
            "Use : N -> M -> S ; One : N ;",
            f"Use n m = n.s ++ m ; {ONE}",
            {"Use": "no tree of M", "One": "only functions without a rule"},
        ),
        (
            "Use : N -> S ; One, Two : N ;",
            f'Use n = case n.p of {{A => n.s ; B => nonExist}} ; {ONE} Two = {{s = "two" ; p = B}} ;',
            {"Two": "parameters"},
        ),
        (
            "Use : M -> N -> S ; Name : String -> M ; One : N ;",
            f"Use m n = m ++ n.s ; Name x = x.s ; {ONE}",
            {"Use, One": "String"},
        ),
        ("Use : M -> S ; Bad : M ;", 'Use m = "use" ++ m ; Bad = "xxx" ;', {"Use": "without"}),
        # Never shown: erased, sometimes erased, and in a unit cycle.
        ("Use : M -> S ; Of : N -> M ; One : N ;", f'Use m = "use" ; Of n = n.s ; {ONE}', {}),
        (
            "Use : N -> S ; One, Two : N ;",
            f'Use n = case n.p of {{A => n.s ; B => "it"}} ; {ONE} Two = {{s = "two" ; p = B}} ;',
            {},
        ),
        ("Same : S -> S ; Ask : S -> S ;", 'Same s = s ; Ask s = s ++ "?" ;', {}),
    ],
)
def test_a_function_without_a_rule_is_named_with_the_cause(tmp_path, abstract, concrete, causes):
    grammar = gf2regulus.load(
        gf_grammar(
            tmp_path, f"cat S ; N ; M ; fun Go : S ; {abstract}", f'{NOUNS} lin Go = "go" ; {concrete}'
        )
    )
    compiled = gf2regulus.compile(grammar, "jsgf")
    outputs = [gf2regulus.convert(grammar).report.warnings]
    outputs += [compiled.notices + compiled.warnings] * ("xxx" not in concrete)
    for said in outputs:
        start = "no rule is left of "
        found = dict(text.removeprefix(start).split(": ", 1) for text in said if text.startswith(start))
        assert found.keys() == causes.keys()
        assert all(cause in found[names] for names, cause in causes.items())
