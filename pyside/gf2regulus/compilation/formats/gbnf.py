"""GBNF, which llama.cpp and llguidance read.

llama.cpp keeps a stack for each way to go on, and tries each against the whole vocabulary. So a regular
grammar is written as its deterministic automaton, and a choice of words shares their first characters.

llguidance makes one greedy lexeme of every rule that leads to no recursion and not to the root. That suits a
choice of words, and in an automaton the rest of a sentence. Any other such rule ends in `nil`.
"""

from collections.abc import Sequence
from os.path import commonprefix

from ...grammars.cfg import Cfg, Nonterminal
from ...grammars.names import FreshNames
from ...support import graphs
from ..automata.deterministic import deterministic_grammar
from . import llguidance
from .expressions import CHOICE, OPTION, PLUS, STAR, Group, Item, Items, Rules, factored_rules, references
from .heading import Heading
from .infix import Notation
from .literals import OPEN, for_greedy_lexers, literal, words_among
from .names import ROOT

_MOST_PLAIN = 100  # a grammar with no more productions is cheap as it is, and keeps its categories
_FEWEST_SHARING = 4  # words
_DEEPEST_SHARING = 3  # by then few tokens are left to try

# llama.cpp matches no NUL, and llguidance sees that nothing can follow it.
_NIL = """\
# nil matches only the empty text. It keeps llguidance from reading a phrase as one greedy lexeme.
nil ::= (never nil)?
never ::= "\\x00" [^\\x00-\U0010ffff]
"""


def write(grammar: Cfg, heading: Heading) -> str:
    return written(grammar)[0]


def written(grammar: Cfg) -> tuple[str, list[str]]:
    """The text, and a warning if llguidance cannot take it."""
    grammar = for_greedy_lexers(grammar)
    opened = [OPEN[word] for word in grammar.words() if word in OPEN]
    if (
        not opened
        and len(grammar.productions) > _MOST_PLAIN
        and (automaton := deterministic_grammar(grammar))
    ):
        text, excess = _text(factored_rules(automaton), set())
        if not excess:
            return text, []
    rules = factored_rules(grammar)
    phrases = _lexeme_phrases(rules)
    text, excess = _text(rules, phrases)
    text += "".join(f"{_name(n)} ::= {space and literal(space) + ' '}{rest}\n" for n, space, rest in opened)
    return text + _NIL * bool(phrases), excess


def _text(given: Rules, phrases: set[str]) -> tuple[str, list[str]]:
    operators = {OPTION: "{}?", STAR: "{}*", PLUS: "{}+"}
    notation = Notation(_word, lambda rule: _name(rule.name), '""', operators, line_break=" |\n  ")
    rules = _WordChoices(given).rules
    lines = [f"{_name(n)} ::= {notation.body(rule)}{' nil' * (n in phrases)}\n" for n, rule in rules.items()]
    graph = references(rules)
    lexemes = set(
        graphs.productive([(n, used) for n, used in graph.items() if n != ROOT and n not in phrases])
    )
    return "".join(lines), llguidance.excess(rules, lexemes)


def _name(name: str) -> str:
    return "root" if name == ROOT else name.replace("_", "-")


def _word(word: str) -> str:
    return _name(OPEN[word][0]) if word in OPEN else literal(word)


def _lexeme_phrases(rules: Rules) -> set[str]:
    """The lowest rules that llguidance would make a lexeme of, although they are more than a choice of words.

    In "wine" | "wine bar" it would take the space of "wine is good" for the one before "bar".
    """
    graph = references(rules)
    words: set[str] = set()
    phrases: set[str] = set()
    for name, *_ in graphs.components(graph):
        if name != ROOT and words.issuperset(graph[name]):
            is_word = all(len(items) == 1 and type(items[0]) is not Group for items in rules[name])
            (words if is_word else phrases).add(name)
    return phrases


class _WordChoices:
    """The `rules`, with each large choice of words as a trie in a rule of its own, which is one lexeme."""

    def __init__(self, rules: Rules) -> None:
        self._names = FreshNames(rules, "_")
        self._tries: dict[frozenset[str], str] = {}
        self.rules: Rules = {}
        for name, rule in rules.items():
            if name != ROOT and len(words_among(rule)) == len(rule) >= _FEWEST_SHARING:
                self.rules[name] = _trie(words_among(rule))
            else:
                self.rules[name] = self._choice(rule)
        self.rules |= {name: _trie(sorted(words)) for words, name in self._tries.items()}

    def _choice(self, alternatives: tuple[Items, ...]) -> tuple[Items, ...]:
        if len(words := frozenset(words_among(alternatives))) >= _FEWEST_SHARING:
            if words not in self._tries:
                self._tries[words] = self._names.fresh("words")
            others = (items for items in alternatives if len(items) != 1 or items[0] not in words)
            alternatives = ((Nonterminal(self._tries[words]),), *others)
        return tuple(tuple(map(self._item, items)) for items in alternatives)

    def _item(self, item: Item) -> Item:
        if type(item) is not Group:
            return item
        inner = self._choice(item.alternatives)
        is_single = item.operator == CHOICE and len(inner) == 1 and len(inner[0]) == 1
        return inner[0][0] if is_single else Group(item.operator, inner)


def _trie(words: Sequence[str], depth: int = 0) -> tuple[Items, ...]:
    """The choice among these words, none of which is empty."""
    if depth > _DEEPEST_SHARING:
        return tuple((word,) for word in words)
    found: list[Items] = []
    for alike in graphs.grouped((word[0], word) for word in words).values():
        shared = commonprefix(alike)
        if rests := [word[len(shared) :] for word in alike if word != shared]:
            found.append((shared, Group(OPTION if shared in alike else CHOICE, _trie(rests, depth + 1))))
        else:
            found.append((shared,))
    return tuple(found)
