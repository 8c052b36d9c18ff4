import os
import random
import re
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import replace
from itertools import product
from types import SimpleNamespace

import networkx as nx
import pytest
from scipy import stats

import netbuild
from netbuild import InputError
from netbuild.algorithms.own.files import RuleFiles
from netbuild.algorithms.steps import Goal
from netbuild.cli import main
from netbuild.experiments import claims, measure, statistics, workers
from netbuild.experiments.batch import run_to_file
from netbuild.experiments.measure import run_task
from netbuild.experiments.plan import Plan, goal_of, paper_plan, with_baseline
from netbuild.experiments.results import Results, from_csv, recipe_of, stored
from netbuild.experiments.standings import standings
from netbuild.views import dashboards
from tests import reference
from tests.own_rules import BY_DEGREE, built_ins_only, write_rule  # noqa: F401
from tests.shared_data import DATA, needs_data

SMALL = replace(paper_plan(2), count=12, min_nodes=8, max_nodes=14, seed=5)
VERSION_1 = (
    b"task,network,parameters,graph_seed,nodes,edges,radius,diameter,algorithm,delta,seed,ties,covers,in_center,"
    b'optimal,lower_bound,seconds,plan,format\n0,ba,n=10 m=2,7,10,16,2,3,max,,0,3,True,False,False,,0.001,"{'
    b'""algorithms"":[""max""],""count"":1,""experiment"":1,""max_nodes"":10,""min_nodes"":10,""parameters"":{},'
    b'""seed"":0,""sources"":[""ba""],""time_limit"":10.0}",1\n'
)


def untimed(rows):
    return sorted(({**row, "seconds": 0} for row in rows), key=lambda row: row["task"])


@pytest.fixture(scope="module")
def small():
    return Results(SMALL, tuple(row for task in SMALL.tasks() for row in run_task(SMALL, task)))


@pytest.mark.parametrize(("goal", "field"), [(Goal.COVER, "covers"), (Goal.CENTER, "in_center")])
@pytest.mark.slow
def test_the_charts_rates_equal_brute_force(small, goal, field):
    optimal, central = {}, {}
    for task in SMALL.tasks():
        size, seed = dict(task.recipe.values)["n"], task.recipe.seed
        model = task.recipe.key
        graph = (
            nx.barabasi_albert_graph(size, 2, seed)
            if model == "ba"
            else nx.newman_watts_strogatz_graph(size, 4, 0.1, seed)
        )
        fewest = reference.fewest(graph, goal)
        for key in reference.HEURISTICS:
            ties = reference.heuristic(graph, key)
            verdict = reference.verdict(graph, ties)
            optimal.setdefault((model, key), []).append(len(ties) == fewest and verdict[field])
            central.setdefault((model, key), []).append(verdict["in_center"])
    by_model, _, reaching = dashboards.panels(small, goal)
    for panel, outcomes in ((by_model, optimal), (reaching, central)):
        drawn = {(row.network, row.algorithm): (row.value, row.n) for row in panel.table.itertuples()}
        assert drawn == {group: (sum(hits) / 12, 12) for group, hits in outcomes.items()}


def test_an_unproven_optimum_is_counted_apart(small):
    rows = [row | {"optimal": False} if row["task"] in (0, 2) else row for row in small.rows]
    results = Results(SMALL, tuple(rows))
    table = dashboards.panels(results, Goal.COVER)[0].table
    assert set(zip(table.network, table.n, table.unproven, strict=True)) == {("ba", 10, 2), ("nws", 12, 0)}
    assert dashboards.unproven_note(results, Goal.COVER).startswith("In 2 of 24 cases")


def test_intervals_equal_scipys():
    sample = [3, 4, 4, 5, 9, 2, 6]
    assert statistics.mean(sample)[1:3] == pytest.approx(stats.ttest_1samp(sample, 0).confidence_interval())
    for hits in (0, 3, 20):
        wilson = stats.binomtest(hits, 20).proportion_ci(method="wilson")
        assert statistics.rate([1] * hits + [0] * (20 - hits))[1:3] == pytest.approx(wilson)


def test_claims_follow_the_data():
    results = stored(1)
    swap = {"max": "s-max", "s-max": "max"}
    swapped = Results(
        results.plan, tuple(r | {"algorithm": swap.get(r["algorithm"], r["algorithm"])} for r in results.rows)
    )
    one_graph = Results(results.plan, tuple(row for row in results.rows if row["task"] == 0))
    findings = [claims.claims(each)[0].finding for each in (results, swapped, one_graph)]
    assert findings == [claims.HOLDS, claims.FAILS, claims.UNCLEAR]
    assert claims.claims(one_graph)[-1].finding == claims.UNMEASURED


