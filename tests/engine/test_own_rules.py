import json
import threading
import time

import networkx as nx
import psutil
import pytest

import netbuild
from netbuild import InputError
from netbuild.algorithms.own import files, processes
from netbuild.algorithms.own.files import RuleFiles
from netbuild.cli import main
from netbuild.paths import APP_ROOT
from netbuild.progress import Cancelled, watching
from netbuild.ui.work.cached_runs import Run
from netbuild.views import charts
from tests import reference
from tests.own_rules import BY_DEGREE, built_ins_only, write_rule  # noqa: F401

PATH = nx.path_graph(9)


def test_a_rule_equals_the_built_in_that_it_spells_out_here_and_in_a_child(tmp_path):
    covering = "return max(state.graph, key=lambda node: len(state.ball(node) & state.uncovered))"
    write_rule(tmp_path, "by-degree", BY_DEGREE)
    write_rule(tmp_path, "covering", covering)
    assert RuleFiles([tmp_path]).refresh().problems == ()
    netbuild.algorithm("here")(lambda state: max(state.uncovered, key=state.graph.degree))
    named = [nx.relabel_nodes(graph, "n{}".format) for graph in reference.random_graphs(6, 8, 40)]
    for graph in [*named, nx.star_graph(3), nx.grid_2d_graph(3, 5)]:
        expected = reference.heuristic(graph, "s-max")
        assert netbuild.solve(graph, "by-degree").ties == netbuild.solve(graph, "here").ties == expected
        assert netbuild.solve(graph, "covering").ties == netbuild.solve(graph, "greedy").ties


@pytest.mark.parametrize("goal", ["cover", "diameter"])
def test_the_state_is_true_at_every_call_and_the_run_ends_when_the_goal_holds(goal):
    def wanting(graph, ties, delta):
        if goal == "cover":
            return set(graph).difference(*(reference.within(graph, tie, nx.radius(graph) - 1) for tie in ties))
        far = nx.eccentricity(reference.joined(graph, ties))
        return {node for node in graph if far[node] > delta and node not in ties} or set(() if ties else graph)

    @netbuild.algorithm("checking", goal=goal)
    def checking(state):
        assert state.uncovered == wanting(state.graph, state.ties, state.delta) != set()
        assert nx.is_frozen(state.graph) and state.radius == nx.radius(state.graph)
        assert list(state.joined[state.newcomer]) == state.ties and len(state.joined) == len(state.graph) + 1
        pick = state.random.choice(list(state.uncovered))
        assert state.ball(pick) == reference.within(state.graph, pick, state.radius - 1)
        for handed in (state.uncovered, state.ball(pick), state.ties):
            handed.clear()  # must do no harm
        return netbuild.Pick(pick, f"I like {pick}.")

    for graph in [*reference.random_graphs(6, 8, 25), nx.complete_graph(4), nx.path_graph(["a", "newcomer", "b"])]:
        result = netbuild.solve(graph, "checking", seed=3)
        assert not wanting(graph, result.ties, result.delta) and result.verdict.meets(goal, result.delta)
        assert result.steps[1].reason.startswith(f"I like {result.ties[0]}.")
        assert result.ties == netbuild.solve(graph, "checking", seed=3).ties
    assert len({tuple(netbuild.solve(PATH, "checking", seed=seed).ties) for seed in range(5)}) > 1
    assert "<iframe" in result._repr_html_()


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("return 4 // (len(state.ties) - 1) + 4", r"line 5, step 3 \(tie 2\): ZeroDivisionError"),
        ("x = 1\n    return '3'", r"line 6, step 1 .* returned '3', which is no node .* Did you mean 3\?"),
        ("return [3]", r"line 5, step 1 .* returned \[3\], which is no node"),
        ("pass", "step 1 .* returned None"),
        ("return 0", "line 5, step 3 .* picked 0 twice"),
        ("return state.ball(99)", "line 5, step 1 .* 99 is none"),
        ("state.graph.remove_node(0)", "line 5, step 1 .* Frozen graph"),
        ("raise SystemExit", "line 5, step 1 .* SystemExit"),
        ("x = 1\n    while True: x += 1", "line 6, step 1 .* no answer in 1 s"),
    ],
)
@pytest.mark.parametrize("in_a_child", [True, False])
def test_a_mistake_is_told_with_its_file_line_and_step(tmp_path, body, message, in_a_child):
    path = write_rule(tmp_path, "mine", body)
    RuleFiles([path]).refresh() if in_a_child else exec(compile(path.read_text(), path, "exec"), {})
    with pytest.raises(InputError, match=rf"^mine\.py, .*{message}"):
        netbuild.solve(PATH, "mine", time_limit=1 if "no answer" in message else 60)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("return 9**9**9**9", "line 5, step 1 .* no answer in 1 s"),  # it never lets go of the GIL
        ("import os; os._exit(7)", "step 1 .* exit code 7"),
        ("return input()", "line 5, step 1 .* EOFError"),
    ],
)
def test_a_file_can_do_its_worst_and_the_next_rule_still_runs(tmp_path, body, message, capsys):
    write_rule(tmp_path, "bad", body)
    write_rule(tmp_path, "good", f"print('thinking')\n    {BY_DEGREE}")
    RuleFiles([tmp_path]).refresh()
    with pytest.raises(InputError, match=message):
        netbuild.solve(PATH, "bad", time_limit=1 if "no answer" in message else 60)
    assert netbuild.solve(PATH, "good").ties == [1, 5]
    assert capsys.readouterr() == ("", "thinking\nthinking\n")


