"""A bad Regulus file gets an error with its place and cause, and a hostile one meets a limit."""

import random
import re

import pytest

from common import EXAMPLES
from gf2regulus.readers.regulus import macros, read_grammar, rules
from gf2regulus.support.errors import Error, InputError, LimitError

HEADER = (
    "feature_value_space(num, [[sg, pl]]). feature(num, num). feature_value_space(yn, [[y, n]]). "
    "feature(wh, yn). category(s, [sem]). category(np, [sem, num, wh]). top_level_category(s).\n"
)


def refusal(folder, text, kind, start=None):
    (folder / "g.regulus").write_text(text, "utf-8")
    with pytest.raises(kind) as caught:
        read_grammar(str(folder / "g.regulus"), print, start)
    return str(caught.value).removeprefix(str(folder / "g.regulus"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("s:[] --> a b.", ":2:12: expected an operator or a full stop, but found 'b'"),
        ("s:[] --> a\ns:[] --> b.", ":3:1: expected an operator or a full stop"),
        ("s:[] --> a", ":2:11: a full stop is missing"),
        ("s:[sem=a --> a.", ":2:10: expected an operator, ',' or ']'"),
        ("s:[] --> a, .", ":2:13: expected a term, but found the end of the clause"),
        ("s:[] --> don't.", ":2:13: this quote is not closed"),
        ("/* s:[] --> a.", ":2:1: this comment is never closed"),
        ("s:[] --> 'a\\q'.", ":2:10: \\q is not an escape"),
        ("s:[] --> 2nd.", ":2:10: 2nd is not a number"),
        ("s:[] --> a, 7.", ":2:13: 7 is not a word or a category; as a word, it needs quotes"),
        ("s:[] --> Paris.", ":2:10: Paris is not a word"),
        ("s:[] -->\n  npp:[].", ":3:3: the category npp is not declared; did you mean np?"),
        ("s:[] --> np:[nun=sg].", ":2:14: the feature nun is not declared; did you mean num?"),
        ("s:[num=sg] --> a.", ":2:4: the category s has no feature num"),
        ("np:[num=du] --> a.", ":2:9: du is not a value of num, which takes [sg, pl]"),
        ("np:[num] --> a.", ":2:5: expected feature=value"),
        ("np:[num=X, wh=X] --> a.", ":2:15: one variable joins num and wh"),
        ("s --> a.", ":2:1: a category is written name:[feature=value, ...]"),
        ("s:[sem=X] --> a.", ":2:8: X in the head's sem is the sem of no daughter"),
        ("s:[sem=f(a)] --> a.", ":2:8: f(a) cannot stand in a sem"),
        ("s:[] --> np:[sem=a].", ":2:14: a daughter's sem is a variable"),
        ("hello(world).", ":2:1: hello(world) is neither a rule nor a declaration"),
        ("category(n).", ":2:1: category takes 2 argument(s), but has 1"),
        ("category(n, [case]).", ":2:14: the feature case is not declared"),
        ("category(s, [gsem]).", ":2:10: the category s cannot have both sem and gsem"),
        ("feature(num, yn).", ":2:9: the feature num already has the space num"),
        ("feature(case, cases).", ":2:15: the value space cases is not declared"),
        ("feature_value_space(case, [nom, acc]).", ":2:1: a value space is declared as"),
        ("specialises(y, n, yn). specialises(n, y, yn).", "stand for each other in a circle"),
        ("top_level_category(top).", ":2:20: the category top is not declared"),
        ("include(lexicon).", ":2:1: the included file lexicon.regulus is not found"),
        ("include('$NO_SUCH_PLACE/a').", "needs the environment variable NO_SUCH_PLACE"),
        ("s:[] --> @word(a).", ":2:11: no macro fits the call @word(a)"),
        ("macro(m, a). @m.", ":2:14: this macro call gives a, which is not a rule"),
        ("macro(m, (a, @m)). s:[] --> @m.", ":2:30: the macro m is recursive"),
        ("macro(m(X), @k(X)). macro(k(_), @m(_)). s:[] --> @m(a).", "is recursive"),
    ],
)
def test_errors_have_their_place_and_cause(tmp_path, text, message):
    assert message in refusal(tmp_path, HEADER + text, InputError)


