"""GBNF, which llama.cpp and llguidance read."""

from ...grammars.cfg import Cfg
from ...support import graphs
from .expressions import OPTION, PLUS, STAR, Group, Rules, factored_rules, references
from .heading import Heading
from .infix import Notation
from .literals import for_greedy_lexers, literal
from .names import ROOT

# The last character stands for itself, as llguidance misreads the escape \U.
_NIL = """\
# nil matches only the empty text. It keeps llguidance from reading a phrase as one greedy lexeme.
nil ::= ([^\\x00-\U0010ffff] nil)?
"""


def write(grammar: Cfg, heading: Heading) -> str:
    operators = {OPTION: "{}?", STAR: "{}*", PLUS: "{}+"}
    notation = Notation(literal, lambda rule: _name(rule.name), '""', operators, line_break=" |\n  ")
    rules = factored_rules(for_greedy_lexers(grammar))
    phrases = _lexeme_phrases(rules)
    lines = [f"{_name(n)} ::= {notation.body(rule)}{' nil' * (n in phrases)}\n" for n, rule in rules.items()]
    return "".join(lines) + _NIL * bool(phrases)


def _name(name: str) -> str:
    return "root" if name == ROOT else name.replace("_", "-")


def _lexeme_phrases(rules: Rules) -> set[str]:
    """The lowest rules that llguidance would make a lexeme of, although they are more than a choice of words.

    It does so with every rule that leads to no recursion and not to the root. In "wine" | "wine bar" it would
    then take the space of "wine is good" for the one before "bar".
    """
    graph = references(rules)
    words: set[str] = set()
    phrases: set[str] = set()
    for name, *_ in graphs.components(graph):
        if name != ROOT and words.issuperset(graph[name]):
            is_word = all(len(items) == 1 and type(items[0]) is not Group for items in rules[name])
            (words if is_word else phrases).add(name)
    return phrases