@pytest.mark.parametrize("number", [1, 2, 3])
def test_the_baseline_is_stored_but_is_no_default_and_no_part_of_the_claims(number):
    results = stored(number)
    papers = tuple(row for row in results.rows if row["algorithm"] != "greedy")
    assert len(papers) < len(results.rows) and "greedy" not in paper_plan(number).algorithms
    assert claims.claims(results) == claims.claims(Results(paper_plan(number), papers))


def with_hits(hits):
    """Experiment 2 on BA graphs, where each heuristic is optimal on the graphs marked 1."""
    first = stored(2).rows[0] | {"network": "ba", "covers": True, "in_center": True}
    rows = [
        first | {"task": graph, "graph_seed": graph, "algorithm": key, "ties": 3 - int(hit), "optimal": "-c" in key}
        for key, marks in (hits | {"exact-cover": "1" * len(hits["ml"])}).items()
        for graph, hit in enumerate(marks)
    ]
    return Results(stored(2).plan, tuple(rows))


@pytest.mark.parametrize(
    ("ml", "rival", "finding"),
    [
        ("0000", "1111", claims.UNCLEAR),
        ("0" * 12, "1" * 12, claims.HOLDS),
        ("1" * 12, "0" * 12, claims.FAILS),
        ("01" * 20, "01" * 20, claims.UNCLEAR),
        # The same two rates: a lead of 8 graphs to none, and one of 44 to 36.
        ("1" * 42 + "0" * 58, "1" * 50 + "0" * 50, claims.HOLDS),
        ("0" * 44 + "1" * 42 + "0" * 14, "1" * 50 + "0" * 50, claims.UNCLEAR),
    ],
    ids=range(6),
)
def test_a_ranking_needs_its_paired_interval(ml, rival, finding):
    assert claims.claims(with_hits({"ml": ml, "max": rival, "btw": "1" * len(ml)}))[2].finding == finding
    pair = with_hits({"ml": ml, "max": rival})
    reading = dashboards.panels(pair, Goal.COVER)[0].chart.reading
    assert ("too close to call" in reading) == (finding == claims.UNCLEAR)
    assert claims.claims(pair)[-1].finding == claims.UNREFUTED


def test_a_paired_lead_is_called_only_when_the_sign_test_nearly_agrees():
    for wins, losses, level in product(range(13), (0, 1, 4), (0, 30)):
        marks = {"max": "1" * wins + "0" * losses + "1" * level, "ml": "0" * wins + "1" * losses + "1" * level}
        if wins + losses:
            rows = statistics.against_optimum(with_hits(marks).table, Goal.COVER)
            called = statistics.paired_difference(rows, "max", "ml", "hit").is_above()
            chance = stats.binomtest(wins, wins + losses, alternative="greater").pvalue
            assert chance < 0.04 if called else chance > 0.02, (wins, losses, level)


@pytest.mark.parametrize("number", [1, 2, pytest.param(3, marks=needs_data), 4, pytest.param(5, marks=needs_data)])
@pytest.mark.slow
def test_stored_results_are_whole_and_can_be_made_again(number, monkeypatch):
    monkeypatch.setenv("NETBUILD_DATA", str(DATA / "snap"))
    results = stored(number)
    tasks = results.plan.tasks()
    assert results.plan == with_baseline(paper_plan(number))
    assert len(results.rows) == sum(len(task.trials) for task in tasks)
    seconds = results.table.groupby("task").seconds.sum()
    for task in random.Random(0).sample([task for task in tasks if seconds[task.number] < 0.5], 6):
        rows = [row for row in results.rows if row["task"] == task.number]
        for made, kept in zip(untimed(run_task(results.plan, task)), untimed(rows), strict=True):
            # Equally small sets differ in what else they achieve.
            free = {"covers": None, "in_center": None} if made["optimal"] else {}
            assert made | free == kept | free
        assert recipe_of(rows[0]) == task.recipe


@pytest.mark.parametrize("number", range(1, 6))
@pytest.mark.parametrize("goal_is_center", [False, True])
def test_dashboards_hold_up_on_any_part_of_a_run(number, goal_is_center):
    results, goal = stored(number), goal_of(number, goal_is_center and number in (2, 3))
    exact = tuple(row for row in results.rows[:300] if row["algorithm"].startswith("exact"))
    for rows in (results.rows[:1], results.rows[:25], exact):
        part = Results(results.plan, rows)
        texts = [text for claim in claims.claims(part) for text in claim]
        for panel in dashboards.panels(part, goal):
            texts.append(panel.chart.reading)
            assert panel.chart.figure.layout.xaxis.title.text and panel.chart.figure.layout.yaxis.title.text
        assert texts and not any("nan" in text for text in texts)


