import copy
import importlib
import json
import os
import shutil
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest

import netbuild
from netbuild import warmup
from netbuild.kernels import cache, compiling, interpreting
from netbuild.kernels.compiling import Kernel
from netbuild.paths import PACKAGE


def all_kernels():
    paths = [path.relative_to(PACKAGE.parent) for path in cache.kernel_files()]
    modules = [importlib.import_module(".".join(path.with_suffix("").parts)) for path in paths]
    return {each for module in modules for each in vars(module).values() if isinstance(each, Kernel)}


def names_left_out(reached, kernels):
    """One that only other kernels call is compiled into them."""
    assert len(reached) > 10
    for each in reached:
        named = [each.function.__globals__.get(name) for name in each.function.__code__.co_names]
        reached += [callee for callee in named if isinstance(callee, Kernel) and callee not in reached]
    return sorted(each.function.__name__ for each in kernels.difference(reached))


def kernels_never_reached():
    warmup.compile_kernels()
    return names_left_out([each for each in all_kernels() if each.dispatcher.signatures], all_kernels())


def python(code, folder=PACKAGE.parent, **environment):
    environment = os.environ | {"PYTHONPATH": str(folder)} | environment
    return subprocess.check_output([sys.executable, "-c", code], cwd=folder, env=environment, text=True)


@pytest.mark.slow
def test_the_warm_up_reaches_every_kernel():
    """In a process of its own, where no other test has used them."""
    printed = python(f"from {__name__} import *; print(json.dumps(kernels_never_reached()))")
    assert json.loads(printed) == [], "call these from netbuild/warmup.py"


def assert_same(ours, theirs):
    if isinstance(theirs, tuple):
        for pair in zip(ours, theirs, strict=True):
            assert_same(*pair)
    elif isinstance(theirs, np.ndarray):
        assert (type(ours), ours.dtype, ours.shape) == (np.ndarray, theirs.dtype, theirs.shape)
        is_float = theirs.dtype == float
        assert np.allclose(ours, theirs, equal_nan=True) if is_float else np.array_equal(ours, theirs)
    else:
        assert ours == (pytest.approx(theirs) if isinstance(theirs, float) else theirs)


@pytest.mark.slow
def test_a_kernel_gives_the_same_interpreted_as_compiled(monkeypatch):
    calls, kernels = Counter(), {each for each in all_kernels() if interpreting.code_size(each.function)}
    compared = []

    def both_ways(self, *arguments):
        calls[self] += 1
        is_sampled = calls[self] < 12 or calls[self].bit_count() == 1  # then ever more seldom
        is_quick = calls[self] == 1 or interpreting.entry_count(arguments) < compiling.SMALL / 2
        if not (self in kernels and is_sampled and is_quick):
            return self.dispatcher(*arguments)
        twins = copy.deepcopy(arguments)
        value = self.dispatcher(*arguments)
        assert_same((interpreting.interpret(self.function, twins), *twins), (value, *arguments))
        compared.append(self)
        return value

    monkeypatch.setattr(Kernel, "__call__", both_ways)
    monkeypatch.setattr(Kernel, "may_interpret", True)  # to be put back
    monkeypatch.setattr(cache, "note_filled", lambda: None)
    monkeypatch.setenv("NETBUILD_THREADS", "1")
    club = netbuild.read("karate")
    for goal in ("center", "diameter", "reach"):
        netbuild.advise(club, goal, hops=2, member=16, avoid=[0], costs={33: 2.5}, time_limit=600).find_stand_ins(2)
    warmup.compile_kernels()
    assert names_left_out(list(set(compared)), kernels) == []


@pytest.mark.slow
def test_a_small_question_is_answered_with_nothing_compiled(tmp_path):
    code = """import netbuild
print(netbuild.advise(netbuild.read("les-miserables"), "center").optimal)
print(netbuild.merge(netbuild.read("karate"), netbuild.read("florentine"), delta=6).summary)"""
    assert python(code, NUMBA_CACHE_DIR=str(tmp_path)) == "True\n2 ties, proven fewest\n"
    assert not list(tmp_path.rglob("*.nbc"))


@pytest.mark.slow
def test_a_change_in_a_helper_or_constant_of_another_file_is_compiled_in(tmp_path):
    shutil.copytree(PACKAGE / "kernels", tmp_path / "netbuild/kernels", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(PACKAGE / "paths.py", package := tmp_path / "netbuild")
    (package / "__init__.py").touch()
    opening = "from netbuild.kernels.compiling import Kernel, kernel, kernel_part\nKernel.may_interpret = False\n"
    (package / "part.py").write_text(f"{opening}from netbuild.number import N\n@kernel_part\ndef helper(): return N")
    (package / "loop.py").write_text(f"{opening}from netbuild import part\n@kernel\ndef loop(): return part.helper()")
    for number in (1, 22):
        (package / "number.py").write_text(f"N = {number}")
        assert python("from netbuild.loop import loop; print(loop())", tmp_path, NUMBA_CACHE_DIR="") == f"{number}\n"
    assert len(list(package.rglob("loop.*.nbc"))) == 1


def test_compiling_behind_happens_once_and_again_after_a_change(tmp_path, monkeypatch):
    """With a stand-in package, whose warm-up ends when it is told to."""
    (package := tmp_path / "netbuild").mkdir()
    (package / "__init__.py").touch()
    (package / "loops.py").write_text("@kernel\n")
    (package / "warmup.py").write_text("import os, time\nwhile not os.path.exists('go'): time.sleep(0.01)")
    monkeypatch.setattr(compiling, "PACKAGE", package)
    monkeypatch.setattr(cache, "PACKAGE", package)
    monkeypatch.setattr(cache, "_stamp", lambda: tmp_path / "stamp")

    def start_server():
        cache._source.cache_clear()
        monkeypatch.setattr(compiling, "_BEHIND", compiling._Behind())
        return compiling.compile_behind()

    assert start_server() and compiling.compile_behind()
    (tmp_path / "go").touch()
    compiling._BEHIND.process.wait()
    assert not compiling.compile_behind()
    cache.note_filled()
    assert not start_server()
    (package / "loops.py").write_text("@kernel\n# changed\n")
    start_server()
    assert compiling._BEHIND.process.wait() == 0
