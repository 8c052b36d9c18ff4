"""What the releases fe7c2b1 and b604089 promised to programs, scripts and links.

More may be added; none of this may change.
"""

import inspect
import json
import re
from pathlib import Path
from urllib.parse import parse_qsl

import networkx as nx
import pytest

import netbuild
from netbuild.cli import main
from netbuild.paths import APP_ROOT
from netbuild.sources.files import read_path
from netbuild.ui.state import links
from netbuild.ui.state.wishes import Wishes
from netbuild.ui.state.workspace import Workspace
from netbuild.views import exports

# A call that fits one of these must fit today's function, with the same defaults.
SIGNATURES = {
    "read": "path, *, node_table=None, component=1, min_weight=None, types=None, where=None, project=False, "
    "label=None, merge_names=False",
    "generate": "model, *, seed=0",
    "as_network": "graph",
    "solve": "network, algorithm, *, delta=None, seed=None, time_limit=None",
    "judge": "network, ties",
    "advise": "network, goal, *, member=None, known=None, avoid=None, keep=None, costs=None, targets=None, "
    "hops=None, delta=None, budget=None, time_limit=None, seed=None",
    "merge": "a, b, *, delta=None, algorithm='exact', existing=None, per_person=None, same_people=False, "
    "time_limit=None, seed=None",
    "split": "network, attribute, values=None",
    "Advice": "question, found",
    "Merger": "sides, algorithm, terms, steps, whole, bound, seconds",
    "Network": "labels, graph, notes=()",
    "Verdict": "network, tied",
    "Result": "network, algorithm, settings, steps, verdict, lower_bound, seconds",
    "Step": "line, reason, picked=()",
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
READING = (
    "--json --columns --header --no-header --delimiter --encoding --shape --member --node-table --component "
    "--min-weight --types --where --project --project-onto --label --merge-names --more-columns --weight --no-weight "
    "--relation --no-relation --separator --missing --sheet"
)
FLAGS = {
    "": "--help --version",
    "info": READING,
    "solve": f"{READING} --algorithm --delta --seed --time-limit --quick",
    "advise": f"{READING} --report --csv --goal --hops --delta --budget --time-limit --seed --known --avoid --keep "
    "--targets --costs",
    "merge": f"{READING} --delta --per-person --algorithm --seed --time-limit --report --existing --same-people --by "
    "--sides --apart",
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
# Pazzi, within 3 hops of every family without the Medici; and the paths a-b-c and x-y-z, within 3 hops.
ADVISED = {
    "goal": "reach",
    "hops": 3,
    "feasible": True,
    "ties": ["Guadagni", "Castellani"],
    "cost": 2,
    "farthest": 3,
    "total_hops": 28,
    "in_center": True,
    "optimal": True,
    "lower_bound": 2,
    "cause": None,
    "nearest": None,
}
MERGED = {
    "algorithm": "exact",
    "delta": 3,
    "per_person": None,
    "feasible": True,
    "ties": [["b", "y"]],
    "optimal": True,
    "lower_bound": 1,
    "diameter_before": None,
    "diameter_after": 3,
}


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
    now, released = (
        inspect.signature(getattr(netbuild, name)),
        inspect.signature(eval(f"lambda {SIGNATURES[name]}: ...")),
    )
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


def test_attributes_of_advice_and_mergers():
    advice = netbuild.advise(nx.path_graph(7), "average", budget=1)
    merger = netbuild.merge(nx.path_graph("abc"), nx.path_graph("xyz"), delta=3)
    promised = [
        (advice.network, "warnings attributes edges positions traits fingerprint"),
        (advice, "goal feasible ties cost in_center farthest total_hops before after optimal lower_bound reasons"),
        (advice, "stand_ins cause nearest ranks curve as_dict"),
        (advice.after, "farthest total_hops average"),
        (advice.reasons[0], "closer without introducers route"),
        (merger, "ties size feasible optimal lower_bound diameter_before diameter_after steps delta per_person"),
        (merger, "summary notes as_dict"),
        (merger.steps[-1], "reason bridges path diameter"),
        (netbuild.judge(nx.path_graph(6), [2]), "unsettled as_dict"),
    ]
    assert [name for holder, names in promised for name in names.split() if not hasattr(holder, name)] == []
    assert (advice.ties, advice.total_hops, advice.lower_bound, merger.ties) == ([3], 19, 19, [("b", "y")])


def test_a_graph_in_pieces_gives_its_largest():
    graph = nx.Graph(["ab", "bc", "xy"])
    assert netbuild.solve(graph, "max").network.node_count == 3
    assert netbuild.advise(graph, "reach", hops=2).ties == netbuild.advise(graph, "farthest", budget=1).ties == ["b"]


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


@pytest.mark.parametrize(
    ("options", "flags", "edges"),
    [
        ({"weight": "n", "min_weight": 2}, "--weight n --min-weight 2", "Ila-Oren Oren-Pax"),
        ({"weight": False, "relation": False}, "--no-weight --no-relation", "Ila-Oren Oren-Pax Oren-x Pax-Runa"),
        (
            {"relation": "how", "types": "kin", "weight": False},
            "--relation how --types kin --no-weight",
            "Oren-Pax Pax-Runa",
        ),
        ({"weight": "n", "missing": ["x"]}, "--weight n --missing x", "Ila-Oren Oren-Pax"),
    ],
)
def test_options_for_values_and_their_flags(options, flags, edges, tmp_path, capsys):
    (path := tmp_path / "ties.csv").write_text(
        "from,to,n,how\nIla,Oren,2,job\nOren,Pax,3,kin\nPax,Runa,0,kin\nOren,x,1,job\n"
    )
    network = netbuild.read(path, **options)
    assert [f"{a}-{b}" for a, b in zip(network.edges.source, network.edges.target, strict=True)] == edges.split()
    assert main(["info", str(path), "--json", *flags.split()]) == 0
    assert has(json.loads(capsys.readouterr().out), {"edges": network.edge_count, "notes": list(network.notes)})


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


def test_json_fields_of_advice_and_mergers(tmp_path, capsys):
    asked = "advise florentine --goal reach --hops 3 --member Pazzi --avoid Medici --json"
    assert main(asked.split()) == 0
    printed = json.loads(capsys.readouterr().out)
    assert has(printed, ADVISED) and printed["stand_ins"]["Guadagni"] == ["Albizzi"] and printed["notes"] == []
    (a := tmp_path / "a.csv").write_text("from,to\na,b\nb,c\n")
    (b := tmp_path / "b.csv").write_text("from,to\nx,y\ny,z\n")
    assert main(["merge", str(a), str(b), "--delta", "3", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert has(printed, MERGED) and isinstance(printed["notes"], list)


def test_a_file_that_b604089_saved_opens_whole():
    reading = read_path(Path(__file__).parent / "files" / "saved-situation-2.json")
    network = reading.draft.network("all")
    assert network.labels == (7, "Ila", "Oren", "Pax", "Runa", "Sef", "Tova", "Ulf", "Vika")
    assert network.attributes.to_dict("list") == {
        "Team": ["Sales", "Lab", "Lab", "Lab", "Sales", "Sales", "Post", "Post", "Post"],
        "Effort": [1, 1, 2, 1, 3, 1, 1, 1, 1],
    }
    assert network.edges.to_numpy().tolist() == [
        [7, "Sef", 1, "kin"],
        ["Ila", "Oren", 1, "kin"],
        ["Ila", "Oren", 5, "work"],
        ["Oren", "Pax", 2, "work"],
        ["Pax", "Runa", -1, "dislike"],
        ["Runa", "Sef", 2, "work"],
        ["Tova", "Ulf", 1, "kin"],
    ]
    assert not network.has_direction
    people = {"known": ("Pax",), "avoid": (("Team", "Post"), "Oren"), "targets": (("Team", "Sales"),), "keep": ("7",)}
    wishes = Wishes("center", 2, 4, 2, "Ila", **people, effort="Effort", costs=(("Sef", 2.5),))
    assert Wishes.from_saved(reading.situation) == (wishes, [])


@pytest.mark.parametrize(
    ("page", "link"),
    [
        ("explore", "network=ba&n=80&m=3&graph_seed=3&goal=diameter&algorithm=cp&delta=4&seed=7&time_limit=2.5&map=1"),
        ("explore", "network=nws&n=20&k=2&p=0.25&goal=cover&ties=3,1"),
        ("explore", "network=karate&goal=center&ties=none"),
        ("compare", "network=grid&rows=3&columns=5&goal=cover&algorithms=btw,exact-cover,ml"),
        ("network", "network=er&n=50&c=2.5&graph_seed=9"),
        ("advice", "network=karate&goal=reach&hops=2&member=16&avoid=0,club:Officer&costs=2:2.5&time_limit=2.5"),
        ("advice", "network=karate&goal=average&budget=4&known=1&targets=club:Officer&keep=5&effort=club"),
        ("advice", "network=ba&n=30&m=2&goal=diameter&delta=3"),
        ("advice", "network=les-miserables&goal=center"),
        ("merge", "network=karate&sides=attribute&by=club&a=Officer&b=Mr. Hi&keep=0&algorithm=greedy&delta=4"),
        ("merge", "network=florentine&sides=networks&other_network=path&other_n=9&same_people=1&per_person=2&seed=3"),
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
