"""`complete` against brute force: the words that follow each prefix in a list of all sentences."""

import io
import json
import os
import sys
from collections import defaultdict
from random import Random

import pytest

from common import EXAMPLES, case, gf_grammar
from gf2regulus import InputError, accepts, load
from gf2regulus.api.completing import complete
from gf2regulus.cli.main import main
from gf2regulus.grammars import orthography
from gf2regulus.grammars.core import Mark
from gf2regulus.grammars.regulus import Category, Constraint, Grammar, Phrase, Pre, Rule, Space
from gf2regulus.grammars.words import spell
from gf2regulus.runtime.generation.derivations import Generator
from gf2regulus.runtime.parsing.completion.completer import Completer

SEEDS = range(*map(int, os.environ.get("GF2REGULUS_SEEDS", "0:30").split(":")))
TOKENS = ["a", "b", "ab", "e", "eb", "Bo", ","]
MARKS = [Mark.BIND, Mark.BIND, Mark.SOFT_BIND, Mark.SOFT_SPACE, Mark.CAPIT, Mark.ALL_CAPIT]
PRES = [
    Pre(("x",), ((("a", "e"), ("y",)),)),
    Pre(("le",), ((("e",), ("l'", Mark.BIND)), (("b",), (Mark.NON_EXIST,)))),
    Pre((), ((("",), (Mark.SOFT_BIND, ",")),)),
]


def random_rules(seed):
    """Four categories with two features each, and no recursion."""
    random = Random(seed)

    def phrase(level, shared):
        constraints = []
        for feature in "fg":
            if random.random() < 0.6:
                variable = random.choice([0, 1, None])
                mask = random.randint(1, 7) if variable is None else shared[variable]
                constraints.append(Constraint(feature, mask, variable))
        return Phrase(f"c{level}", tuple(constraints))

    def symbol(level, shared):
        if level < 3 and random.random() < 0.5:
            return phrase(random.randint(level + 1, 3), shared)
        return random.choice(random.choice([TOKENS, TOKENS, TOKENS, MARKS, PRES]))

    rules = []
    for level in [0, 0, 1, 1, 2, 2, 3, 3, 3]:
        shared = [random.choice([7, 7, 3, 6]) for _ in range(2)]
        body = tuple(symbol(level, shared) for _ in range(random.randint(0 if level else 2, 3)))
        rules.append(Rule(phrase(level, shared), body))
    space = Space("three", ((0, 1, 2),))
    categories = {f"c{level}": Category(("f", "g")) for level in range(4)}
    return Grammar("G", {"f": space, "g": space}, categories, ("c0",), tuple(rules))


def sentences_of(grammar, spoken):
    resolved = (orthography.resolved(made.symbols) for made in Generator(grammar).exhaustive(4))
    return {spell(tokens, spoken)[0] for tokens in resolved if tokens is not None}


def hold_against(completing, sentences):
    """Each prefix of the sentences, also with a part of its next word."""
    following = defaultdict(set, {(): set()})
    for words in sentences:
        for count in range(len(words) + 1):
            following[words[:count]].update(words[count : count + 1])
    for words in Random(0).sample(sorted(following), min(len(following), 25)):
        prefix = "".join(f"{word} " for word in words)
        found = completing(prefix)
        assert (found.words, found.could_end) == (tuple(sorted(following[words])), words in sentences), prefix
        for begun in {word[:size] for word in sorted(following[words])[:2] for size in (1, 2, len(word))}:
            expected = sorted(word for word in following[words] if word.startswith(begun))
            assert list(completing(prefix + begun).words) == expected, prefix + begun


@pytest.mark.parametrize("seed", SEEDS)
def test_random_rules_with_features_and_special_tokens(seed):
    grammar = random_rules(seed)
    sentences = sentences_of(grammar, spoken=False)
    hold_against(Completer(grammar, spoken=False, any_case=False).complete, sentences)


