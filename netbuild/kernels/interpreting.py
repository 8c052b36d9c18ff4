"""Running a kernel as plain Python, with the results that it has when compiled.

Compiled code widens every integer that it loads to 64 bits, and cuts it down when it stores it. NumPy's scalars stay
narrow and wrap around, so here a kernel gets arrays that hand out Python's own numbers.
"""

from collections.abc import Callable, Iterator
from functools import cache
from numbers import Number
from types import FunctionType
from typing import Any

import numpy as np


class _Widening(np.ndarray):
    def __getitem__(self, place: Any) -> Any:
        if type(place) is int and self.ndim == 1:
            return self.item(place)
        value = np.ndarray.__getitem__(self, place)
        return value.item() if isinstance(value, np.generic) else value

    def __setitem__(self, place: Any, value: Any) -> None:
        try:
            np.ndarray.__setitem__(self, place, value)
        except OverflowError:
            np.ndarray.__setitem__(self, place, np.int64(value).astype(self.dtype))

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))


def _viewed(value: Any, kind: type = _Widening) -> Any:
    if isinstance(value, tuple):
        parts = [_viewed(part, kind) for part in value]
        return type(value)(*parts) if hasattr(value, "_fields") else tuple(parts)
    if isinstance(value, np.ndarray):
        return value.view(kind) if value.itemsize < 8 else value
    return value.item() if isinstance(value, np.generic) else value


class _NumPy:
    def __getattr__(self, name: str) -> Any:
        found = getattr(np, name)
        if name in ("empty", "full", "ones", "zeros"):
            return lambda *arguments: _viewed(found(*arguments))
        return found


@cache
def _rebuilt(function: FunctionType) -> Callable[..., Any] | None:
    """With the same done to all that it calls. None if it uses what only compiled code has, such as `lanes`."""
    scope = {}
    for name in function.__globals__.keys() & function.__code__.co_names:
        value = function.__globals__[name]
        value = getattr(value, "function", value)  # of another kernel
        scope[name] = _NumPy() if value is np else _rebuilt(value) if isinstance(value, FunctionType) else value
        if not isinstance(scope[name], _NumPy | FunctionType | type | Number):
            return None
    return FunctionType(function.__code__, scope)


@cache
def code_size(function: FunctionType) -> int:
    """In bytes, with all that it calls. 0 if it cannot be interpreted."""
    found, waiting = set(), [_rebuilt(function)]
    while waiting:
        if isinstance(part := waiting.pop(), FunctionType) and part not in found:
            found.add(part)
            waiting += part.__globals__.values()
    return sum(len(part.__code__.co_code) for part in found)


def entry_count(value: Any) -> int:
    return sum(map(entry_count, value)) if isinstance(value, tuple) else getattr(value, "size", 0)


def interpret(function: FunctionType, arguments: tuple[Any, ...]) -> Any:
    plain = _rebuilt(function)
    assert plain
    with np.errstate(all="ignore"):
        return _viewed(plain(*_viewed(arguments)), np.ndarray)