def test_a_results_file_opens_again(small):
    again = from_csv(small.to_csv())
    assert (again.plan, again.rows) == (small.plan, small.rows)
    resaved = small.to_csv().decode().replace("True", "TRUE").replace("\n", "\r\n").encode("utf-16")
    assert from_csv(resaved).rows == small.rows
    assert from_csv(VERSION_1).rows[0]["ties"] == 3


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (VERSION_1[:-30], "Line 2 .* cut short"),
        (VERSION_1.replace(b'",1\n', b'",2\n'), "format 2"),
        (VERSION_1.replace(b",0,3,True", b",0,many,True"), "'many' is not a value for ties"),
        (VERSION_1.replace(b"0,ba,", b"0,<b>,"), "not in the file's plan"),
        (VERSION_1.replace(b'""count"":1', b'""count"":1e12'), "number of graphs"),
        (VERSION_1.replace(b",16,2,3,", b",16,2,0,"), "do not fit together"),
        (VERSION_1 + VERSION_1.split(b"\n")[1], "count twice"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_results_file_names_the_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        from_csv(data)


def test_a_file_cut_anywhere_resumes_with_no_row_lost_or_doubled(tmp_path):
    plan, path = Plan(4, ("ba", "tree"), ("cp", "periphery"), 3, 10, 20), tmp_path / "rows.csv"
    whole = untimed(run_to_file(plan, path, 1).rows)
    data = path.read_bytes()
    for cut in random.Random(0).sample(range(len(data)), 40):
        path.write_bytes(data[:cut])
        run_to_file(plan, path, 1)
        assert untimed(from_csv(path.read_bytes()).rows) == whole


@pytest.mark.parametrize("content", [b"my thesis", b"a,b\n1,2\n", VERSION_1])
def test_someone_elses_file_is_left_alone(tmp_path, content):
    (path := tmp_path / "rows.csv").write_bytes(content)
    with pytest.raises(InputError, match=r"left alone|other settings"):
        run_to_file(SMALL, path, 1)
    assert path.read_bytes() == content


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs SIGKILL")
@pytest.mark.slow
def test_a_killed_run_on_two_workers_ends_like_one_on_one_worker(tmp_path):
    path = tmp_path / "rows.csv"
    arguments = "experiment 1 --count 150 --sizes 50 200 --algorithms max s-btw --workers 2 --out"
    command = [sys.executable, "-m", "netbuild", *arguments.split(), path]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None and not (path.exists() and path.stat().st_size > 2000):
            time.sleep(0.005)
        process.kill()
    assert 2 < path.read_bytes().count(b"\n") < 600
    subprocess.run(command, check=True, capture_output=True)
    results = from_csv(path.read_bytes())
    assert untimed(results.rows) == untimed(run_to_file(results.plan, tmp_path / "alone.csv", 1).rows)


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
@pytest.mark.slow
def test_ctrl_c_keeps_the_finished_rows_and_does_not_wait_for_long_tasks(tmp_path):
    """The tasks on 10 nodes take moments, and the other many minutes."""
    path = tmp_path / "rows.csv"
    arguments = "experiment 1 --models nws --count 3 --sizes 10 200000 --algorithms btw --workers 2 --out"
    command = [sys.executable, "-m", "netbuild", *arguments.split(), path]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        try:
            while process.poll() is None and not (path.exists() and path.read_bytes().count(b"\n") > 1):
                time.sleep(0.02)
            os.killpg(process.pid, signal.SIGINT)
            said = process.communicate(timeout=20)[1]  # it ends only when the workers have let go of it too
        finally:
            process.kill()
    assert process.returncode == 130 and said.endswith("to resume.\nnetbuild: interrupted\n"), said
    assert {row["nodes"] for row in from_csv(path.read_bytes()).rows} == {10}


def test_windows_gets_no_more_workers_than_it_allows(monkeypatch):
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform="win32"))
    with workers.processes(128) as pool:
        assert pool.executor._max_workers == 61


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize(
    ("end", "cause"),
    [
        ((signal.raise_signal, 9), r"was killed \(SIGKILL\), perhaps for lack of memory"),
        ((signal.raise_signal, 15), r"was killed \(SIGTERM\)\."),
        ((os._exit, 3), "failed with exit code 3"),
    ],
)
def test_a_worker_that_ends_is_reported_by_its_cause(end, cause):
    with pytest.raises(InputError, match=cause), workers.processes(2) as pool:
        tasks = [pool.executor.submit(*task) for task in ((time.sleep, 100), end, (time.sleep, 100))]
        tasks[1].result()


@pytest.mark.parametrize(("python", "cause"), [("nothing", "could not start Python"), ("false", "does not run Python")])
def test_a_worker_that_cannot_start_is_not_called_killed(python, cause, tmp_path, monkeypatch):
    if python == "false" and not shutil.which(python):
        pytest.skip("needs the program false")
    monkeypatch.setattr(sys, "executable", shutil.which(python) or str(tmp_path / python))
    with pytest.raises(InputError, match=f"A worker .*{cause}"):
        run_to_file(SMALL, tmp_path / "rows.csv", 2)


