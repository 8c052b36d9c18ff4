import importlib
import json
import os
import subprocess
import sys
import threading

import pytest
from numba.core.dispatcher import Dispatcher

from netbuild import warmup
from netbuild.kernels import compiling
from netbuild.progress import Cancelled, watching


def kernels_never_reached():
    """One that only other kernels call is compiled into them."""
    warmup.compile_kernels()
    paths = [path.relative_to(compiling.PACKAGE.parent) for path in compiling.kernel_files()]
    modules = [importlib.import_module(".".join(path.with_suffix("").parts)) for path in paths]
    kernels = {each for module in modules for each in vars(module).values() if isinstance(each, Dispatcher)}
    reached = [each for each in kernels if each.signatures]
    assert len(reached) > 10
    for each in reached:
        named = [each.py_func.__globals__.get(name) for name in each.py_func.__code__.co_names]
        reached += [callee for callee in named if isinstance(callee, Dispatcher) and callee not in reached]
    return sorted(f"{each.__module__}.{each.__name__}" for each in kernels.difference(reached))


@pytest.mark.slow
def test_the_warm_up_reaches_every_kernel():
    """In a process of its own, where no other test has used them."""
    code = f"from {__name__} import *; print(json.dumps(kernels_never_reached()))"
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=compiling.PACKAGE.parent)
    assert json.loads(printed) == [], "call these from netbuild/warmup.py"


def test_compiling_behind_happens_once_and_again_after_a_change(tmp_path, monkeypatch):
    """With a stand-in package, whose warm-up ends when it is told to."""
    package = tmp_path / "netbuild"
    package.mkdir()
    (package / "__init__.py").touch()
    (package / "loops.py").write_text("@kernel\n")
    (package / "warmup.py").write_text("import os, time\nwhile not os.path.exists('go'): time.sleep(0.01)")
    monkeypatch.setattr(compiling, "PACKAGE", package)
    monkeypatch.setattr(compiling, "_stamp", lambda: tmp_path / "stamp")

    def start_server():
        monkeypatch.setattr(compiling, "_BEHIND", compiling._Behind())
        return compiling.compile_behind()

    def cancel(_):
        raise Cancelled

    assert start_server()
    with pytest.raises(Cancelled), watching(cancel):
        compiling.wait_for_kernels()
    threading.Timer(0.2, (tmp_path / "go").touch).start()
    compiling.wait_for_kernels()
    assert (tmp_path / "go").exists() and not compiling.compile_behind()
    compiling.note_all_compiled()
    assert not start_server()
    os.utime(package / "loops.py", (1, 1))
    assert start_server()
    compiling.wait_for_kernels()