@pytest.mark.parametrize("seed", SEEDS[:15])
def test_each_spoken_sentence_can_be_typed_from_the_words_offered(seed):
    grammar = random_rules(seed)
    completer = Completer(grammar, spoken=True, any_case=False)
    sentences = sorted(sentences_of(grammar, spoken=True))
    for words in sentences[:: len(sentences) // 8 + 1]:
        for count, word in enumerate(words):
            assert word in completer.complete(" ".join(words[:count]) + " ").words, words
        assert completer.complete(" ".join(words) + " ").could_end


def test_agreement_far_to_the_right_rules_a_word_out(tmp_path):
    file = tmp_path / "far.regulus"
    file.write_text("""
        feature_value_space(numbers, [[sg, pl]]). feature(n, numbers). top_level_category('.MAIN').
        category('.MAIN', [gsem]). category(det, [n]). category(noun, [n]).
        '.MAIN':[gsem=[value=ok]] --> det:[n=N], noun:[n=N].
        det:[n=sg] --> this. det:[n=pl] --> these.
        noun:[n=N] --> old, noun:[n=N]. noun:[n=N] --> noun:[n=N], here. noun:[n=sg] --> dog.""")
    assert complete(file, "").words == ("this",)
    assert complete(file, "this old old ").words == ("dog", "old")
    assert not complete(file, "these old ")


@pytest.fixture
def shop(tmp_path):
    return load(
        gf_grammar(
            tmp_path,
            "cat S ; N ; fun Buy : N -> S ; Dial : Int -> S ; Call : String -> S ; "
            "Egg, Pea : N ; Big : N -> N ;",
            """lin Buy n = {s = CAPIT ++ "buy" ++ pre {"e" => "an" ; _ => "a"} ++ n.s ++ SOFT_BIND ++ "!"} ;
            Dial n = {s = "dial" ++ n.s} ; Call s = {s = "call" ++ s.s ++ "now"} ;
            Egg = {s = "egg"} ; Pea = {s = "pea" ++ BIND ++ "nut"} ; Big n = {s = "big" ++ n.s} ;""",
        )
    )


def test_a_pre_decides_the_next_word(shop):
    assert complete(shop, "").words == ("Buy", "call", "dial")
    assert complete(shop, "Buy an ").words == ("egg",)
    assert complete(shop, "Buy a ").words == ("big", "peanut")
    assert complete(shop, "Buy a pean").words == complete(shop, "Buy a pea &+ ").words == ("peanut",)
    assert not complete(shop, "Buy an pea")


def test_a_prefix_may_be_as_loose_as_for_parse(shop):
    assert complete(shop, "buy an egg ").words == ("!",)
    assert complete(shop, "buy an egg!").could_end and accepts(shop, "buy an egg!")


def test_spoken_words(shop):
    assert complete(shop, "buy a ", spoken=True).words == ("big", "peanut")
    assert complete(shop, "BUY a pea nut ", spoken=True).could_end


def test_said_words_stand_for_their_token(tmp_path):
    file = gf_grammar(tmp_path, "cat S ; fun A : S ;", 'lin A = {s = "ten" ++ BIND ++ "%" ++ "off"} ;')
    (tmp_path / "say.tsv").write_text("%\tper cent\n")
    grammar = load(file, say=tmp_path / "say.tsv")
    steps = [complete(grammar, p, spoken=True).words for p in ("", "ten ", "ten per ", "ten per cent ")]
    assert steps == [("ten",), ("per",), ("cent",), ("off",)]


def test_endless_words_are_given_by_their_beginnings(shop):
    found = complete(shop, "dial ")
    assert found.words == tuple("0123456789") and set(found.words) <= set(found.beginnings)
    assert complete(shop, "dial 42").words == ("42", *(f"42{digit}" for digit in range(10)))


def test_a_string_is_any_word(shop):
    assert complete(shop, "call ").any_word and not complete(shop, "call ").words
    assert complete(shop, "call Ada").words == ("Ada",)
    assert complete(shop, "call Ada ").words == ("now",)


def test_a_superset_is_said_to_be_one():
    assert complete(case("beyond"), "").warnings and not complete(case("agree"), "").warnings


def test_proofs_that_take_too_long_are_given_up_with_a_warning(engine, monkeypatch):
    monkeypatch.setattr("gf2regulus.runtime.parsing.completion.chart.MAX_INFERENCES", 200)
    found = complete(case("agree"), "robots ")
    assert found.words == ("have", "see") and "took too long" in found.warnings[0]


def test_an_m_grammar_is_refused():
    with pytest.raises(InputError, match="complete needs"):
        complete(next(EXAMPLES.rglob("*.mg")), "")


def test_the_command(engine, capsys, monkeypatch):
    assert main(["complete", str(case("agree")), "robots ", "Ada s"]) == 0
    assert capsys.readouterr().out == "have\nsee\n\nsees\n"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"robots \r\nrobots\nrobots has \n")))
    assert main(["complete", str(case("agree")), "--json"]) == 1
    lines = map(json.loads, capsys.readouterr().out.splitlines())
    assert [line["words"] for line in lines] == [["have", "see"], ["robots"], []]


@pytest.mark.parametrize("most_rules", [1, 1000])
def test_a_failed_parse_has_the_expected_words(most_rules, capsys, monkeypatch):
    monkeypatch.setattr("gf2regulus.api.completing.MOST_RULES_TO_EXPECT", most_rules)
    assert main(["parse", str(case("agree")), "--json", "robots has Ada"]) == 1
    line = json.loads(capsys.readouterr().out)
    assert (line["position"], line["expected"], line["exact"]) == (1, ["have", "see"], most_rules > 1)


def test_the_parts_of_a_split_phrase_belong_together():
    assert complete(case("particle"), "switch it ").words == ("off", "on")
