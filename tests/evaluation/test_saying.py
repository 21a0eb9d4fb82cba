from gf2regulus.evaluation.verification.saying import spoken_lattice
from gf2regulus.grammars.core import Mark
from gf2regulus.runtime.parsing.lattice import Vocabulary


def test_the_paths_are_the_ways_to_say_the_tokens():
    tokens = ["(", "Hi,", "cat", Mark.BIND, "s", "5", Mark.BIND, "%", "um", "!"]
    words = Vocabulary(["Hi", "hi", "hi,", "cat", "s", "cats", "5", "%", "5%", "per", "cent", "um"], True)
    lattice = spoken_lattice(tokens, words, {"%": ("per", "cent"), "um": ()})

    def paths(place):
        onward = {(a.terminal, *rest) for a in lattice.arcs if a.start == place for rest in paths(a.end)}
        return onward | ({()} if place in lattice.ends else set())

    assert set(map(" ".join, paths(0))) == {"hi cats 5 per cent", "hi cat s 5 per cent"}
    assert all(arc.start < arc.end for arc in lattice.arcs)
