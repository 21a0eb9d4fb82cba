"""Loading each format, in a real consumer where one is at hand. A loader gives a test of sentences.

GSL, full JSGF and SRGS have no consumer to install, so they are read here by their specifications' syntax.
SISR tags are run by QuickJS.
"""

import json
import re
import tempfile
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import lark
import pytest


def load_pocketsphinx(text):
    sphinx = pytest.importorskip("pocketsphinx")
    sphinx.set_loglevel("FATAL")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "g.gram").write_text(text, "utf-8")
        grammar = sphinx.Jsgf(str(Path(folder, "g.gram")))
    automaton = grammar.build_fsg(grammar.get_rule(f"{grammar.get_name()}.main"), sphinx.LogMath(), 1.0)
    return automaton.accept


def load_nltk(text):
    nltk = pytest.importorskip("nltk")
    grammar = (nltk.PCFG if text.endswith("]\n") else nltk.CFG).fromstring(text)
    known = {symbol for production in grammar.productions() for symbol in production.rhs()}

    def accepts(sentence):
        words = sentence.split()
        if not known.issuperset(words):
            return False
        chart = nltk.EarleyChartParser(grammar).chart_parse(words)
        return any(chart.select(start=0, end=len(words), lhs=grammar.start(), is_complete=True))

    return accepts


def load_lark(text):
    parser = lark.Lark(text, ambiguity="forest")

    def accepts(sentence):
        try:
            parser.parse(sentence)
        except lark.UnexpectedInput:
            return False
        return True

    return accepts


class _Bytes:
    """A tokenizer with a token for each byte."""

    eos_token_id, bos_token_id = 256, None
    tokens = [*(bytes([byte]) for byte in range(256)), b"<eos>"]
    special_token_ids = [256]

    def __call__(self, text):
        return list(text.encode() if isinstance(text, str) else text)


def llguidance_matcher(text, format_="gbnf"):
    llguidance = pytest.importorskip("llguidance")
    tokenizer = llguidance.LLTokenizer(llguidance.TokenizerWrapper(_Bytes()))
    first = llguidance.LLMatcher(tokenizer, llguidance.grammar_from(format_, text), log_level=0)
    assert not first.is_error(), first.get_error()
    return first


def load_llguidance(text, format_="gbnf"):
    first = llguidance_matcher(text, format_)

    def accepts(sentence):
        if first.validate_tokens(list(sentence.encode())) < len(sentence.encode()):
            return False
        matcher = first.deep_copy()
        return all(map(matcher.consume_token, sentence.encode())) and matcher.is_accepting()

    return accepts


def llama_stacks(gbnf, text):
    """How many stacks llama.cpp keeps after each character, under a grammar without character classes.

    A stack is a tuple of places in rules. A character in a rule is a list that holds it.
    """
    rules = {"nil": [[]]}

    def rule(ways):
        rules[len(rules)] = ways
        return len(rules) - 1

    def choice(tokens):
        ways, last = [[]], []
        for token in tokens:
            if token == ")":
                break
            if token == "|":
                ways.append([])
            elif token in "?*+":
                if token != "+":
                    del ways[-1][-len(last) :]
                ways[-1].append(rule([last + [len(rules)] * (token != "?"), []]))
            elif token[0] == '"':
                ways[-1] += (last := [[character] for character in json.loads(token)])
            else:
                ways[-1] += (last := [rule(choice(tokens)) if token == "(" else token])
        return ways

    for name, body in re.findall(r"^(\S+) ::= (.*(?:\n  .*)*)", gbnf.partition("# nil")[0], re.MULTILINE):
        rules[name] = choice(iter(re.findall(r'"(?:[^"\\]|\\.)*"|[\w-]+|\S', body)))

    def at(name, way, place):
        return ((name, way, place),) if place < len(rules[name][way]) else ()

    def top(stack):
        name, way, place = stack[-1]
        return rules[name][way][place], stack[:-1] + at(name, way, place + 1)

    def expanded(stack):
        if not stack or type(top(stack)[0]) is list:
            return {stack}
        name, below = top(stack)
        return {new for way in range(len(rules[name])) for new in expanded(below + at(name, way, 0))}

    stacks, counts = expanded(at(rule([["root"]]), 0, 0)), []
    for character in text:
        stacks = {
            new for symbol, rest in map(top, stacks - {()}) if symbol == [character] for new in expanded(rest)
        }
        counts.append(len(stacks))
    assert () in stacks
    return counts


