"""Where compiled kernels are kept, and under what names.

Numba checks a cached kernel against its own file alone, but builds in helpers and constants from others. So a
kernel's name in the cache holds a digest of all the files that it can draw on.
"""

import hashlib
import os
import re
import stat
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite.binding import get_host_cpu_name

from netbuild.paths import PACKAGE

_IMPORT = re.compile(r"^from (netbuild[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def kernel_files() -> list[Path]:
    return [path for path in sorted(PACKAGE.rglob("*.py")) if re.search(rb"(?m)^@kernel", path.read_bytes())]


def digest(*files: Path) -> str:
    """Of these files, all that they import from netbuild, and the compiler."""
    found, waiting = {}, list(files)
    while waiting:
        if (path := waiting.pop()) not in found:
            found[path], imported = _source(path)
            waiting += imported
    compiler = numba.__version__, get_host_cpu_name(), sys.implementation.cache_tag
    return hashlib.sha256(repr((compiler, sorted(found.values()))).encode()).hexdigest()[:12]


@cache
def _source(path: Path) -> tuple[str, list[Path]]:
    text = path.read_text(encoding="utf-8")
    return hashlib.sha256(text.encode()).hexdigest(), [file for file in _may_import(text) if file.is_file()]


def _may_import(text: str) -> Iterator[Path]:
    for module, names in _IMPORT.findall(text):
        place = PACKAGE.parent.joinpath(*module.split("."))
        if place.is_dir():
            yield from (place / f"{name}.py" for name in ["__init__", *re.findall(r"\w+", names)])
        else:
            yield place.with_suffix(".py")


def cached(function: Callable[..., Any], **options: Any) -> Any:
    """Numba's dispatcher, cached beside the source, else in the home folder, else in the temporary one, else not."""
    with suppress(RuntimeError):  # Numba's word for having nowhere to write
        return numba.njit(cache=True, **options)(function)
    with suppress(RuntimeError, OSError):
        # Numba reads the variable again before it compiles, and worker processes inherit it.
        os.environ["NUMBA_CACHE_DIR"] = numba.config.CACHE_DIR = str(_private_folder())
        return numba.njit(cache=True, **options)(function)
    return numba.njit(**options)(function)


def entries(dispatcher: Any, name: str) -> list[Path]:
    """The files of compiled code for the functions of that name, or pattern, in the dispatcher's module."""
    folder, module = dispatcher.stats.cache_path, Path(dispatcher.py_func.__code__.co_filename).stem
    python = "".join(map(str, sys.version_info[:2]))
    return list(Path(folder).glob(f"{module}.{name}-*.py{python}*.nb?")) if folder else []


def _private_folder() -> Path:
    """The cache is code, so nobody else may be able to write to it. On Windows each user has a temporary folder."""
    user = os.getuid() if hasattr(os, "getuid") else None
    folder = Path(tempfile.gettempdir(), f"netbuild-kernels-{user or 0}")
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if user is not None and (found.st_uid, found.st_mode) != (user, stat.S_IFDIR | 0o700):
        raise PermissionError(f"{folder} is not private")
    return folder


def _stamp() -> Path | None:
    """The file that says for what all kernels were last compiled. It lies in their cache, if there is one."""
    folder = cached(_stamp).stats.cache_path
    return Path(folder, f"kernels.{sys.implementation.cache_tag}.stamp") if folder else None


def needs_filling() -> bool:
    stamp = _stamp()
    return stamp is not None and not (stamp.exists() and stamp.read_text() == digest(*kernel_files()))


def note_filled() -> None:
    if stamp := _stamp():
        stamp.write_text(digest(*kernel_files()))
