"""What each format's consumer accepts is the grammar's language."""

import json
from itertools import product

import pytest

import consumers
from cfgs import begins_with_itself, cfg, derived, random_cfg, readings, sentences
from gf2regulus import InputError, LimitError
from gf2regulus.compilation.formats.catalogue import FORMATS
from gf2regulus.compilation.formats.heading import heading_of
from gf2regulus.compilation.pipeline import Passes, run_passes
from gf2regulus.compilation.transforms import building
from gf2regulus.grammars.cfg import Cfg, Nonterminal, Production
from gf2regulus.grammars.core import Mark
from gf2regulus.grammars.regulus import Call, SemVariable, Slot
from gf2regulus.grammars.sem import NULL, evaluate, reduced

STRINGS = [" ".join(words) for length in range(5) for words in product(["a", "ab"], repeat=length)]


def written(grammar, to, **changes):
    """The final grammar and its text."""
    format_ = FORMATS[to]
    usual = {
        "spoken": False,
        "spaces": format_.characters,
        "regular": format_.finite_state,
        "left_recursion": "keep" if format_.takes_left_recursion else "moore",
        "unfoldable": format_.unfolded,
    }
    result, _ = run_passes(grammar, Passes(**usual | changes))
    return result, format_.write(result, heading_of("Test", None))


@pytest.mark.parametrize("large", [False, True], ids=["readable", "small"])
@pytest.mark.parametrize("to", FORMATS)
def test_the_consumer_accepts_the_language_and_no_more(to, large, monkeypatch):
    if large:
        monkeypatch.setattr(building, "_LARGE", 0)
    for seed in range(100 * large, 100 * large + (80 if to in ("pocketsphinx", "gbnf") else 12)):
        grammar = random_cfg(seed, terminals=("a", "ab"))
        result, text = written(grammar, to, remove_empty=seed % 3 > 0)
        expected = sentences(result if result.notices else grammar, 4)
        assert expected >= sentences(grammar, 4)
        assert FORMATS[to].takes_left_recursion or not begins_with_itself(result)
        assert set(filter(consumers.load(to, text), STRINGS)) == expected, text


@pytest.mark.parametrize("to", ["gbnf", "lark"])
def test_a_greedy_lexer_is_not_led_astray(to):
    rules = "S -> N is good | N + cake | N + s; N -> wine | wine bar | pie | pieces | piecemeal"
    accepts = consumers.load_llguidance(written(cfg(rules, **{"+": Mark.BIND}), to)[1], to)
    for sentence in ["wine is good", "wine bar is good", "piecake", "pies", "pieces is good", "piecess"]:
        assert accepts(sentence), sentence
    assert not accepts("wine  is good") and not accepts("pie cake") and not accepts(" pies")


@pytest.mark.parametrize("to", ["gbnf", "lark"])
def test_llguidance_reads_bound_parts_that_begin_each_other(to):
    texts = ["".join(letters) for length in range(5) for letters in product("aä ", repeat=length)]
    for seed in range(20):
        result, text = written(random_cfg(seed, ("a", "aäa", "äå", "ä", Mark.BIND, Mark.BIND)), to)
        expected = {"".join(parts) for parts in readings(result, 4)} & set(texts)
        assert set(filter(consumers.load_llguidance(text, to), texts)) == expected, text


ODD_WORDS = [
    *[
        "a;b",
        "|",
        "*",
        "+",
        "<NULL>",
        "$x",
        "(",
        "]",
        "{",
        "}!}",
        "//",
        "/*",
        "#",
        "%",
        "->",
        "=",
        "?",
        "&amp;",
    ],
    *[
        "o'clock",
        'say"so',
        "'\"",
        "back\\slash",
        "\\",
        "\\n",
        '\\"',
        "public",
        "7",
        "東京",
        "räksmörgås",
        "York",
    ],
]


@pytest.mark.parametrize("to", FORMATS)
def test_a_word_stays_a_word_or_is_refused(to):
    refused = []
    for word in ODD_WORDS:
        grammar = Cfg("S", (Production("S", ("go", word, "on")), Production("S", (word,))))
        try:
            accepts = consumers.load(to, written(grammar, to)[1])
        except InputError as error:
            assert repr(word) in str(error)
            refused.append(word)
        else:
            assert accepts(f"go {word} on") and accepts(word), word
            assert not accepts("go on") and not accepts(f"go {word}x on"), word
    quoted = ['say"so', "'\"", '\\"']
    if to == "pocketsphinx":
        assert {"a;b", *quoted} < set(refused) and not {"o'clock", "York", "東京"} & set(refused)
    else:
        assert refused == {"gsl": ["<NULL>", *quoted, "York"], "srgs-abnf": quoted, "nltk": ["'\""]}.get(
            to, []
        )