def read_openfst(text):
    """The cost of a sentence, or None if it is not accepted."""
    arcs, finals = {}, {}
    for *fields, cost in map(str.split, text.splitlines()):
        if len(fields) == 1:
            finals[fields[0]] = float(cost)
        else:
            assert arcs.setdefault((fields[0], fields[2]), (fields[1], float(cost)))[0] == fields[1]

    def cost_of(sentence):
        state, total = text.split()[0], 0.0
        for word in sentence.split():
            state, cost = arcs.get((state, word), (None, 0))
            total += cost
        return total + finals[state] if state in finals else None

    return cost_of


def load_openfst(text):
    cost_of = read_openfst(text)
    return lambda sentence: cost_of(sentence) is not None


def load_json(text):
    data, rules = json.loads(text), {}
    for rule in data["rules"]:
        items = [("word", s["word"]) if "word" in s else ("rule", s["category"]) for s in rule["rhs"]]
        rules.setdefault(rule["lhs"], ["choice"]).append(("sequence", *items))
    return Rules(rules, data["start"]).accepts


class Rules:
    """Rules as nested tuples, and a chart of the scripts that their tags make."""

    def __init__(self, rules, root, header=""):
        self.rules, self.root, self.header = rules, root, header

    def script(self, sentence):
        """The tags of one parse as an ECMAScript expression, or None without a parse."""
        words, chart = sentence.split(), {(self.root, 0): {}}

        def match(node, start):
            kind, *parts = node
            if kind == "word":
                return {start + 1: ""} if words[start : start + 1] == parts else {}
            if kind == "tag":
                return {start: parts[0]}
            if kind == "rule":
                return {
                    end: f"latest = {call};" for end, call in chart.setdefault((parts[0], start), {}).items()
                }
            if kind == "choice":
                return {end: code for part in parts for end, code in match(part, start).items()}
            if kind == "option":
                return {start: "", **match(parts[0], start)}
            if kind == "plus":
                return match(("sequence", parts[0], ("star", parts[0])), start)
            found = {start: ""}
            for part in parts if kind == "sequence" else [("option", parts[0])] * (len(words) - start):
                found = {
                    end: code + more for at, code in found.items() for end, more in match(part, at).items()
                }
            return found

        size = None
        while size != (size := len(chart) + sum(map(len, chart.values()))):
            for (name, start), ends in reversed(list(chart.items())):
                for end, code in match(self.rules[name], start).items():
                    scope = "var out = {}, latest, rules = {latest: function () { return latest; }};"
                    ends.setdefault(end, f"(function () {{ {scope} {code} return out; }})()")
        return chart[self.root, 0].get(len(words))

    def accepts(self, sentence):
        return self.script(sentence) is not None

    def json(self, sentence):
        context = pytest.importorskip("quickjs").Context()
        return context.eval(f"{self.header} JSON.stringify({self.script(sentence)})")


def read_srgs_xml(text):
    def content(element):
        items = [("word", word) for word in (element.text or "").split()]
        for child in element:
            items += [node(child), *(("word", word) for word in (child.tail or "").split())]
        assert not any(item[0] == "word" and '"' in item[1] for item in items)
        return ("sequence", *items)

    def node(element):
        kind = element.tag.removeprefix("{http://www.w3.org/2001/06/grammar}")
        if kind in ("tag", "token"):
            return ("sequence", ("word" if kind == "token" else "tag", element.text))
        if kind == "one-of":
            return ("choice", *map(node, element))
        if kind == "ruleref":
            return ("sequence",) if element.get("special") == "NULL" else ("rule", element.get("uri")[1:])
        repeat = {None: "sequence", "0-1": "option", "0-": "star", "1-": "plus"}[element.get("repeat")]
        return (repeat, content(element))

    root = ElementTree.fromstring(text.encode())
    rules = {rule.get("id"): content(rule) for rule in root.findall("{*}rule")}
    return Rules(rules, root.get("root"), "".join(tag.text for tag in root.findall("{*}tag")))


