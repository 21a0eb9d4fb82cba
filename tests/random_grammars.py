"""Random small GF grammars, as source, with their languages up to a length.

Each term is made together with a Python function that computes it, so a grammar's language is known without
any part of the product. A function gives a list of values, one for each choice of variants.
"""

import random
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from gf2regulus import Tree

# A type is "Str", a parameter's name, ("record", (label, type), ...) or ("table", index, value).
PARAMS = {
    "A": {"A1": (), "A2": ()},
    "B": {"B1": (), "B2": (), "B3": ()},
    "C": {"C0": (), "C1": ("A",), "C2": ("A", "A")},
    "D": {"D0": ("B",), "D1": ("C",)},
}
PAIR = ("record", ("a", "A"), ("b", "B"))
SMALL = ["A", "A", "A", "B", "B", "C", PAIR, "D"]
WORDS = "abcdefgh"
UNSAYABLE = None  # a string with nonExist, or one that is too long to matter


class Term(NamedTuple):
    source: str
    values: object  # from an environment to a list


def show(type_):
    if isinstance(type_, str):
        return type_
    if type_[0] == "table":
        return f"({show(type_[1])} => {show(type_[2])})"
    return "{" + " ; ".join(f"{label} : {show(inner)}" for label, inner in type_[1:]) + "}"


def every(type_):
    """A constructor's value is (name, arguments...), and a record's is the tuple of its fields."""
    if isinstance(type_, str):
        return [(c, *rest) for c, types in PARAMS[type_].items() for rest in product(*map(every, types))]
    return list(product(*(every(inner) for _, inner in type_[1:])))


def combined(source, terms, join):
    return Term(source, lambda env: [join(env, parts) for parts in product(*(t.values(env) for t in terms))])


def joined(env, strings):
    if UNSAYABLE in strings or sum(map(len, strings)) > env["longest"]:
        return UNSAYABLE
    return sum(strings, ())


