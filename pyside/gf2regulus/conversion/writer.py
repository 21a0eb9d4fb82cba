"""A spelled Regulus grammar as the text of its file."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from string import ascii_uppercase

from ..engine.terms import atom
from ..grammars.names import unused
from ..grammars.regulus import Constraint, Grammar, Phrase, Rule, Sem, SemVariable, Space
from ..grammars.sem import show, variables
from .macros import Blank, Macro, find_macros

_WIDTH = 100


def comment(text: str) -> str:
    """A grammar's names may hold anything, so line breaks in `text` must not end the comment."""
    if 0 < len(text) <= _WIDTH and text == " ".join(text.split()):
        return f"% {text}\n"
    return "\n".join(f"% {line}" for line in textwrap.wrap(text, _WIDTH, subsequent_indent="    ")) + "\n"


def encoded(text: str) -> bytes:
    """Regulus reads a file as Latin-1 unless it has a byte order mark."""
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _atom(name: str) -> str:
    return name if isinstance(name, Blank) else atom(name)


def _list(names: Iterable[str | int]) -> str:
    return f"[{','.join(atom(str(name)) for name in names)}]"


def _declarations(grammar: Grammar) -> Iterator[str]:
    for space in dict.fromkeys(grammar.features.values()):
        yield f"feature_value_space({atom(space.name)}, [{_list(space.dimensions[0])}]).\n"
    for feature, space in grammar.features.items():
        yield f"feature({atom(feature)}, {atom(space.name)}).\n"
    if grammar.features:
        stages = ", ".join(_list([feature]) for feature in grammar.features)
        yield textwrap.fill(
            f"feature_instantiation_schedule([{stages}]).",
            _WIDTH,
            subsequent_indent="    ",
            break_long_words=False,
        )
        yield "\n\n"
    for name, category in grammar.categories.items():
        yield f"category({atom(name)}, {_list(filter(None, [category.meaning, *category.features]))}).\n"
    for top in grammar.tops:
        yield f"top_level_category({atom(top)}).\n"


def _values(space: Space, mask: int) -> str:
    names = space.dimensions[0]
    if not mask & (mask - 1):
        return atom(str(names[mask.bit_length() - 1]))
    chosen = [atom(str(name)) for bit, name in enumerate(names) if mask >> bit & 1]
    return "(" + "\\/".join(chosen) + ")"


_Names = tuple[tuple[int, str], ...]
"""The names that a rule's feature variables have been given so far."""


class _RuleWriter:
    """Feature variables are named after their spaces, and `sem` variables by letters.

    Rules have most of their phrases in common, so the text of each part is remembered.
    """

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._meaning = cache(_meaning)
        self._phrase = cache(self._new_phrase)
        self._constraint = cache(self._new_constraint)

    def text(self, rule: Rule) -> str:
        head, body, sem, _, _ = rule
        if len(body) == 1 and type(word := body[0]) is str and type(sem) is tuple and len(sem) == 1:
            opening, entries, _ = self._phrase(head, (), 0)
            if type(name := sem[0]) is str and opening[-1] == "=":  # as in most rules of a dictionary
                return f"{opening}[{atom(name)}]{entries} --> {atom(word)}"
        return self._any_text(rule)

    def _any_text(self, rule: Rule) -> str:
        daughters = [symbol.sem for symbol in rule.body if type(symbol) is Phrase]
        sem, letters = self._meaning(rule.sem, *daughters)
        count = len(letters)
        opening, entries, names = self._phrase(rule.head, (), count)
        head = f"{opening}{sem if opening[-1] == '=' else ''}{entries}"
        body = []
        for symbol in rule.body:
            if type(symbol) is Phrase:
                opening, entries, names = self._phrase(symbol, names, count)
                body.append(f"{opening}{letters.get(symbol.sem, '_') if opening[-1] == '=' else ''}{entries}")
            else:
                assert isinstance(symbol, str), "the grammar is not spelled"
                body.append(_atom(symbol))
        line = f"{head} --> {', '.join(body) or '[]'}"
        return line if len(line) < _WIDTH or not daughters else f"{head} -->\n    " + ",\n    ".join(body)

    def _new_phrase(self, phrase: Phrase, names: _Names, letters: int) -> tuple[str, str, _Names]:
        """The text before the value of `sem`, which ends in `=` if there is one, and the text after it."""
        meaning = self._grammar.categories[phrase.category].meaning
        entries = [""] if meaning else []
        for constraint in phrase.constraints:
            own, names = self._constraint(constraint, names, letters)
            entries += own
        return f"{atom(phrase.category)}:[{f'{meaning}=' if meaning else ''}", f"{', '.join(entries)}]", names

    def _new_constraint(
        self, constraint: Constraint, names: _Names, letters: int
    ) -> tuple[list[str], _Names]:
        feature, mask, variable = constraint
        space = self._grammar.features[feature]
        values = [name for known, name in names if known == variable]
        if not values:
            if variable is not None:
                taken = {*(name for _, name in names), *map(_letter, range(letters))}
                values.append(unused(space.name.title().replace("_", ""), taken, ""))
                names += ((variable, values[0]),)
            if mask != space.everything:
                values.append(_values(space, mask))
        return [f"{atom(feature)}={value}" for value in values], names


def _letter(number: int) -> str:
    return ascii_uppercase[number % 26] + str(number // 26 or "")


def _meaning(sem: Sem | None, *daughters: int | None) -> tuple[str, dict[int | None, str]]:
    """The text of a rule's `sem`, and the letter of each of the daughters' variables that it has."""
    used = set(variables(sem)) if daughters else ()
    letters = {number: _letter(n) for n, number in enumerate([d for d in daughters if d in used])}

    def atomic(part: Sem) -> str:
        if isinstance(part, SemVariable):
            return letters[part.number]
        return _atom(part) if isinstance(part, str) else repr(part)

    return "_" if sem is None else show(sem, atomic), letters


def rule_text(grammar: Grammar, rule: Rule) -> str:
    return f"{_RuleWriter(grammar).text(rule)}."


def _macro(grammar: Grammar, macro: Macro) -> Iterator[str]:
    head = f"{macro.name}({', '.join(macro.blanks)})"
    writer = _RuleWriter(grammar)
    for rule in macro.rules:
        yield f"macro({head},\n    ({writer.text(rule)})).\n"


def _call(macro: Macro, arguments: Sequence[tuple[str, ...]]) -> str:
    texts = (atom(words[0]) if len(words) == 1 else f"({', '.join(map(atom, words))})" for words in arguments)
    return f"@{macro.name}({', '.join(texts)}).\n"


def write(grammar: Grammar, header: Iterable[str], titles: Mapping[str, str], macros: bool = False) -> str:
    """Rules are grouped by function, in the order of `titles`, each group under its title as a comment."""
    groups: dict[str, list[Rule]] = {name: [] for name in ("", *titles)}
    for rule in grammar.rules:
        groups.setdefault(rule.function, []).append(rule)
    calls = find_macros(groups) if macros else {}
    parts = [*map(comment, header), "\n", *_declarations(grammar)]
    for macro in dict.fromkeys(macro for macro, _ in calls.values()):
        parts += ["\n", *_macro(grammar, macro)]
    writer = _RuleWriter(grammar)
    previous = None
    for function, rules in groups.items():
        if function in calls:
            parts += ["" if previous in calls else "\n", _call(*calls[function])]
        elif rules:
            parts += ["\n", comment(titles.get(function, function)) if function else ""]
            parts += [f"{writer.text(rule)}.\n" for rule in rules]
        previous = function if rules else previous
    return "".join(parts)