_INFIX = r"""
    definition: "public"? NAME "=" choice ";"
    choice: sequence ("|" sequence)* | _WEIGHT sequence ("|" _WEIGHT sequence)+
    _WEIGHT: /\/\d+(\.\d+)?\//
    sequence: item+
    ?item: atom | atom _STAR -> star | atom _PLUS -> plus
    ?atom: WORD -> word | QUOTED -> quoted | NAME -> rule | TAG -> tag
         | "(" choice ")" | "[" choice "]" -> option
    TAG: /\{!\{.*?\}!\}/
"""
_SYNTAX = {
    "jsgf": _INFIX
    + r"""
        start: "#JSGF V1.0 UTF-8;" _HEADER definition+
        _HEADER: /grammar \w+;/
        NAME: /<\w+>/
        WORD: /[^\s;=|*+<>()\[\]{}\/"]+/
        QUOTED: /"([^"\\]|\\.)+"/
        _STAR: "*"
        _PLUS: "+"
    """,
    "srgs-abnf": _INFIX
    + r"""
        start: "#ABNF 1.0 UTF-8;" _HEADER+ (TAG ";")* definition+
        _HEADER: /(language [\w-]+|mode voice|root \$main|tag-format <semantics\/1.0>);/
        NAME: /\$\w+/
        WORD: /[\w.-]+/
        QUOTED: /"[^"]+"/
        _STAR: "<0->"
        _PLUS: "<1->"
    """,
    "gsl": r"""
        start: ";GSL2.0" definition+
        definition: NAME item
        ?item: WORD -> word | QUOTED -> quoted | NAME -> rule | NAME VARIABLE -> captured
             | "(" item* ")" -> sequence
             | "[" command+ "]" -> choice | "?" item -> option | "*" item -> star | "+" item -> plus
        ?command: item _WEIGHT? | item _WEIGHT? COMMAND
        _WEIGHT: /~\d+(\.\d+)?/
        NAME.2: /\.?[A-Z]\w*/
        WORD: /\w[\w'.-]*/
        QUOTED: /"[^"]+"/
        VARIABLE: /:\w+/
        COMMAND: /\{.*\}/
    """,
}


@cache
def _parser(format_):
    return lark.Lark(_SYNTAX[format_] + "\n%ignore /\\s+/", parser="lalr")


def _gsl_script(command):
    """A GSL command without functions as an ECMAScript expression."""
    tokens = re.findall(r'<\w+|"[^"]*"|[$\w.]+|\S', re.sub(r"^\{return\((.*)\)\}$", r"\1", command))
    signs = {"(": "[", ")": "],", "[": "{", "]": "},", "{": "{", "}": "},", ">": ""}

    def script(token):
        if token[0] == "<":
            return token[1:] + ":"
        return signs.get(token, (token[1:] if token[0] == "$" else json.dumps(token.strip('"'))) + ",")

    return f"[{''.join(map(script, tokens))}][0]"


def read(format_, text):
    if format_ == "srgs-xml":
        return read_srgs_xml(text)

    def node(tree):
        match tree.data, *tree.children:
            case "rule", "<NULL>" | "$NULL":
                return ("sequence",)
            case (("word" | "rule") as kind, token):
                return (kind, str(token))
            case "quoted", token:
                return ("word", re.sub(r"\\(.)", r"\1", token[1:-1]) if format_ == "jsgf" else token[1:-1])
            case "captured", name, variable:
                return ("sequence", ("rule", str(name)), ("tag", f"var {variable[1:]} = latest;"))
            case "command", item, command:
                return ("sequence", node(item), ("tag", f"out = {_gsl_script(command)};"))
            case "tag", token:
                return ("tag", token[3:-3])
        return (str(tree.data), *map(node, tree.children))

    parts = _parser(format_).parse(text).children
    rules = {str(part.children[0]): node(part.children[1]) for part in parts if isinstance(part, lark.Tree)}
    return Rules(rules, next(iter(rules)), "".join(part[3:-3] for part in parts if isinstance(part, str)))


def load(format_, text):
    real = {
        "pocketsphinx": load_pocketsphinx,
        "nltk": load_nltk,
        "lark": load_lark,
        "gbnf": load_llguidance,
        "json": load_json,
        "openfst": load_openfst,
    }
    return real[format_](text) if format_ in real else read(format_, text).accepts