def test_files_that_are_no_grammar(tmp_path):
    assert "holds no rules" in refusal(tmp_path, "% nothing\n", InputError)
    assert "no top_level_category" in refusal(tmp_path, "category(s, []).", InputError)
    assert "did you mean np?" in refusal(tmp_path, HEADER, InputError, start="nps")


def test_a_directive_is_not_run(tmp_path):
    text = f"{HEADER}:- shell('touch {tmp_path}/run')."
    assert ":2:1: a Regulus grammar is data" in refusal(tmp_path, text, InputError)
    assert not (tmp_path / "run").exists()


DOUBLING = "".join(f"macro(m{n}, (@m{n + 1}, @m{n + 1})). " for n in range(60)) + "macro(m60, a). "
SHARING = "".join(f"macro(m{n}(X), @m{n + 1}(strcat(X, X))). " for n in range(60)) + "macro(m60(X), X). "
HOSTILE = {
    "brackets": ("s:[sem=" + "[" * 5000 + "]" * 5000 + "] --> a.", "nested deeper"),
    "prefixes": ("s:[] --> " + "? " * 5000 + "a.", "nested deeper"),
    "infixes": ("s:[] --> " + "a+" * 5000 + "a.", "nested deeper"),
    "digits": ("s:[sem=" + "9" * 5000 + "] --> a.", "digits"),
    "options": ("s:[] --> " + "?a, " * 60 + "a.", "limit"),
    "values": ("feature_value_space(big, [" + "[a, b], " * 40 + "[a]]).", "values"),
    "growing macro": ("macro(m(X), @m(f(X))). s:[] --> @m(a).", "is recursive"),
    "cyclic term": ("macro(m(X, X), X). s:[] --> @m(Y, f(Y)).", "deeper"),
    "doubling macro": (DOUBLING + "s:[] --> @m0.", "steps"),
    "doubling argument": (SHARING + "s:[] --> @m0(a).", "steps"),
    "multiplying macro": ("macro(m, a). macro(m, b). s:[] --> " + "@m, " * 60 + "a.", "steps"),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_limits(tmp_path, monkeypatch, name):
    monkeypatch.setattr(macros, "MAX_MACRO_STEPS", 50_000)
    monkeypatch.setattr(rules, "MAX_SYMBOLS", 50_000)
    text, cause = HOSTILE[name]
    assert re.match(f":2:[0-9]+: .*{cause}", refusal(tmp_path, HEADER + text, LimitError))


def test_the_depth_of_includes_is_limited(tmp_path):
    for number in range(80):
        (tmp_path / f"f{number}.regulus").write_text(f"include(f{number + 1}).")
    assert "includes are nested deeper" in refusal(tmp_path, "include(f0).", LimitError)


RARE = """
feature_value_space(gap, [[none, syn_term(det)]]). feature(gap, gap). category(rel, [gap, sem]).
feature_value_space(number, [[any]]). specialises(sg, any, number). ignore_specialises(pl, any, number).
lexical_feature_default(num, (\\ pl)). default_macro(first([X|_]), X). ignore_item(old).
labelled_item(old, (s:[] --> "text", 0'a, 1.5e3)). external_grammar('N', 'n').
rel:[gap=det:[num=N], sem=concat([k=add(1, 2)], A+k)] --> ?that, (n:[num=N, sem=A] ; @first([a, b])).
"""


def mutated(tokens, dice):
    tokens = list(tokens)
    for _ in range(dice.randint(1, 3)):
        at = dice.randrange(len(tokens))
        other = (
            dice.choice(tokens) if dice.random() < 0.7 else dice.choice(["[]", "_", "1", "@", "'", "|", "\0"])
        )
        tokens[at : at + 1] = dice.choice([[], [other], [other], [other, tokens[at]], [f"[{tokens[at]}]"]])
    return "".join(tokens)


@pytest.mark.parametrize("seed", range(4))
def test_a_mutated_grammar_is_read_or_refused(tmp_path, seed):
    text = re.sub("%.*", "", (EXAMPLES / "deer.regulus").read_text("utf-8")) + RARE
    tokens, dice, file = re.findall(r"\w+\s*|\W\s*", text), random.Random(seed), tmp_path / "g.regulus"
    outcomes = set()
    for attempt in range(150):
        file.write_text(mutated(tokens, dice) if attempt else text, "utf-8")
        try:
            read_grammar(str(file), lambda _: None, None)
            outcomes.add("read")
        except Error as error:
            assert error.place.file == str(file)
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
