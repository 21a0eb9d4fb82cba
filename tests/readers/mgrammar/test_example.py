"""MPars and MGen on the English and Dutch example."""

import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from common import EXAMPLES
from gf2regulus import InputError, LimitError, Tree
from gf2regulus.readers.mgrammar import read_mgrammar


def example(name):
    return read_mgrammar(str(EXAMPLES / "mgrammar" / f"{name}.mg"), pytest.fail)


@pytest.fixture(scope="module")
def grammars():
    return {name: example(name) for name in ("English", "Dutch")}


@pytest.mark.parametrize(
    ("tree", "english", "dutch"),
    [
        ("State (Subject (Alone Sleep) (One Child))", "the child sleeps", "het kind slaapt"),
        (
            "State (Subject (Object See (One (Modify Dog Old))) (Many Child))",
            "the children see the old dog",
            "de kinderen zien de oude hond",
        ),
        (
            "Ask (Subject (Object See (One Shore)) (One Dog))",
            "does the dog see the bank",
            "ziet de hond de oever",
        ),
        (
            "Topic (Subject (Alone Sleep) (Many Dog)) Today",
            "today the dogs sleep",
            "vandaag slapen de honden",
        ),
        (
            "State (Subject (That Think (Subject (Object See (One Child)) (One Dog))) (One Child))",
            "the child thinks that the dog sees the child",
            "het kind denkt dat de hond het kind ziet",
        ),
    ],
)
def test_sentences_and_trees(grammars, tree, english, dutch):
    for grammar, sentence in zip(grammars.values(), (english, dutch)):
        assert grammar.linearize(Tree.read(tree)) == [sentence]
        assert Tree.read(tree) in grammar.parse(sentence, 10)


@pytest.mark.parametrize(
    "sentence",
    ["", "de kind slaapt", "het kind slapen", "het kind de hond ziet", "vandaag het kind slaapt", "de hond"]
    + ["het kind denkt dat de hond ziet het kind", "het kind slaapt de hond", "the child sleeps"],
)
def test_what_is_not_dutch(grammars, sentence):
    assert grammars["Dutch"].parse(sentence, 10) == []


def test_every_reading_up_to_the_limit(grammars):
    sentence = "the child thinks that the dog sees the bank today"
    readings = grammars["English"].parse(sentence, 10)
    assert len(readings) == 4
    assert grammars["English"].parse(sentence, 3) == readings[:3]


PHRASES = {
    "S": [["State", "CL"], ["Ask", "CL"], ["Topic", "CL", "Adv"]],
    "CL": [["Subject", "VP", "NP"], ["When", ["Subject", "VP", "NP"], "Adv"]],
    "VP": [["Alone", ["Sleep"]], ["Object", ["See"], "NP"], ["That", ["Think"], "CL"]],
    "NP": [["One", "CN"], ["Many", "CN"]],
    "CN": [["Child"], ["Dog"], ["Bank"], ["Shore"], ["Modify", "CN", "A"]],
    "A": [["Small"], ["Old"]],
    "Adv": [["Today"]],
}


def derivation(chance, shape, slip):
    """A random derivation, in which a part is of the wrong kind with probability `slip`."""
    if isinstance(shape, str):
        shape = chance.choice(PHRASES[chance.choice(list(PHRASES)) if chance.random() < slip else shape])
    return [shape[0], *(derivation(chance, part, slip) for part in shape[1:])]


def altered(chance, tree):
    """An S-tree with one number changed, or with two children swapped."""
    if isinstance(tree, str):
        return tree
    category, values, children = tree
    children = list(children)
    at = chance.randrange(len(children))
    if chance.random() < 0.6:
        children[at] = altered(chance, children[at])
    elif chance.random() < 0.5:
        children[at - 1], children[at] = children[at], children[at - 1]
    else:
        values = [{"sg": "pl", "pl": "sg"}.get(value, value) for value in values]
    return [category, values, children]


@pytest.mark.parametrize("name", ["English", "Dutch"])
def test_mpars_and_mgen_are_each_others_reverse(grammars, name):
    grammar, chance = grammars[name], random.Random(7)
    derivations = [derivation(chance, chance.choice(["S", "S", "CL", "NP"]), 0.1) for _ in range(120)]
    generated = [grammar.ask("mgen", d) for d in derivations]
    trees = [t for some in generated for t in some]
    trees += [altered(chance, t) for t in trees]
    analysed = [grammar.ask("mpars", t) for t in trees]
    for t, found in zip(trees, analysed):
        assert all(t in grammar.ask("mgen", d) for d in found)
        assert all((d in found) == (t in made) for d, made in zip(derivations, generated))
    for answers in (generated, analysed):
        assert sum(map(bool, answers)) > 50 and answers.count([]) > 10


def test_every_meaning_is_said_in_both_languages_and_comes_back(grammars):
    chance = random.Random(11)

    def tree(nested):
        return Tree(nested[0], tuple(map(tree, nested[1:])))

    for _ in range(40):
        meaning = tree(derivation(chance, "S", 0))
        for grammar in grammars.values():
            (sentence,) = grammar.linearize(meaning)
            assert meaning in grammar.parse(sentence, 10_000)


@pytest.mark.parametrize(
    ("tree", "cause"),
    [("One Cat", "Cat is not a meaning of Dutch"), ("One 7", "7 is not a meaning"), ("One", "has arity 1")],
)
def test_trees_that_are_not_made_of_meanings(grammars, tree, cause):
    with pytest.raises(InputError, match=cause):
        grammars["Dutch"].linearize(Tree.read(tree))


def test_a_sentence_past_the_limit(grammars):
    with pytest.raises(LimitError, match="100 words"):
        grammars["Dutch"].parse("de " * 101, 1)


def test_threads_share_a_grammar():
    grammar = example("Dutch")
    with ThreadPoolExecutor(4) as pool:
        counts = list(pool.map(lambda s: len(grammar.parse(s, 5)), ["het kind slaapt", "de kind slaapt"] * 8))
    assert counts == [1, 0] * 8


def test_without_janus(grammars, monkeypatch):
    sentence = "the child thinks that the dog sees the bank today"
    expected = grammars["English"].parse(sentence, 10)
    monkeypatch.setenv("GF2REGULUS_ENGINE", "swipl")
    assert example("English").parse(sentence, 10) == expected
