"""No import runs against the stages, or reaches for another module's private names."""

import ast
from importlib.util import resolve_name

from common import ROOT
from gf2regulus.support.graphs import reachable

SOURCES = ROOT / "pyside"
# A stage may import only those that stand before it.
STAGES = ["version", "support", "grammars", "engine", "readers", "conversion", "runtime", "compilation"]
STAGES += ["speech", "evaluation", "api", "__init__", "cli", "__main__"]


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


def stage(name):
    step = name.split(".")[1]
    return step if step in STAGES else "__init__"


def test_data_flows_one_way():
    assert {stage(module) for module, _ in USES} >= set(STAGES) - {"version"}
    upwards = {(m, name) for m, name in OURS if STAGES.index(stage(name)) > STAGES.index(stage(m))}
    assert upwards == set()


def test_no_two_packages_side_by_side_import_each_other():
    graph = {}
    for module, name in OURS:
        user, used = module.split(".")[:-1], name.split(".")
        depth = next((n for n, pair in enumerate(zip(user, used)) if pair[0] != pair[1]), None)
        if depth is not None and SOURCES.joinpath(*used[: depth + 1]).is_dir():
            graph.setdefault(".".join(user[: depth + 1]), set()).add(".".join(used[: depth + 1]))
    assert "gf2regulus.runtime.linearisation" in graph["gf2regulus.runtime.generation"]
    assert [package for package, used in graph.items() if package in reachable(graph, used)] == []


def test_the_lineariser_shares_nothing_with_the_conversion():
    used = {name for module, name in OURS if ".linearisation." in module and ".linearisation." not in name}
    assert {stage(name) for name in used} == {"support", "grammars"}
    assert [name for name in used if ".regulus." in name or ".words." in name] == []


def test_only_the_engine_knows_janus():
    assert {stage(module) for module, name in USES if name.startswith("janus_swi")} == {"engine"}


def test_a_private_name_stays_in_its_module():
    assert {(module, name) for module, name in OURS if "._" in name and not name.endswith("__")} == set()


def nodes_of(folder):
    files = sorted((SOURCES / "gf2regulus" / folder).rglob("*.py"))
    assert files
    return [(file.name, node) for file in files for node in ast.walk(ast.parse(file.read_text("utf-8")))]


def test_the_commands_touch_no_private_attribute():
    attributes = {(file, node.attr) for file, node in nodes_of("cli") if isinstance(node, ast.Attribute)}
    assert {(file, name) for file, name in attributes if name[0] == "_" and name[-2:] != "__"} == set()


def test_the_commands_reach_the_stages_only_through_the_api():
    used = {name for module, name in OURS if stage(module) == "cli"}
    beyond = {name for name in used if stage(name) not in ("cli", "api", "support", "version")}
    assert {name for name in beyond if ".trees.Tree" not in name} == set()


def test_the_api_never_asks_which_kind_a_grammar_is():
    tests = [
        (file, ast.unparse(node))
        for file, node in nodes_of("api")
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "isinstance"
    ]
    assert tests
    assert [test for test in tests if any(word in test[1] for word in (".Grammar", "MGrammar", "Kind"))] == []
