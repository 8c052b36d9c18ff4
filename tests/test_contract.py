"""What release 0.1.0 promised to programs, scripts and links. More may be added; none of this may change."""

import inspect
import json
import re
from urllib.parse import parse_qsl

import networkx as nx
import pytest

import netbuild
from netbuild.cli import main
from netbuild.paths import APP_ROOT
from netbuild.ui.state import links
from netbuild.ui.state.workspace import Workspace
from netbuild.views import exports

# A call that fits one of these must fit today's function, with the same defaults.
SIGNATURES = {
    "read": lambda path, *, node_table=None, component=1: ...,
    "generate": lambda model, *, seed=0: ...,
    "as_network": lambda graph: ...,
    "solve": lambda network, algorithm, *, delta=None, seed=None, time_limit=None: ...,
    "judge": lambda network, ties: ...,
    "Network": lambda labels, graph, notes=(): ...,
    "Verdict": lambda network, tied: ...,
    "Result": lambda network, algorithm, settings, steps, verdict, lower_bound, seconds: ...,
    "Step": lambda line, reason, picked=(): ...,
}
ALGORITHMS = (
    "max s-max btw s-btw ml s-ml center imp-center periphery cp preserve exact-cover exact-broker exact-diameter"
)
SAMPLES = {"figure-1": 30, "figure-2": 30, "florentine": 15, "karate": 34, "les-miserables": 77, "southern-women": 32}
MODELS = {
    "ba": {"n": 12, "m": 3},
    "nws": {"n": 12, "k": 2, "p": 0.5},
    "er": {"n": 12, "c": 9.0},
    "regular": {"n": 12, "d": 5},
    "tree": {"n": 12},
    "grid": {"rows": 3, "columns": 4},
    "path": {"n": 12},
    "cycle": {"n": 12},
}
READING = "--json --columns --header --no-header --delimiter --encoding --shape --member --node-table --component"
FLAGS = {
    "": "--help --version",
    "info": READING,
    "solve": f"{READING} --algorithm --delta --seed --time-limit",
    "experiment": "--out --quick --models --networks --parameter --sizes --count --algorithms --seed --time-limit "
    "--workers --scheduler",
}
# Btw on the path 0-1-2-3-4-5.
VERDICT = {
    "covers": True,
    "in_center": False,
    "newcomer_eccentricity": 3,
    "radius_before": 3,
    "radius_after": 2,
    "diameter_before": 5,
    "diameter_after": 4,
    "more_central": 2,
}
SOLVED = {"algorithm": "btw", "delta": None, "seed": None, "ties": [2, 5], "optimal": False, "lower_bound": None}


def has(found, promised):
    return {name: found[name] for name in promised} == promised


def test_public_names():
    promised = {*SIGNATURES, "ALGORITHMS", "InputError"}
    assert promised <= set(netbuild.__all__) <= set(dir(netbuild))
    assert all(getattr(netbuild, name) for name in [*netbuild.__all__, "__version__"])
    assert set(ALGORITHMS.split()) <= set(netbuild.ALGORITHMS)
    assert issubclass(netbuild.InputError, ValueError)


@pytest.mark.parametrize("name", SIGNATURES)
def test_signatures(name):
    now, released = inspect.signature(getattr(netbuild, name)), inspect.signature(SIGNATURES[name])
    for place, old in enumerate(released.parameters.values()):
        new = now.parameters[old.name]
        assert old.default in (old.empty, new.default)
        if old.kind == old.POSITIONAL_OR_KEYWORD:
            assert (new.kind, list(now.parameters).index(old.name)) == (old.kind, place)
    now.bind(**dict.fromkeys(released.parameters))


def test_attributes():
    result = netbuild.solve(nx.path_graph(6), "btw")
    network = netbuild.as_network(nx.path_graph(6))
    promised = [
        (network, "labels notes node_count edge_count radius diameter center periphery degrees betweenness"),
        (result, "ties steps verdict optimal lower_bound delta summary seconds size network algorithm settings"),
        (result.steps[1], "line reason picked covered looked_at path center equally_good diameter"),
        (netbuild.ALGORITHMS["btw"], "key title idea pseudocode goal goals exact random"),
    ]
    assert [name for holder, names in promised for name in names.split() if not hasattr(holder, name)] == []
    assert {name: getattr(result.verdict, name) for name in VERDICT} == VERDICT
    assert has(result.as_dict(), SOLVED | VERDICT)
    assert list(network.eccentricities.all()) == [5, 4, 3, 3, 4, 5]
    assert nx.utils.graphs_equal(network.to_networkx(), nx.path_graph(6))


def test_networks_by_name():
    assert {name: netbuild.read(name).node_count for name in SAMPLES} == SAMPLES
    assert {netbuild.generate(model, seed=1, **values).node_count for model, values in MODELS.items()} == {12}


def test_reading_options_and_their_flags(tmp_path, capsys):
    (table := tmp_path / "table").write_bytes("x|y|z\n9|1|2\n9|2|3\n9|3|4\n9|é|7\n".encode("cp1252"))
    (names := tmp_path / "names.csv").write_text("Id,Label\n7,Ada\n")
    options = {"header": True, "delimiter": "|", "encoding": "cp1252", "shape": "edges", "member": None}
    network = netbuild.read(table, columns=("y", 3), node_table=names, component=2, **options)
    assert list(network.labels) == ["Ada", "é"]
    flags = "--columns y 3 --header --delimiter bar --encoding cp1252 --shape edges --component 2 --json"
    assert main(["info", str(table), "--node-table", str(names), *flags.split()]) == 0
    facts = {"nodes": 2, "edges": 1, "radius": 1, "diameter": 1, "notes": list(network.notes)}
    assert has(json.loads(capsys.readouterr().out), facts)


@pytest.mark.parametrize("command", FLAGS)
def test_flags(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([*command.split(), "--help"])
    assert set(FLAGS[command].split()) <= set(re.findall(r"--[\w-]+", capsys.readouterr().out))


def test_json_fields(tmp_path, capsys):
    (path := tmp_path / "path.txt").write_text("0 1\n1 2\n2 3\n3 4\n4 5\n")
    assert main(["solve", str(path), "--algorithm", "btw", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert has(printed, SOLVED | VERDICT) and isinstance(printed["notes"], list)
    exported = json.loads(exports.steps_json(netbuild.solve(nx.path_graph(6), "btw")))
    assert has(exported, SOLVED | VERDICT)
    assert {"step", "pseudocode", "reason", "picked", "covered", "diameter"} <= set(exported["steps"][1])


@pytest.mark.parametrize(
    ("page", "link"),
    [
        ("explore", "network=ba&n=80&m=3&graph_seed=3&goal=diameter&algorithm=cp&delta=4&seed=7&time_limit=2.5&map=1"),
        ("explore", "network=nws&n=20&k=2&p=0.25&goal=cover&ties=3,1"),
        ("explore", "network=karate&goal=center&ties=none"),
        ("compare", "network=grid&rows=3&columns=5&goal=cover&algorithms=btw,exact-cover,ml"),
        ("network", "network=er&n=50&c=2.5&graph_seed=9"),
        ("learn", "lesson=7"),
        ("experiments", "experiment=5"),
    ],
)
def test_a_link_opens_the_view_that_it_names(page, link):
    space, query = Workspace(), dict(parse_qsl(link))
    links.apply(space, query | {"step": "2"}, page)
    assert (APP_ROOT / "pages" / f"{page}.py").is_file()
    assert not space.warnings and has(links.query_of(space, page), query)
    assert page not in ("explore", "compare") or space.start["step"] == 2
