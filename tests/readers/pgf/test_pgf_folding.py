"""Folding keeps each tree's sentences, however irregular the productions are."""

import random
from itertools import product

import pytest

from gf2regulus import InputError, LimitError, Tree, parse
from gf2regulus.api.kinds import Settings
from gf2regulus.api.kinds.gf import GfKind
from gf2regulus.grammars.core import Signature
from gf2regulus.readers.pgf.assembly import Assembly
from gf2regulus.readers.pgf.digits import digits_of
from gf2regulus.readers.pgf.labels import ParameterTypes, fields_of
from gf2regulus.readers.pgf.limits import Budget
from gf2regulus.readers.pgf.pmcfg import Abstract, Category, Concrete, Production, Read, Typing
from gf2regulus.runtime.linearisation import Lineariser

LABELS = [
    ("s",),
    ("s Sg", "s Pl", "p"),
    ("s Inf", "s (Fin Sg)", "s (Fin Pl)"),
    ("Sg X a", "Sg Y b", "Pl X b", "Pl Y a"),
    ("s {n = Sg; x = X}", "s {n = Pl; x = X}", "s {n = Pl; x = Y}"),
    ("s X", "s (C X)", "s (C (C Y))"),
]
TYPES = {"f": "ABS", "g": "BAA", "h": "AB", "a": "A", "b": "A", "c": "B", "d": "B"}


def abstract_of(types):
    typings = {
        name: Typing(Signature(tuple(text[:-1]), text[-1]), False, False) for name, text in types.items()
    }
    return Abstract("G", {}, typings, ("S", "A", "B"))


def random_concrete(chance):
    categories = {
        name: Category(range(10 * n, 10 * n + chance.choice([1, 2, 4, 6])), chance.choice(LABELS))
        for n, name in enumerate("SAB")
    }
    sequences, productions = [], {}
    for name, (*arguments, result) in TYPES.items():
        reads = [Read(n, cell) for n, a in enumerate(arguments) for cell in range(len(categories[a].labels))]
        symbols = [*reads, "x", name]
        own = range(len(sequences), len(sequences) + 4)
        sequences += [tuple(chance.choices(symbols, k=chance.randrange(4))) for _ in own]
        productions[name] = [
            Production(
                chance.choice(categories[result].numbers),
                numbers,
                tuple(chance.choices(own, k=len(categories[result].labels))),
            )
            for numbers in product(*(categories[a].numbers for a in arguments))
            for _ in range(chance.choice([0, 1, 1, 1, 1, 2, 3] if arguments else [1, 2]))
        ]
    sequences.append((Read(0, 0),))
    linrefs = {number: [len(sequences) - 1] for number in categories["S"].numbers}
    return Concrete("GCnc", {}, sequences, productions, {}, linrefs, categories)


def random_tree(category, depth, chance):
    name = chance.choice([f for f, t in TYPES.items() if t[-1] == category and (depth > 0 or len(t) == 1)])
    return name, [random_tree(argument, depth - 1, chance) for argument in TYPES[name][:-1]]


def text(tree):
    return f"({' '.join([tree[0], *map(text, tree[1])])})"


def linearisations(tree, concrete):
    """As GF's runtime has them: each concrete category with the words of every cell."""
    found = set()
    for arguments in product(*(linearisations(child, concrete) for child in tree[1])):
        for result, numbers, cells in concrete.productions[tree[0]]:
            if numbers == tuple(number for number, _ in arguments):
                strings = [
                    [
                        s if isinstance(s, str) else arguments[s.argument][1][s.cell]
                        for s in concrete.sequences[n]
                    ]
                    for n in cells
                ]
                found.add((result, tuple(" ".join(filter(None, string)) for string in strings)))
    return found


def test_random_productions_keep_their_sentences():
    seen = parsed = 0
    for seed in range(60):
        chance = random.Random(seed)
        concrete = random_concrete(chance)
        grammar = Assembly("G.pgf", abstract_of(TYPES), concrete, "S").grammar()
        lineariser, kind = Lineariser(grammar), GfKind("G.pgf", grammar, Settings())
        for n in range(8):
            tree = random_tree("S", 2, chance)
            expected = {cells[0] for _, cells in linearisations(tree, concrete)}
            assert set(lineariser.tokens(Tree.read(text(tree)))) == expected, (seed, text(tree))
            seen += len(expected)
            if seed % 10 == 0 and n < 2 and expected:
                assert parse(kind, min(expected), limit=1, explain=False).trees, (seed, text(tree))
                parsed += 1
    assert seen > 400 and parsed > 4


@pytest.mark.parametrize("read", [Read(0, -2), Read(0, 1), Read(-1, 0), Read(1, 0)])
def test_a_read_of_nothing_is_damage(read):
    categories, productions = {"S": Category(range(1), ("s",))}, {"s": [Production(0, (), (0,))]}
    concrete = Concrete("GCnc", {}, [("x",), (read,)], productions, {}, {0: [1]}, categories)
    with pytest.raises(InputError, match="is damaged, in GCnc: linref reads a"):
        Assembly("G.pgf", abstract_of({"s": "S"}), concrete, "S")


def test_coercions_that_stand_for_too_many_rules_are_a_limit():
    size = 40
    categories = {"S": Category(range(1), ("s",)), "A": Category(range(1, 1 + size), ("s",))}
    every, numbers = 100, categories["A"].numbers
    productions = {
        "a": [Production(number, (), (0,)) for number in numbers],
        "f": [Production(0, (number,) * 6, (0,)) for number in (every, *numbers)],
    }
    concrete = Concrete(
        "GCnc", {}, [("x",), (Read(0, 0),)], productions, {every: list(numbers)}, {0: [1]}, categories
    )
    with pytest.raises(LimitError, match="f has more combinations of parameters than the limit"):
        Assembly("G.pgf", abstract_of({"f": "AAAAAAS", "a": "A"}), concrete, "S").grammar()


@pytest.mark.parametrize(
    ("labels", "fields"),
    [
        ([""], {"s": 0}),
        (["s Sg", "s Pl", "part"], {"s": 1, "part": 0}),
        (["s unit", "s teen", "s ten"], {"s": 1}),
        (["nn (Ag Sg) p1", "nn (Ag Sg) p2", "nn (Ag Pl) p1", "nn (Ag Pl) p2"], {"nn.p1": 1, "nn.p2": 1}),
        (["0 {g = Masc; n = Sg}", "1 {g = Fem; n = Sg}"], {"s": 2}),
        (["same", "same"], {"s1": 0, "s2": 0}),
    ],
)
def test_labels_give_fields_and_their_tables(labels, fields):
    assert {field.label: len(field.columns()) for field in fields_of(labels)} == fields


def test_tables_that_lost_different_cells_share_a_type():
    one, other = [("Nom",), ("Acc",)], [("Acc",), ("Dat",)]
    types = ParameterTypes([one, other])
    assert types.of(one) is types.of(other)
    assert [constructor.name for constructor in types.of(one).constructors] == ["Nom", "Acc", "Dat"]


def test_the_digits_are_those_that_the_lins_depend_on():
    numbers = range(5, 17)
    gender, case = ({n: (n - 5) // stride % radix for n in numbers} for stride, radix in [(2, 3), (6, 2)])
    digits = digits_of(numbers, numbers, [gender, case], Budget("G.pgf"))
    assert [digit.values for digit in digits[1:]] == [gender, case]
