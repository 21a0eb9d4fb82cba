"""JSpeech Grammar Format 1.0."""

import re
from collections.abc import Callable

from ...grammars.cfg import Cfg
from .expressions import OPTION, PLUS, STAR, factored_rules
from .heading import Heading
from .infix import Notation
from .names import ROOT, identifier, require_token

SPECIAL = re.compile(r"""[][;=|*+<>(){}/"\\]""")


def _word(word: str) -> str:
    require_token(word, "JSGF")
    return '"' + re.sub(r'["\\]', r"\\\g<0>", word) + '"' if SPECIAL.search(word) else word


def write(grammar: Cfg, heading: Heading, word: Callable[[str], str] = _word) -> str:
    notation = Notation(
        word, lambda rule: f"<{rule.name}>", "<NULL>", {OPTION: "[{}]", STAR: "{}*", PLUS: "{}+"}
    )
    lines = ["#JSGF V1.0 UTF-8;", f"grammar {identifier(heading.name)}_grammar;", ""]
    for name, alternatives in factored_rules(grammar).items():
        lines.append(f"{'public ' * (name == ROOT)}<{name}> = {notation.body(alternatives)};")
    return "\n".join(lines) + "\n"
