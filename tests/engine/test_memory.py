"""Python counts objects, not bytes, to decide when to collect. So arrays in a cycle of references pile up."""

import gc

import pytest

import netbuild
from netbuild.algorithms.catalog import BUILT_IN
from netbuild.merging.merger import METHODS
from netbuild.search.goals import GOALS


def left_in_cycles(work):
    """The classes of netbuild's objects that only the collector can free after `work`."""
    work()  # imports and compiling leave cycles of their own
    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        work()
        gc.collect()
        return {type(each).__name__ for each in gc.garbage if str(type(each).__module__).startswith("netbuild")}
    finally:
        gc.set_debug(0)
        gc.garbage.clear()


def grid():
    return netbuild.generate("grid", rows=5, columns=7)


def test_a_cycle_is_noticed():
    def tie_a_knot():
        knot = [grid()]
        knot.append(knot)

    assert "Network" in left_in_cycles(tie_a_knot)


@pytest.mark.parametrize("key", BUILT_IN)
def test_an_algorithm_frees_its_memory_at_once(key):
    assert not left_in_cycles(lambda: netbuild.solve(grid(), key).verdict.as_dict())


@pytest.mark.parametrize("goal", GOALS)
def test_advice_frees_its_memory_at_once(goal):
    assert not left_in_cycles(lambda: netbuild.advise(grid(), goal, hops=3, budget=3).as_dict())


@pytest.mark.parametrize("key", METHODS)
def test_a_merger_frees_its_memory_at_once(key):
    assert not left_in_cycles(lambda: netbuild.merge(grid(), grid(), algorithm=key))


def test_a_file_frees_its_memory_at_once(tmp_path):
    (path := tmp_path / "ties.csv").write_text("from,to,minutes\nIla,Oren,3\nOren,Pax,1\nRuna,Sef,2\n")
    assert not left_in_cycles(lambda: netbuild.read(path).piece().diameter)
