"""Data flows one way, so a module imports only from its own layer and those before it."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
# Those in one tuple stand side by side, and know nothing of each other.
LAYERS = [
    ("errors", "tabular"),
    ("clock", "colours"),
    ("numeric",),
    ("election", "conditions"),
    ("rules",),
    ("contest",),
    ("result",),
    ("ballots",),
    ("geometry", "search"),
    ("theory",),
    ("winners",),
    ("solver",),
    ("analysis",),
    ("parliament",),
    ("wording",),
    ("files",),
    ("figures",),
    ("cli", "ui"),
]
DEPTHS = {part: depth for depth, layer in enumerate(LAYERS) for part in layer}
ONLY_IN = {"streamlit": {"ui"}, "plotly": {"figures", "ui"}, "highspy": {"numeric"}}
# A value shows itself in a notebook by calling, only then, on the code that lays out tables.
SHOW_THEMSELVES = {
    "pwcore.tabular": "pwcore.figures.answers.",
    "pwcore.election.election": "pwcore.files.formats.html_tables.",
}


def part_of(module):
    path = module.removeprefix("pwcore.") + "."
    return max((part for part in DEPTHS if path.startswith(part + ".")), key=len)


def imports(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def against_the_flow(module, source):
    own = part_of(module)

    def allowed(name):
        library = name.partition(".")[0]
        if library != "pwcore":
            return own in ONLY_IN.get(library, {own})
        if own == "search" and part_of(name) in ("rules", "contest"):  # it sees conditions only
            return False
        if module in SHOW_THEMSELVES and name.startswith(SHOW_THEMSELVES[module]):
            return True
        return part_of(name) == own or DEPTHS[part_of(name)] < DEPTHS[own]

    return [name for name in imports(source) if not allowed(name)]


def sources():
    for path in sorted((ROOT / "pwcore").rglob("*.py")):
        if path != ROOT / "pwcore" / "__init__.py":
            yield ".".join(path.relative_to(ROOT).with_suffix("").parts), path.read_text(encoding="utf-8")


def test_no_import_goes_against_the_flow():
    assert {module: found for module, source in sources() if (found := against_the_flow(module, source))} == {}


@pytest.mark.parametrize(
    ("module", "line"),
    [
        ("pwcore.geometry.line", "def late():\n    from pwcore.solver import solve"),
        ("pwcore.geometry.line", "from pwcore.search import leads"),
        ("pwcore.search.leads", "import pwcore.rules"),
        ("pwcore.rules.rule", "from pwcore.ballots import recount"),
        ("pwcore.cli.solve", "import streamlit as st"),
        ("pwcore.analysis.map", "from plotly import graph_objects"),
    ],
)
def test_such_an_import_is_noticed(module, line):
    assert len(against_the_flow(module, line)) == 1


def test_only_the_rules_know_which_rule_it_is():
    named = re.compile(r'(==|!=|\bin \(?) ?"(approval|condorcet|two-round|instant-runoff)"')
    assert [module for module, source in sources() if part_of(module) != "rules" and named.search(source)] == []
