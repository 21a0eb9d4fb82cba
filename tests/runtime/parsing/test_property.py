"""Random small GF grammars: Regulus's language contains GF's, and equals it whenever the report says so.
Then every `sem` decodes to a tree of its sentence, too.

GF2REGULUS_SEEDS=FIRST:LAST runs other seeds.
"""

import os
from collections import defaultdict

import pytest

from common import gf_grammar
from gf2regulus import InputError, decode, load
from gf2regulus.api.conversion import convert
from gf2regulus.api.parsing import parse
from gf2regulus.evaluation.verification.fitting import fits
from gf2regulus.grammars.trees import HOLE
from gf2regulus.runtime.parsing.lattice import Arc, Lattice, Spot
from gf2regulus.runtime.parsing.leniency import Leniency
from gf2regulus.runtime.parsing.recogniser import Recogniser
from random_grammars import WORDS, discontinuous_grammar, random_grammar

SEEDS = range(*map(int, os.environ.get("GF2REGULUS_SEEDS", "0:40").split(":")))
SAMPLE = 12
LARGEST = 10  # a larger tree may have too many variants to list


def regulus_language(recogniser, longest):
    """The yields of the forest of a lattice that has every word at every place."""
    words = [word for word in WORDS if word in recogniser.terminals]
    arcs = tuple(Arc(place, word, place + 1) for place in range(longest) for word in words)
    forest = recogniser.forest(Lattice(tuple(map(Spot, range(longest + 1))), arcs, tuple(range(longest + 1))))
    yields = defaultdict(set, {node: {(arc.terminal,)} for node, arc in forest.arcs.items()})
    nodes = list(forest.roots)
    for node in nodes:
        nodes += {n for _, daughters in forest.derivations([node]) for d in daughters for n in d} - set(nodes)
    size = -1
    while size < (size := sum(map(len, yields.values()))):
        for node in reversed(nodes):
            for _, daughters in forest.derivations([node]):
                strings = {()}
                for daughter in daughters:
                    strings = {left + right for left in strings for n in daughter for right in yields[n]}
                yields[node] |= strings
    return {" ".join(string) for root in forest.roots for string in yields[root]}


def covers(general, tree):
    return general == HOLE or (
        general.function == tree.function and all(map(covers, general.arguments, tree.arguments))
    )


def may_say(grammar, tree, sentence, parses):
    """A tree with a `?` has no sentence of its own, and must stand for one that the parser finds."""
    if "?" in str(tree):
        return any(covers(tree, other) or covers(other, tree) for other in parses)
    return sentence in grammar._lineariser().texts(tree)


def spread(sentences):
    return sorted(sentences)[:: len(sentences) // SAMPLE + 1]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("maker", [random_grammar, discontinuous_grammar])
def test_a_random_grammar_keeps_its_language(maker, seed, tmp_path):
    source = maker(seed)
    tie = seed % 8 != 7
    longest, language = next(
        ((n, found) for n in (6, 4, 3, 2, 1) if (found := source.language(n, 3000)) is not None), (0, None)
    )
    if language is None:
        pytest.skip("too many values to list")
    grammar = load(gf_grammar(tmp_path, source.abstract, source.concrete), cache=False, tie=tie)
    try:
        result = convert(grammar, words="written")
    except InputError as error:
        assert set(language) <= {""}, error
        return
    result.write(tmp_path / "G.regulus")
    file = load(tmp_path / "G.regulus")
    written = Recogniser(file._rules(), Leniency())
    derived = regulus_language(written, longest)

    assert set(language) <= derived
    assert not result.report.exact or derived == set(language)
    for sentence in spread(language):
        tree = language[sentence]
        assert sentence in grammar._lineariser().texts(tree)
        assert fits(written.forest(written.vocabulary.lattice(sentence.split())), tree)
        found = parse(grammar, sentence, limit=30)
        assert found and (found.more or any(covers(general, tree) for general in found.trees))
        for other in found.trees[:4]:
            assert other.size > LARGEST or sentence in grammar._lineariser().texts(other)
        for sem in parse(file, sentence, limit=6).sems if result.report.exact else ():
            decoded = decode(grammar, sem)
            assert decoded, (sentence, sem)
            if decoded.tree.size <= LARGEST and not found.more:
                assert may_say(grammar, decoded.tree, sentence, found.trees), (
                    sentence,
                    sem,
                    str(decoded.tree),
                )
    for sentence in spread(derived - set(language)):
        assert not parse(grammar, sentence)
