"""The notations that write a choice as `a | b`: JSGF, SRGS's ABNF, GBNF and Lark."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...grammars.cfg import Nonterminal
from ...grammars.regulus import Sem
from .expressions import CHOICE, Group, Item, Items, Tag, Weight, without_weight

_LINE = 100


@dataclass(frozen=True, slots=True)
class Notation:
    """`operators` has a template for each operator but the choice. One that begins with `{}` is postfix."""

    word: Callable[[str], str]
    reference: Callable[[Nonterminal], str]
    empty: str
    operators: dict[str, str]
    tag: Callable[[Sem | None], str] = str
    line_break: str = "\n  | "

    def body(self, alternatives: Sequence[Items]) -> str:
        """The right-hand side of a rule, with a new line for the next alternative when one is full."""
        lines: list[str] = []
        for weight, items in map(without_weight, alternatives):
            text = f"/{weight}/ " * bool(weight and len(alternatives) > 1) + self._sequence(items)
            if lines and len(lines[-1]) + len(text) < _LINE:
                lines[-1] += " | " + text
            else:
                lines.append(text)
        return self.line_break.join(lines)

    def _sequence(self, items: Items) -> str:
        texts = [self._item(item) for item in items]
        return " ".join(texts if items and type(items[0]) is not Tag else [self.empty, *texts])

    def _item(self, item: Item) -> str:
        assert not isinstance(item, Weight)
        match item:
            case str():
                return self.word(item)
            case Nonterminal():
                return self.reference(item)
            case Tag(sem):
                return self.tag(sem)
        inner = " | ".join(map(self._sequence, item.alternatives))
        template = "{}" if item.operator == CHOICE else self.operators[item.operator]
        return template.format(inner if template[0] != "{" or _is_atom(item) else f"({inner})")


def _is_atom(group: Group) -> bool:
    first = group.alternatives[0]
    return len(group.alternatives) == 1 and len(first) == 1