@pytest.mark.parametrize("to", FORMATS)
def test_names_that_clash_or_mean_something_stay_apart(to):
    odd = ["np", "NP", "n-p", "n_p", "nP", "NULL", "root", "start", "main", "OR", "7", "å", "東", "京", "a b"]
    rules = [Production("S", (f"w{n}", Nonterminal(name))) for n, name in enumerate(odd)]
    rules += [Production(name, (f"{x}{n}",)) for n, name in enumerate(odd) for x in "xy"]
    accepts = consumers.load(to, written(Cfg("S", tuple(rules)), to)[1])
    for n, m in product(range(len(odd)), repeat=2):
        assert accepts(f"w{n} x{m}") == (n == m)


def test_alternatives_are_factored():
    text = written(cfg("S -> turn it on | turn it off | turn on | turn off | please S"), "jsgf")[1]
    assert "public <main> = please* turn (it (on | off) | on | off);" in text


def test_pocketsphinx_is_spared_a_grammar_that_unfolds_without_measure():
    rules = "; ".join(f"A{n} -> A{n + 1} x A{n + 1}" for n in range(30))
    grammar = cfg(f"S -> go A0 now; {rules}; A30 -> y | z")
    result, text = written(grammar, "pocketsphinx", max_rules=500)
    assert "words may come in any order" in result.notices[0]
    accepts = consumers.load("pocketsphinx", text)
    assert accepts("go y" + " x z" * 500 + " now") and not accepts("y x z")
    with pytest.raises(LimitError, match="PocketSphinx copies a rule at each use"):
        written(grammar, "pocketsphinx", max_rules=4)


# Tags


def frozen(value):
    if isinstance(value, dict):
        return tuple(Slot(key, frozen(item)) for key, item in value.items())
    return tuple(map(frozen, value)) if isinstance(value, list) else NULL if value is None else value


@pytest.mark.parametrize("how", ["moore", "paull"])
@pytest.mark.parametrize("to", ["srgs-xml", "srgs-abnf"])
def test_sisr_tags_give_a_derivation_of_the_sentence(to, how):
    closures = 0
    for seed in range(25):
        grammar = random_cfg(seed, meant=True)
        try:
            text = written(grammar, to, left_recursion=how, max_rules=150)[1]
        except LimitError:
            continue
        closures += "function (x)" in text
        rules = consumers.read(to, text)
        for sentence in list(readings(grammar, 3))[:5]:
            assert derived(grammar, frozen(json.loads(rules.json(" ".join(sentence))))) == sentence
    assert closures > 2


CALLS = [
    *(Call(function, (6, 3)) for function in ("add", "sub", "mul", "div")),
    *(Call(function, (("a", "b"),)) for function in ("first", "last", "rest")),
    *(Call(function, (("a",), ("b",))) for function in ("concat", "insert_begin", "insert_end")),
    *(Call("slot", ((Slot("k", "v"),), key)) for key in ("k", "toString")),
    Call("neg", (2.5,)),
    Call("strcat", ("a", 1)),
    Call("concat", (NULL, ("b",))),
    ("</tag>", "}!}", '"; throw 1; "', "東\\"),
]


@pytest.mark.parametrize("to", ["srgs-xml", "srgs-abnf"])
def test_sisr_computes_what_regulus_does(to):
    grammar = Cfg("S", tuple(Production("S", (f"w{n}",), sem) for n, sem in enumerate(CALLS)))
    rules = consumers.read(to, written(grammar, to)[1])
    for n, sem in enumerate(CALLS):
        assert frozen(json.loads(rules.json(f"w{n}"))) == evaluate(sem, {})


def test_gsl_tags_fill_the_top_slots_and_return_the_rest():
    one, two = SemVariable(0), SemVariable(1)
    rules = (
        Production("top", (Nonterminal("s", 0),), (Slot("value", (one,)),)),
        Production(
            "s", (Nonterminal("n", 0), "and", Nonterminal("n", 1)), ("And", one, Call("add", (two, 1)))
        ),
        Production("n", ("one",), 1),
        Production("n", ("some",), (Slot("size", "few"),)),
    )
    text = written(Cfg("top", rules), "gsl")[1]
    assert "(S:v0) {<value ($v0)>}" in text
    assert '(N:v0 and N:v1) {return(("And" $v0 add($v1 1)))}' in text
    assert "(some) {return([<size few>])}" in text
    assert consumers.load("gsl", text)("one and some")


def test_gsl_tags_give_a_derivation_of_the_sentence():
    applications = 0
    for seed in range(40):
        grammar = random_cfg(seed, meant=True)
        try:
            text = written(grammar, "gsl")[1]
        except InputError as error:
            assert "tags cannot be kept" in str(error)
            continue
        applications += "(apply" in text
        rules = consumers.read("gsl", text)
        for sentence in list(readings(grammar, 3))[:5]:
            (slot,) = reduced(frozen(json.loads(rules.json(" ".join(sentence)))))
            assert derived(grammar, slot.value) == sentence
    assert applications > 4


def test_gsl_refuses_to_compute_with_a_value_that_is_not_known_yet():
    more = Production("S", (Nonterminal("S", 0), "x"), Call("add", (SemVariable(0), 1)))
    with pytest.raises(InputError, match="tags cannot be kept in GSL.*left recursion.*add"):
        written(Cfg("S", (more, Production("S", ("y",), 0))), "gsl")
