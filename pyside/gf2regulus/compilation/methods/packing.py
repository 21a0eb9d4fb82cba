"""A grammar as facts for `prolog/methods/structures.pl`. Rules that differ only in words are one."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...engine import Term
from ...grammars.regulus import Grammar, Phrase, Rule
from ...grammars.rewriting import Feature, daughter_graph, everything, occurrences
from ...support.graphs import components, grouped
from .relevance import Partition, blocks


class Layout(NamedTuple):
    """The offset and the mask of the field of each feature or variable, and the most general structure."""

    fields: dict[object, tuple[int, int]]
    everything: int

    @staticmethod
    def of(spaces: Iterable[tuple[object, int]]) -> "Layout":
        fields, offset, everything = {}, 0, 0
        for name, mask in spaces:
            fields[name] = (offset, mask)
            everything |= mask << offset
            offset += mask.bit_length() + 1
        return Layout(fields, everything)

    def structure(self, sets: Iterable[tuple[object, int]]) -> int:
        structure = self.everything
        for name, values in sets:
            offset, mask = self.fields[name]
            structure &= ~((mask & ~values) << offset)
        return structure


class Packed:
    """Prolog's category N is `categories[N - 1]`, and its rule N stands for all of `rules[N - 1]`."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        graph = daughter_graph(grammar.rules)
        graph.setdefault(grammar.tops[0], {})
        self.categories = [name for part in reversed(components(graph)) for name in part]
        self.categories.sort(key=lambda name: name != grammar.tops[0])
        self._spaces = everything(grammar)
        self.layouts = {
            name: Layout.of((feature, self._spaces[feature]) for feature in grammar.categories[name].features)
            for name in self.categories
        }
        shapes = grouped(((rule.head, *(d[:2] for d in rule.daughters)), rule) for rule in grammar.rules)
        self.rules = list(shapes.values())
        self._variables = [self._variable_layout(rules[0]) for rules in self.rules]

    def _variable_layout(self, rule: Rule) -> Layout:
        spaces = {c.variable: self._spaces[c.feature] for c in rule.constraints if c.variable is not None}
        return Layout.of(spaces.items())

    def structure(self, phrase: Phrase) -> int:
        return self.layouts[phrase.category].structure([constraint[:2] for constraint in phrase.constraints])

    def facts(self) -> Iterator[Term]:
        numbers = {name: number for number, name in enumerate(self.categories, 1)}

        def stated(phrase: Phrase, variables: Layout) -> Term:
            layout = self.layouts[phrase.category]
            links = [
                ("link", layout.fields[feature][0], *variables.fields[variable])
                for feature, _, variable in phrase.constraints
                if variable is not None
            ]
            return ("phrase", numbers[phrase.category], layout.everything, self.structure(phrase), links)

        by_category: dict[str, list[Term]] = {name: [] for name in self.categories}
        for number, ((rule, *_), variables) in enumerate(zip(self.rules, self._variables), 1):
            sets = ((c.variable, c.values) for c in rule.constraints if c.variable is not None)
            mother, *daughters = (stated(phrase, variables) for phrase in (rule.head, *rule.daughters))
            fact = ("rule", number, variables.everything, variables.structure(sets), mother, daughters)
            by_category[rule.head.category].append(fact)
        for name, rules in by_category.items():
            yield ("category", numbers[name], rules)

    def class_facts(self, classes: dict[Feature, Partition]) -> Iterator[Term]:
        """What `prolog/methods/hybrid.pl` needs besides."""
        for number, name in enumerate(self.categories, 1):
            masks = [
                part << offset
                for feature, (offset, _) in self.layouts[name].fields.items()
                for part in sorted(classes[name, str(feature)])
                if part.bit_count() > 1
            ]
            yield ("classes", number, masks)
        for number, ((rule, *_), variables) in enumerate(zip(self.rules, self._variables), 1):
            splits = []
            for variable, where in occurrences(rule.head, rule.daughters).items():
                if len(where.daughters) > 1:
                    offset, mask = variables.fields[variable]
                    splits.append(
                        ("split", mask << offset, [part << offset for part in blocks(where, classes)])
                    )
            if splits:
                yield ("splits", number, splits)
