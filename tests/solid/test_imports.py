"""No import runs against the stages, or reaches for another module's private names."""

import ast
from importlib.util import resolve_name

from gf2regulus.graphs import reachable
from support import ROOT

SOURCES = ROOT / "pyside"
# Any part may use these, and each of them only those before it.
COMMON = ["version", "errors", "activity", "files", "workers", "graphs", "measures", "trees", "core"]
COMMON += ["parameters", "orthography", "listing"]
# What else a part may use, and through that whatever those may.
STAGES = {
    "gf": [],
    "linearisation": [],
    "regulus.grammar": [],
    "words": ["regulus.grammar"],
    "engine": ["regulus.grammar"],
    "regulus": ["engine", "words"],
    "conversion": ["regulus"],
    "parsing": ["regulus", "linearisation"],
    "cfg": ["regulus"],
    "formats": ["cfg"],
    "experiments": ["gf", "parsing", "formats"],
    "mgrammar": ["engine"],
    "attuning": ["mgrammar"],
    "api": ["conversion", "experiments", "attuning"],
    "cli": ["api"],
    "__init__": ["api"],
    "__main__": ["cli"],
}


def uses(file):
    """The full name of all that a module imports, or reads from what it imports."""
    package = ".".join(file.relative_to(SOURCES).parts[:-1])
    nodes = list(ast.walk(ast.parse(file.read_text("utf-8"))))
    imported = {}
    for node in nodes:
        if isinstance(node, ast.Import | ast.ImportFrom):
            is_from = isinstance(node, ast.ImportFrom)
            home = resolve_name("." * node.level + (node.module or ""), package) + "." if is_from else ""
            for alias in node.names:
                imported[alias.asname or alias.name] = home + alias.name
                yield home + alias.name
    for node in nodes:
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name) and node.value.id in imported:
            yield f"{imported[node.value.id]}.{node.attr}"


USES = {
    (".".join(file.relative_to(SOURCES).with_suffix("").parts), name)
    for file in SOURCES.rglob("*.py")
    for name in uses(file)
}
OURS = {(module, name) for module, name in USES if name.startswith("gf2regulus.")}


def part(name):
    steps = name.split(".")[1:]
    return ".".join(steps[:2]) if ".".join(steps[:2]) in STAGES else steps[0]


def allowed(user):
    if user in COMMON:
        return COMMON[: COMMON.index(user) + 1]
    return [*COMMON, *reachable(STAGES, [user])]


def test_data_flows_one_way():
    assert ("gf2regulus.api.loading", "gf2regulus.gf.load_grammar") in OURS
    assert {(module, name) for module, name in OURS if part(name) not in allowed(part(module))} == set()


def test_only_the_engine_knows_janus():
    assert {part(module) for module, name in USES if name.startswith("janus_swi")} == {"engine"}


def test_a_private_name_stays_in_its_module():
    assert {(module, name) for module, name in OURS if "._" in name and not name.endswith("__")} == set()