def test_an_endless_rule_holds_up_no_other_and_a_cancel_ends_its_process(tmp_path):
    marker = tmp_path / "pid"
    write_rule(tmp_path, "endless", f"import os; print(os.getpid(), file=open({str(marker)!r}, 'w'))\n    while 1: 0")
    write_rule(tmp_path, "good", BY_DEGREE)
    RuleFiles([tmp_path]).refresh()
    stop = threading.Event()

    def listen(_):
        if stop.is_set():
            raise Cancelled

    def run_endlessly():
        with watching(listen), pytest.raises(Cancelled):
            netbuild.solve(PATH, "endless", time_limit=120)

    (thread := threading.Thread(target=run_endlessly)).start()
    while thread.is_alive() and not (marker.exists() and marker.read_text()):
        time.sleep(0.02)
    child = psutil.Process(int(marker.read_text()))
    assert netbuild.solve(PATH, "good").ties == [1, 5] and thread.is_alive()
    stop.set()
    thread.join()
    child.wait(30)


def test_a_child_that_is_killed_or_cannot_start_is_no_fault_of_the_rule(tmp_path, monkeypatch):
    path = write_rule(tmp_path, "mine", "import os; os.kill(os.getpid(), 15)")
    RuleFiles([path]).refresh()
    with pytest.raises(InputError, match=r"was killed \(SIGTERM\)|exit code 15"):
        netbuild.solve(PATH, "mine")
    monkeypatch.setattr(processes, "_POOL", processes._Pool())
    monkeypatch.setattr("sys.executable", str(tmp_path / "no-python"))
    assert "could not start Python" in RuleFiles([path]).refresh().problems[0]


def test_one_broken_file_leaves_the_others_working(tmp_path):
    first = write_rule(tmp_path, "ada", BY_DEGREE)
    (tmp_path / "copy.py").write_text(first.read_text())
    write_rule(tmp_path, "max", BY_DEGREE)
    write_rule(tmp_path, "syntax", "return (")
    write_rule(tmp_path, "goal", BY_DEGREE, goal="center")
    (tmp_path / "bare.py").write_text("import netbuild\n@netbuild.algorithm\ndef rule(state): ...")
    (tmp_path / "empty.py").write_text("")
    (tmp_path / "imports.py").write_text("\nimport no_such_module")
    write_rule(tmp_path, "trying", f"{BY_DEGREE}\nnetbuild.solve(netbuild.read('karate'), 'trying')")
    shelf = RuleFiles([tmp_path, tmp_path / "gone.py"]).refresh()
    assert [rule.key for rule in shelf.rules] == ["ada"] and netbuild.solve(PATH, "ada").ties == [1, 5]
    assert netbuild.ALGORITHMS["max"].title == "Max"
    assert [problem[: len(start)] for problem, start in zip(shelf.problems, TOLD, strict=True)] == TOLD