class Maker:
    """`scope` is a tuple of (variable, type). `cells` counts the table cells that a term stands for."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.names = 0
        self.cells = 1

    def chance(self, probability):
        return self.random.random() < probability

    def lincat(self):
        pick = self.random.choice
        strings = [
            pick(["Str", "Str", ("table", pick(SMALL), "Str"), ("table", "A", ("table", pick("AB"), "Str"))])
            for _ in range(pick([1, 1, 2, 2, 3]))
        ]
        inherent = [
            pick([pick(SMALL), pick(SMALL), ("table", "A", pick("AB"))]) for _ in range(pick([0, 1, 1, 2]))
        ]
        fields = [*zip("stu", strings), *zip("pq", inherent)]
        if self.chance(0.15):
            fields.append(("r", ("table", "A", ("record", ("v", "Str"), ("w", "A")))))
        return ("record", *fields)

    def term(self, type_, scope, depth):
        reads = [path for name, own in scope for path in self.paths(own, type_, (name,))]
        if depth > 0 and self.chance(0.25 if scope and isinstance(type_, str) else 0.05):
            return self.case(type_, scope, depth - 1)
        if depth > 0 and self.cells <= 2 and self.chance(0.05):
            ways = [self.term(type_, scope, depth - 1) for _ in range(self.random.choice([2] * 9 + [0]))]
            source = "(variants {" + " ; ".join(way.source for way in ways) + "})"
            return Term(source, lambda env: [value for way in ways for value in way.values(env)])
        if type_ == "Str" and depth > 0 and self.chance(0.6):
            parts = [self.term("Str", scope, depth - 1) for _ in range(2)]
            return combined(f"({parts[0].source} ++ {parts[1].source})", parts, joined)
        if reads and depth > -2 and self.chance(0.7 if isinstance(type_, str) else 0.25):
            return self.read(self.random.choice(reads), scope, depth - 1)
        return self.built(type_, scope, depth)

    def built(self, type_, scope, depth):
        if type_ == "Str":
            word = self.random.choice(WORDS)
            options = [("[]", ()), ("nonExist", UNSAYABLE), (f'"{word}"', (word,))]
            source, value = self.random.choices(options, [6, 1, 24])[0]
            return Term(source, lambda env: [value])
        if isinstance(type_, str):
            name, types = self.random.choice(list(PARAMS[type_].items()))
            parts = [self.term(inner, scope, depth - 1) for inner in types]
            source = f"({name} {' '.join(part.source for part in parts)})" if parts else name
            return combined(source, parts, lambda env, values: (name, *values))
        if type_[0] == "record":
            parts = [self.term(inner, scope, depth) for _, inner in type_[1:]]
            source = " ; ".join(f"{label} = {part.source}" for (label, _), part in zip(type_[1:], parts))
            return combined("{" + source + "}", parts, lambda env, values: values)
        indices = every(type_[1])
        self.cells *= len(indices)
        source, select = self.rows(type_[1], type_[2], scope, depth, self.random.choice([0, 1, 2]))
        self.cells //= len(indices)
        return Term(
            f"(table {source})", lambda env: list(product(*(select(env, index) for index in indices)))
        )

    def case(self, type_, scope, depth):
        index = self.random.choice(
            [own for own in SMALL if any(any(self.paths(t, own, (n,))) for n, t in scope)] or SMALL
        )
        value = self.term(index, scope, min(depth, 1))
        source, select = self.rows(index, type_, scope, depth, self.random.choice([1, 1, 2]))
        return Term(
            f"(case <{value.source} : {show(index)}> of {source})",
            lambda env: [found for chosen in value.values(env) for found in select(env, chosen)],
        )

    def rows(self, index, type_, scope, depth, special):
        """Rows that may overlap, and a last one that takes the rest."""
        patterns = [self.pattern(index, 0) for _ in range(special)] + [self.variable(index)]
        rows = [(source, match, self.term(type_, scope + bound, depth)) for source, match, bound in patterns]

        def select(env, value):
            return next(
                body.values(env | found) for _, match, body in rows if (found := match(value)) is not None
            )

        return "{" + " ; ".join(f"{source} => {body.source}" for source, _, body in rows) + "}", select

    def variable(self, type_):
        self.names += 1
        name = f"v{self.names}"
        return name, lambda value: {name: value}, ((name, type_),)

    def pattern(self, type_, nesting, binds=True):
        """Its source, a function from a value to the bindings or None, and the variables that it binds."""
        if nesting and self.chance(0.4):
            return self.variable(type_) if binds else ("_", lambda value: {}, ())
        if self.chance(0.12):
            source, match, _ = self.pattern(type_, 0, False)
            return f"(-{source})", lambda value: {} if match(value) is None else None, ()
        if self.chance(0.15):
            (left, one, _), (right, other, _) = (self.pattern(type_, 0, False) for _ in range(2))
            return f"({left} | {right})", lambda value: other(value) if one(value) is None else {}, ()
        if isinstance(type_, str):
            name, types = self.random.choice(list(PARAMS[type_].items()))
            parts = [self.pattern(inner, 1, binds) for inner in types]
            source = f"({name} {' '.join(part[0] for part in parts)})" if parts else name
        else:
            name, parts = None, [self.pattern(inner, 1, binds) for _, inner in type_[1:]]
            source = (
                "{" + " ; ".join(f"{label} = {part[0]}" for (label, _), part in zip(type_[1:], parts)) + "}"
            )

        def match(value):
            if name and value[0] != name:
                return None
            found = [part[1](inner) for part, inner in zip(parts, value[bool(name) :])]
            return None if None in found else {k: v for bindings in found for k, v in bindings.items()}

        return source, match, sum((part[2] for part in parts), ())

    def paths(self, type_, wanted, path):
        if type_ == wanted:
            yield path
        elif type_[0] == "table":
            yield from self.paths(type_[2], wanted, (*path, ("!", type_[1])))
        elif type_[0] == "record":
            for place, (label, inner) in enumerate(type_[1:]):
                yield from self.paths(inner, wanted, (*path, (label, place)))

    def read(self, path, scope, depth):
        term = Term(path[0], lambda env: [env[path[0]]])
        for label, step in path[1:]:
            if label == "!":
                index, places = self.term(step, scope, min(depth, 1)), every(step)
                source = f"({term.source} ! {index.source})"
                term = combined(source, [term, index], lambda env, v, places=places: v[0][places.index(v[1])])
            else:
                term = combined(f"{term.source}.{label}", [term], lambda env, v, step=step: v[0][step])
        return term


@dataclass
class RandomGrammar:
    lincats: dict
    functions: list  # of (name, argument categories, category, term)

    @property
    def abstract(self):
        types = (
            f"{name} : {' -> '.join([*arguments, result])} ;" for name, arguments, result, _ in self.functions
        )
        return f"cat {' ; '.join(self.lincats)} ;\n fun " + "\n  ".join(types)

    @property
    def concrete(self):
        params = (
            f"param {name} = {' | '.join(' '.join([c, *types]) for c, types in constructors.items())} ;"
            for name, constructors in PARAMS.items()
        )
        lincats = (f"lincat {category} = {show(type_)} ;" for category, type_ in self.lincats.items())
        lins = (
            f"lin {name} {' '.join(f'x{n}' for n in range(len(arguments)))} = {term.source} ;"
            for name, arguments, _, term in self.functions
        )
        return "\n".join(["", *params, *lincats, *lins, ""])

    def language(self, longest, budget):
        """A tree for each sentence of at most `longest` words, or None if that takes over `budget` steps."""
        values = {category: {} for category in self.lincats}
        done = set()
        while True:
            before = len(done)
            for name, arguments, result, term in self.functions:
                for chosen in product(*(list(enumerate(values[category].items())) for category in arguments)):
                    if (key := (name, *(number for number, _ in chosen))) in done:
                        continue
                    done.add(key)
                    env = {f"x{n}": value for n, (_, (value, _)) in enumerate(chosen)} | {"longest": longest}
                    found = term.values(env)
                    if (budget := budget - 1 - len(found)) < 0:
                        return None
                    for value in found:
                        values[result].setdefault(value, Tree(name, tuple(tree for _, (_, tree) in chosen)))
            if len(done) == before:
                return {
                    " ".join(words): tree for (words,), tree in values["S"].items() if words is not UNSAYABLE
                }


def random_grammar(seed):
    maker = Maker(seed)
    pick = maker.random.choice
    lincats = {"S": ("record", ("s", "Str"))} | {
        category: maker.lincat() for category in "XYZ"[: pick([1, 2, 2, 3])]
    }
    inner = list(lincats)[1:]
    signatures = [([pick(inner) for _ in range(pick([1, 2]))], "S") for _ in range(pick([1, 2]))]
    signatures += [([], category) for category in inner for _ in range(pick([1, 2, 2, 3]))]
    signatures += [
        ([pick(inner * 4 + ["S"]) for _ in range(pick([1, 1, 2]))], pick(inner))
        for _ in range(pick([1, 2, 3]))
    ]
    functions = []
    for number, (arguments, result) in enumerate(signatures):
        scope = tuple((f"x{n}", lincats[category]) for n, category in enumerate(arguments))
        functions.append(
            (f"f{number}", arguments, result, maker.term(lincats[result], scope, 2 if arguments else 1))
        )
    return RandomGrammar(lincats, functions)


def discontinuous_grammar(seed):
    """Phrases of several strings, which functions pass on, add to, swap, copy, drop and join."""
    maker = Maker(seed)
    pick, chance = maker.random.choice, maker.chance
    lincats = {"S": ("record", ("s", "Str"))}
    for category in "XY"[: pick([1, 2, 2])]:
        strings = [(label, pick(["Str", "Str", ("table", "A", "Str")])) for label in "stu"[: pick([2, 2, 3])]]
        lincats[category] = ("record", *strings, *[("p", "A")] * chance(0.5))
    inner = list(lincats)[1:]

    def concatenated(parts):
        return combined(f"({' ++ '.join(part.source for part in parts)})", parts, joined)

    def strings_of(name, type_, scope):
        return [maker.read(path, scope, 0) for path in maker.paths(type_, "Str", (name,))]

    def sentence(scope):
        parts = [part for name, type_ in scope for part in strings_of(name, type_, scope) if chance(0.9)]
        parts += [pick(parts)] if parts and chance(0.1) else [maker.built("Str", scope, 0)]
        maker.random.shuffle(parts)
        return concatenated(parts)

    def field(label, type_, scope, changed):
        """The first argument's field of that name, with something more if it is `changed`."""
        name, own = scope[0]
        if (label, type_) not in own[1:] or (changed and chance(0.2)):
            return maker.term(type_, scope, 1)
        place = own[1:].index((label, type_))
        kept = Term(f"{name}.{label}", lambda env: [env[name][place]])
        if not changed or type_ == "A":
            return kept
        more = pick([maker.built("Str", (), 0), *strings_of(*scope[-1], scope)[: 3 * (len(scope) > 1)]])
        if type_ == "Str":
            return concatenated(pick([[kept, more], [more, kept]]))
        return combined(
            f"(let more : Str = {more.source} in \\\\i => {kept.source} ! i ++ more)",
            [kept, more],
            lambda env, values: tuple(joined(env, [cell, values[1]]) for cell in values[0]),
        )

    def lin(result, scope):
        if result == "S":
            return combined(
                f"{{s = {(whole := sentence(scope)).source}}}", [whole], lambda env, values: values
            )
        if not scope:
            return maker.term(lincats[result], scope, 1)
        fields = lincats[result][1:]
        changed = [pick(fields) for _ in range(pick([1, 1, 1, 2]))]
        parts = [field(*own, scope, own in changed) for own in fields]
        source = " ; ".join(f"{label} = {part.source}" for (label, _), part in zip(fields, parts))
        return combined("{" + source + "}", parts, lambda env, values: values)

    signatures = [([pick(inner) for _ in range(pick([1, 1, 2]))], "S") for _ in range(pick([1, 2]))]
    signatures += [([], category) for category in inner for _ in range(pick([2, 3]))]
    signatures += [([pick(inner) for _ in range(pick([1, 2]))], pick(inner)) for _ in range(pick([1, 2, 3]))]
    functions = []
    for number, (arguments, result) in enumerate(signatures):
        scope = tuple((f"x{n}", lincats[category]) for n, category in enumerate(arguments))
        functions.append((f"f{number}", arguments, result, lin(result, scope)))
    return RandomGrammar(lincats, functions)
