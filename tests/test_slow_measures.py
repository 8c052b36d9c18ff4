"""The ties and the goal's own verdict come first; what else is slow stands as its bounds meanwhile."""

import json
import time

import networkx as nx
import pytest
from streamlit.testing.v1 import AppTest

import netbuild
from netbuild.cli import main
from netbuild.graph.eccentricity import Eccentricities
from netbuild.paths import APP_ROOT
from tests import reference

pytestmark = pytest.mark.usefixtures("every_measure_is_slow")

GRAPH = nx.random_regular_graph(3, 300, 1)
DIAMETERS = {"diameter_before", "diameter_after"}


@pytest.fixture
def solve(tmp_path, capsys):
    def command(key, *flags, graph=GRAPH):
        nx.write_edgelist(graph, tmp_path / "graph.txt", data=False)
        assert main(["solve", str(tmp_path / "graph.txt"), "--algorithm", key, *flags]) == 0
        return capsys.readouterr().out

    return command


def test_the_repr_has_the_verdict_and_bounds_on_the_diameters():
    result = netbuild.solve(GRAPH, "s-ml")
    true, shown = reference.verdict(GRAPH, result.ties), repr(result.verdict)
    bounds = result.verdict.unsettled()
    assert set(bounds) == DIAMETERS
    for name, value in true.items():
        assert (
            f"{name}=<{bounds[name].low} to {bounds[name].high}>" in shown
            if name in bounds
            else f"{name}={value}" in shown
        )
    assert result.verdict.as_dict() == true
    assert not result.verdict.unsettled() and "<" not in repr(result.verdict)


@pytest.mark.parametrize(
    ("key", "graph", "skipped"),
    [
        ("s-ml", GRAPH, DIAMETERS),
        ("exact-cover", GRAPH, {*DIAMETERS, "radius_after"}),
        ("cp", nx.circular_ladder_graph(150), {"radius_after"}),  # in GRAPH, proving the diameter settles the radius
    ],
)
def test_json_is_exact_unless_asked_to_be_quick(solve, key, graph, skipped):
    quick, full = (
        json.loads(solve(key, "--json", "--time-limit", "0", *flags, graph=graph)) for flags in (["--quick"], [])
    )
    true = reference.verdict(graph, full["ties"])
    assert {name: full[name] for name in true} == true
    bounds = quick.pop("bounds")
    assert skipped <= set(bounds) <= skipped | {"diameter_after"}
    assert all(low <= true[name] <= high for name, (low, high) in bounds.items())
    unknown = [*bounds, *(["in_center", "more_central"] if "radius_after" in bounds else [])]
    assert quick == full | dict.fromkeys(unknown)


def test_the_command_prints_the_answer_before_it_measures_the_rest(solve, capsys, monkeypatch):
    quick, earlier, diameter = solve("s-ml", "--quick"), [], Eccentricities.diameter
    assert "the newcomer is close to everyone" in quick and "diameter between" in quick

    def note_what_is_printed(measures):
        found = diameter(measures)
        earlier.append(capsys.readouterr().out)
        return found

    monkeypatch.setattr(Eccentricities, "diameter", note_what_is_printed)
    rest = solve("s-ml")
    true = reference.verdict(GRAPH, netbuild.solve(GRAPH, "s-ml").ties)
    assert earlier[0] == quick
    assert rest.startswith("Measured exactly:")
    assert rest.endswith(f"diameter {true['diameter_before']} → {true['diameter_after']}.\n")


def test_a_page_shows_bounds_and_then_the_values():
    def page():
        import streamlit as st

        from netbuild.algorithms.steps import Goal
        from netbuild.ui.work import slow_measures
        from netbuild.views.verdict_text import describe

        verdict, drawn = st.session_state.verdict, st.session_state.drawn

        def draw():
            drawn.append(describe(verdict, Goal.CENTER, None).checks[-1][1])
            return drawn[-1]

        st.text(slow_measures.wait_for_answer("slot", verdict, lambda: [verdict], draw, "Judging", st.container()))

    true = reference.verdict(GRAPH, [0, 7])
    exact = "Radius {radius_before} → {radius_after}; diameter {diameter_before} → {diameter_after}.".format(**true)
    app, drawn = AppTest.from_function(page, default_timeout=60), []
    app.session_state.verdict, app.session_state.drawn = netbuild.judge(GRAPH, [0, 7]), drawn
    until = time.monotonic() + 60
    while app.run().text[0].value != exact and time.monotonic() < until:
        pass
    assert app.text[0].value == exact
    assert len(drawn) == 2 and "diameter between" in drawn[0]


@pytest.mark.parametrize(
    ("page", "size", "query"),
    [("explore", 302, {"goal": "diameter", "algorithm": "cp"}), ("compare", 304, {"goal": "cover", "time_limit": "0"})],
)
@pytest.mark.slow
def test_whole_pages_come_to_the_exact_diameter(page, size, query, monkeypatch):
    monkeypatch.setattr("netbuild.ui.shell.compile_behind", lambda: False)
    settings = {"n": size, "d": 3}
    true = nx.diameter(netbuild.generate("regular", **settings).to_networkx())
    app = AppTest.from_file(str(APP_ROOT / "pages" / f"{page}.py"), default_timeout=60)
    app.query_params.update({"network": "regular", **query, **{name: str(value) for name, value in settings.items()}})

    def finished():
        app.session_state.page = page
        assert not app.run().exception
        columns = [table.value.get("Diameter after") for table in app.dataframe]
        numbers = all(column is not None and column.dtype == "Int64" and column.notna().all() for column in columns)
        return (
            numbers
            and len(columns) == (page == "compare")
            and not app.get("progress")
            and any(f"diameter {true}." in each.proto.body for each in app.get("html"))
        )

    until = time.monotonic() + 120
    while not finished():
        assert time.monotonic() < until
