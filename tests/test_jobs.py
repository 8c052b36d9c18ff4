import threading
import time
from unittest.mock import Mock

import pytest

from netbuild import InputError
from netbuild.progress import checkpoint
from netbuild.sources.recipes import Recipe
from netbuild.ui.state.network_requests import Request
from netbuild.ui.state.workspace import Workspace, settle
from netbuild.ui.work import waiting
from netbuild.ui.work.job_board import JobBoard


@pytest.fixture
def board():
    return JobBoard(len, most_jobs=5, most_bytes=100)


def until_released(gate):
    while not gate.is_set():
        checkpoint()
        time.sleep(0.001)
    return "done"


def test_work_is_done_once_for_everyone(board):
    calls = []
    for owner in "abc":
        job = board.watch(owner, "slot", "key", lambda: calls.append(1) or "value")
        assert job.ended.wait(30) and job.value == "value"
        board.release(owner)
    assert calls == [1]


def test_a_job_and_its_parts_stop_when_the_last_watcher_leaves(board):
    gate = threading.Event()
    part = board.watch("c", "slot", "part", lambda: until_released(gate))
    job = board.watch("a", "page/run", "whole", lambda: board.compute("part", lambda: until_released(gate)))
    board.watch("b", "slot", "whole", lambda: "unused")
    board.release("a", "page")
    assert not job.cancelled
    board.release("c")
    board.watch("b", "slot", "something else", lambda: "")
    assert job.ended.wait(30) and part.ended.wait(30)
    assert (part.succeeded, "part" in board, "whole" in board) == (False, False, False)


@pytest.mark.parametrize(("size", "kept"), [(1, 5), (40, 2)])
def test_the_cache_is_bounded_in_jobs_and_bytes(board, size, kept):
    for key in range(50):
        board.compute(key, lambda: "x" * size)
    assert [key for key in range(50) if key in board] == list(range(50 - kept, 50))


def test_a_failure_is_told_plainly_and_not_kept(board):
    with pytest.raises(InputError, match="ZeroDivisionError"):
        board.compute("key", lambda: 1 / 0)
    assert board.compute("key", lambda: "better") == "better"


@pytest.mark.parametrize("kind", [type("PanicException", (BaseException,), {}), SystemExit])
def test_a_job_that_dies_of_no_ordinary_exception_still_ends_with_a_message(board, kind):
    job = board.watch("a", "slot", "key", Mock(side_effect=kind))
    assert job.ended.wait(5) and kind.__name__ in str(job.error)


def test_a_job_that_gets_no_thread_ends_with_a_message(board, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(InputError, match="could not start"):
        patch.setattr(threading.Thread, "start", Mock(side_effect=RuntimeError("can't start new thread")))
        board.compute("key", lambda: "value")
    assert board.compute("key", lambda: "better") == "better"


@pytest.mark.parametrize("finish", [Mock(), Mock(side_effect=InputError("The work was cancelled."))])
def test_a_network_chosen_while_another_loads_is_the_one_that_counts(finish, monkeypatch):
    monkeypatch.setattr(waiting, "PATIENCE", 30)
    space = Workspace()

    def overtaken():
        space.open(Recipe.of("karate"))
        return finish()

    space.request(Request(object(), overtaken, "Opening"))
    settle(space)
    settle(space)
    assert (space.recipe.key, space.current.network.node_count, space.failure) == ("karate", 34, None)