TOLD = [
    "gone.py cannot be read",
    "bare.py, line 2: A rule needs a key",
    "copy.py, line 3: The key “ada” is taken by ada.py, line 3",
    "empty.py: It defines no rule",
    "goal.py, line 3: A rule's goal is",
    "imports.py, line 2: ModuleNotFoundError",
    "max.py, line 3: The key “max” is taken by a built-in",
    "syntax.py, line 5: SyntaxError",
    "trying.py, line 6: It runs its own rule as it loads",
]


def test_a_file_that_never_ends_is_not_waited_for(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "DEFAULT_TIME_LIMIT", 1)
    (tmp_path / "loop.py").write_text("\nwhile True: pass")
    folder = RuleFiles([tmp_path])
    assert folder.refresh(patience=0).unread == ("loop.py",)
    while (shelf := folder.refresh()).unread:
        time.sleep(0.05)
    assert shelf.problems == ("loop.py, line 2: It gave no answer in 1 s, and was stopped.",)


def test_a_save_takes_effect_and_no_cache_or_run_mixes_versions(tmp_path):
    network, folder = netbuild.as_network(PATH), RuleFiles([tmp_path])

    def saved(body):
        write_rule(tmp_path, "mine", body)
        folder.refresh()
        return Run.of(network, "mine")

    before, after = saved("return min(state.uncovered)"), saved("return max(state.uncovered)")
    assert (after.result().ties, before.result().ties) == ([8, 4, 0], [0, 4, 8])
    with pytest.raises(InputError, match="line 5: SyntaxError"):
        saved("return (").result()
    (tmp_path / "mine.py").unlink()
    folder.refresh()
    assert "mine" not in netbuild.ALGORITHMS


def test_a_file_gives_the_same_ties_in_every_process_however_it_draws(tmp_path, monkeypatch):
    write_rule(tmp_path, "mine", "import random; return random.choice(list({*state.graph} - {*state.ties}))")
    RuleFiles([tmp_path]).refresh()
    network, found = netbuild.read("les-miserables"), []
    for _ in range(2):
        monkeypatch.setattr(processes, "_POOL", processes._Pool())
        found.append(netbuild.solve(network, "mine", time_limit=1e30).ties)
    assert found[0] == found[1]


def test_a_notebook_may_define_its_rule_again_but_not_a_built_in():
    for choose, ties in ((min, [0, 4, 8]), (max, [8, 4, 0])):
        netbuild.algorithm("mine", title="Max")(lambda state, choose=choose: choose(state.uncovered))
        assert netbuild.solve(PATH, "mine").ties == ties
    assert netbuild.ALGORITHMS["mine"].title == "Max (mine)"
    for key, cause in (("s-max", "is taken"), ("a,b", "letters, digits and hyphens")):
        with pytest.raises(InputError, match=cause):
            netbuild.algorithm(key)


def test_a_rules_title_stays_text_in_the_charts():
    netbuild.algorithm("mine", title="<b>$x$</b>")(lambda state: min(state.uncovered))
    result = netbuild.solve(PATH, "mine")
    line = charts.progress_chart([result], [charts.progress_curve(result)]).figure.data[0]
    dots = charts.agreement_chart([result]).figure.data[0]
    bars = charts.spread_chart({result.algorithm: [3]}).figure.data[0]
    assert line.name == dots.y[0] == bars.name == "&lt;b&gt;&#36;x&#36;&lt;/b&gt;"


def test_the_command_solves_with_the_example_and_tells_of_a_broken_file(tmp_path, capsys):
    broken, example = write_rule(tmp_path, "broken", "return ("), APP_ROOT / "examples" / "my_rule.py"
    solve = ["solve", "florentine", "--json", "--algorithm", "my-rule", "--algorithms", str(broken)]
    assert main(solve) == 2 and "broken.py, line 5" in capsys.readouterr().err
    assert main([*solve, "--algorithms", str(example)]) == 0
    said = capsys.readouterr()
    assert json.loads(said.out)["ties"] == ["Medici", "Guadagni"] and "broken.py, line 5" in said.err
