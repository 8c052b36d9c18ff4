"""The project's own rules: the direction of imports, and docs whose examples run."""

import ast
import doctest
import importlib
import re
import shlex
import tomllib
from pathlib import Path

import networkx as nx
import pytest

from netbuild.cli import main

ROOT = Path(__file__).resolve().parents[1]
SOURCES = sorted((ROOT / "netbuild").rglob("*.py"))
# The loose modules beside the packages lie below them all, but for those named here.
LAYERS = "kernels solver graph sources search algorithms advice merging api experiments views ui warmup cli __main__"


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


MODULES = {module_name(path): path for path in SOURCES}


def imports(path):
    """Wherever they stand, also inside a function."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            inner = (f"{node.module}.{name.name}" for name in node.names)
            yield from (module if module in MODULES else node.module for module in inner)
        elif isinstance(node, ast.Import):
            yield from (name.name for name in node.names)


def layer_of(module):
    return module.split(".")[1] if module.startswith("netbuild.") else None


def test_imports_point_backward_and_only_ui_has_streamlit():
    height = {layer: place for place, layer in enumerate(LAYERS.split())}
    for name, path in MODULES.items():
        for module in imports(path) if name != "netbuild" else ():
            assert height.get(layer_of(module), -1) <= height.get(layer_of(name), -1), (name, module)
            assert layer_of(name) == "ui" or not module.startswith("streamlit"), (name, module)
            assert (layer_of(name), layer_of(module)) != ("merging", "advice"), (name, module)


def test_no_imports_form_a_circle():
    graph = nx.DiGraph((name, module) for name, path in MODULES.items() for module in imports(path))
    assert graph.has_edge("netbuild.api.asking", "netbuild.merging.merger")  # a late import
    assert [sorted(circle) for circle in nx.strongly_connected_components(graph) if len(circle) > 1] == []


def test_every_dependency_is_pinned():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pinned = set(re.findall(r"^([\w-]+)==", (ROOT / "requirements.txt").read_text(), re.MULTILINE))
    assert {re.match(r"[\w-]+", line)[0] for line in project["dependencies"]} <= pinned


@pytest.mark.parametrize("path", [p for p in SOURCES if ">>>" in p.read_text(encoding="utf-8")], ids=lambda p: p.stem)
def test_docstring_examples(path):
    outcome = doctest.testmod(importlib.import_module(module_name(path)))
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
