"""A spelled Regulus grammar as the text of its file."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from string import ascii_uppercase

from ..engine.terms import atom
from ..grammars.names import unused
from ..grammars.regulus import Constraint, Grammar, Phrase, Rule, Sem, SemVariable, Space
from ..grammars.sem import show, variables
from .macros import Blank, Macro, find_macros

_WIDTH = 100


def comment(text: str) -> str:
    """A grammar's names may hold anything, so line breaks in `text` must not end the comment."""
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
    chosen = [atom(str(name)) for bit, name in enumerate(names) if mask >> bit & 1]
    return chosen[0] if len(chosen) == 1 else "(" + "\\/".join(chosen) + ")"


class _RuleWriter:
    """Feature variables are named after their spaces, and `sem` variables by letters."""

    def __init__(self, grammar: Grammar, rule: Rule) -> None:
        self._grammar = grammar
        self._rule = rule
        self._names: dict[int, str] = {}
        used = set(variables(rule.sem))
        numbers = [d.sem for d in rule.daughters if d.sem in used]
        self._letters: dict[int | None, str] = {
            n: ascii_uppercase[i % 26] + str(i // 26 or "") for i, n in enumerate(numbers)
        }

    def text(self) -> str:
        rule = self._rule
        head = self._phrase(rule.head, None if rule.sem is None else show(rule.sem, self._atomic))
        body = []
        for symbol in rule.body:
            assert isinstance(symbol, str | Phrase), "the grammar is not spelled"
            body.append(
                _atom(symbol)
                if isinstance(symbol, str)
                else self._phrase(symbol, self._letters.get(symbol.sem))
            )
        line = f"{head} --> {', '.join(body) or '[]'}"
        return (
            line
            if len(line) < _WIDTH or not any(rule.daughters)
            else f"{head} -->\n    " + ",\n    ".join(body)
        )

    def _phrase(self, phrase: Phrase, sem: str | None) -> str:
        meaning = self._grammar.categories[phrase.category].meaning
        entries = [f"{meaning}={sem or '_'}"] if meaning else []
        for constraint in phrase.constraints:
            entries += (f"{atom(constraint.feature)}={value}" for value in self._constraint(constraint))
        return f"{atom(phrase.category)}:[{', '.join(entries)}]"

    def _constraint(self, constraint: Constraint) -> Iterator[str]:
        feature, values, variable = constraint
        space = self._grammar.features[feature]
        is_new = variable not in self._names
        if variable is not None:
            if is_new:
                taken = {*self._names.values(), *self._letters.values()}
                self._names[variable] = unused(space.name.title().replace("_", ""), taken, "")
            yield self._names[variable]
        if is_new and values != space.everything:
            yield _values(space, values)

    def _atomic(self, sem: Sem) -> str:
        if isinstance(sem, SemVariable):
            return self._letters[sem.number]
        return _atom(sem) if isinstance(sem, str) else repr(sem)


def rule_text(grammar: Grammar, rule: Rule) -> str:
    return f"{_RuleWriter(grammar, rule).text()}."


def _macro(grammar: Grammar, macro: Macro) -> Iterator[str]:
    head = f"{macro.name}({', '.join(macro.blanks)})"
    for rule in macro.rules:
        yield f"macro({head},\n    ({_RuleWriter(grammar, rule).text()})).\n"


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
    previous = None
    for function, rules in groups.items():
        if function in calls:
            parts += ["" if previous in calls else "\n", _call(*calls[function])]
        elif rules:
            parts += ["\n", comment(titles.get(function, function)) if function else ""]
            parts += (f"{rule_text(grammar, rule)}\n" for rule in rules)
        previous = function if rules else previous
    return "".join(parts)