@pytest.fixture
def empty_cluster():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 0, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**options) as cluster:
        yield cluster


@pytest.mark.slow
def test_an_empty_dask_cluster_is_waited_for_aloud_and_gives_the_same_rows(small, empty_cluster, tmp_path):
    told = []

    def add_workers(notice):
        told.append(notice)
        empty_cluster.scale(2)

    results = run_to_file(SMALL, tmp_path / "rows.csv", 1, empty_cluster.scheduler_address, on_notice=add_workers)
    assert len(told) == 1 and "no workers" in told[0]
    assert untimed(results.rows) == untimed(small.rows)


@pytest.mark.slow
def test_a_dask_worker_with_another_netbuild_or_none_is_named(empty_cluster, tmp_path):
    empty_cluster.scale(1)
    with empty_cluster.get_client() as client:
        client.wait_for_workers(1)
        for change, cause in [
            ("import netbuild; netbuild.__version__ = '0.0.1'", "has netbuild 0.0.1"),
            ("import sys; sys.modules['netbuild'] = None", "does not have netbuild"),
        ]:
            client.run(exec, change, {})
            with pytest.raises(InputError, match=f"worker tcp://127.0.0.1:\\d+ {cause}"):
                run_to_file(SMALL, tmp_path / "rows.csv", 1, empty_cluster.scheduler_address)


def rows_of(results, key):
    return [(row["task"], row["ties"], row["in_center"]) for row in untimed(results.rows) if row["algorithm"] == key]


def test_a_rule_is_scored_on_stored_graphs_without_running_anything_else(tmp_path, monkeypatch, capsys):
    ran, run = set(), measure.run
    monkeypatch.setattr(measure, "run", lambda *given: ran.add(given[1].key) or run(*given))
    rule, path = write_rule(tmp_path, "mine", BY_DEGREE), tmp_path / "rows.csv"
    assert main(f"experiment 2 --count 40 --workers 1 --algorithms {rule} --out {path}".split()) == 0
    del netbuild.ALGORITHMS["mine"]  # the file opens without it
    results = from_csv(path.read_bytes())
    assert ran == {"mine"} and rows_of(results, "mine") == rows_of(stored(2), "s-max")[:80]
    hits = sum(a[1] == b[1] for a, b in zip(rows_of(results, "mine"), rows_of(stored(2), "exact-cover"), strict=False))
    assert re.search(rf"mine: [\d.]+ ties; fewest: {hits / 80:.0%}", capsys.readouterr().out)
    assert standings(results, Goal.COVER)[0].algorithm.key == "greedy"
    assert "mine" in [trace.y[0] for trace in dashboards.panels(results, Goal.COVER)[0].chart.figure.data]
    with pytest.raises(InputError, match="“mine” is not loaded"):
        run_task(results.plan, results.plan.tasks()[0])


def test_a_batch_does_not_resume_with_another_version_of_a_rule(tmp_path, capsys):
    rule, path = write_rule(tmp_path, "mine", "return min(state.uncovered)", "diameter"), tmp_path / "rows.csv"
    command = f"experiment 4 --count 2 --sizes 10 12 --workers 1 --algorithms cp {rule} --out {path}".split()
    assert main(command) == main(command) == 0
    before = path.read_bytes()
    assert {row["algorithm"] for row in from_csv(before).rows} == {"cp", "mine"}
    write_rule(tmp_path, "mine", "return max(state.uncovered)", "diameter")
    assert main(command) == 2 and "another version of “mine”" in capsys.readouterr().err
    assert path.read_bytes() == before
    assert main(["experiment", "1", "--algorithms", str(rule)]) == 2 and "goal “cover”" in capsys.readouterr().err


@pytest.mark.slow
@pytest.mark.parametrize("on_dask", [False, True])
def test_rules_travel_to_workers_and_a_mistake_stops_only_its_own_rule(on_dask, small, tmp_path, request):
    write_rule(tmp_path, "good", BY_DEGREE)
    write_rule(tmp_path, "bad", "return 0")
    RuleFiles([tmp_path]).refresh()
    plan, told, scheduler = replace(SMALL, algorithms=("bad", "good")), [], None
    for file in tmp_path.glob("*.py"):
        file.unlink()
    if on_dask:
        cluster = request.getfixturevalue("empty_cluster")
        cluster.scale(1)
        scheduler = cluster.scheduler_address
    results = run_to_file(plan, tmp_path / "rows.csv", 2, scheduler, on_notice=told.append)
    assert rows_of(results, "good") == rows_of(small, "s-max") and not rows_of(results, "bad")
    assert sum("bad.py, line 5, step 3" in text for text in told) == 1
