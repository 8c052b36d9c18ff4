"""The project's own rules: the direction of imports, and docs whose examples run."""

import ast
import doctest
import importlib
import re
import shlex
import tomllib
from pathlib import Path

import pytest

from netbuild.cli import main

ROOT = Path(__file__).resolve().parents[1]
SOURCES = sorted((ROOT / "netbuild").rglob("*.py"))
LAYERS = [
    "kernels",
    "solver",
    "graph",
    "sources",
    "search",
    "advice",
    "algorithms",
    "merging",
    "experiments",
    "views",
    "ui",
    "cli",
]


def imports(path):
    """All but the picture's in a `_repr_html_` method: in a notebook, a value has to fetch its own view."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    displays = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef) and node.name == "_repr_html_"]
    for display in displays:
        display.body = [line for line in display.body if getattr(line, "module", "") != "netbuild.views.picture"]
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            yield node.module
        elif isinstance(node, ast.Import):
            yield from (name.name for name in node.names)


def test_imports_point_backward_and_only_ui_has_streamlit():
    for path in SOURCES:
        layer = path.relative_to(ROOT).parts[1]
        later = LAYERS[LAYERS.index(layer) + 1 :] if layer in LAYERS else []
        for module in imports(path):
            assert not module.startswith(tuple(f"netbuild.{name}" for name in later)), (path, module)
            assert layer == "ui" or not module.startswith("streamlit"), (path, module)


def test_every_dependency_is_pinned():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pinned = set(re.findall(r"^([\w-]+)==", (ROOT / "requirements.txt").read_text(), re.MULTILINE))
    assert {re.match(r"[\w-]+", line)[0] for line in project["dependencies"]} <= pinned


@pytest.mark.parametrize("path", [p for p in SOURCES if ">>>" in p.read_text(encoding="utf-8")], ids=lambda p: p.stem)
def test_docstring_examples(path):
    outcome = doctest.testmod(importlib.import_module(".".join(path.relative_to(ROOT).with_suffix("").parts)))
    assert outcome.attempted and not outcome.failed


def blocks(language):
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    return [
        block for page in pages for block in re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    ]


def test_the_docs_python_examples():
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks("pycon")), {}, "docs", None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted > 10 and not outcome.failed


@pytest.mark.parametrize("block", blocks("console"), ids=lambda block: block.split("\n")[0])
def test_the_docs_command_examples(block, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command, _, shown = block.partition("\n")
    assert main(shlex.split(command.removeprefix("$ netbuild"))) == 0
    assert doctest.OutputChecker().check_output(
        shown, capsys.readouterr().out, doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    )
