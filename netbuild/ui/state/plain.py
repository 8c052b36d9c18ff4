"""Values as JSON data, and back by their type hints: a new field needs no code here, and nothing unexpected gets in."""

import math
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints


class MissingFile(Exception):
    """The data names a file that did not come with it."""


def to_plain(value: Any, name_of: Callable[[bytes], str]) -> Any:
    """Bytes are left out, and named. So is a dataclass's field that does not count in comparing it.

    >>> to_plain({"a": (1, b"text")}, lambda data: "its name")
    {'a': [1, {'file': 'its name'}]}
    """
    if isinstance(value, bytes):
        return {"file": name_of(value)}
    if is_dataclass(value):
        parts = {field.name: getattr(value, field.name) for field in fields(value) if field.compare}
        return {type(value).__name__: to_plain(parts, name_of)}
    if isinstance(value, Mapping):
        return {key: to_plain(part, name_of) for key, part in value.items()}
    if isinstance(value, tuple | list):
        return [to_plain(part, name_of) for part in value]
    return value.value if isinstance(value, Enum) else value


def from_plain(hint: Any, data: Any, files: Mapping[str, bytes]) -> Any:
    """Raises ValueError unless the data has the type.

    >>> from_plain(tuple[int | None, ...], [1, None], {})
    (1, None)
    """
    kind, parts = get_origin(hint) or hint, get_args(hint)
    if kind in (Union, UnionType):
        for part in parts:
            try:
                return from_plain(part, data, files)
            except ValueError:
                continue
    elif kind is Any or _is_scalar(kind, parts, data):
        return data
    elif isinstance(kind, type) and issubclass(kind, Enum):
        return kind(data)
    elif isinstance(data, list) and (hints := _item_hints(kind, parts, len(data))) is not None:
        items = [from_plain(part, item, files) for part, item in zip(hints, data, strict=True)]
        return kind(items) if kind in (list, tuple) else kind(*items)
    elif isinstance(data, dict) and kind is dict:
        return {key: from_plain(parts[1], item, files) for key, item in data.items()}
    elif isinstance(data, dict) and kind is bytes and isinstance(data.get("file"), str):
        if data["file"] not in files:
            raise MissingFile
        return files[data["file"]]
    elif isinstance(data, dict) and is_dataclass(kind) and isinstance(kind, type):
        return _instance(kind, data.get(kind.__name__), files)
    raise ValueError(f"not a {hint}")


def _is_scalar(kind: Any, parts: tuple[Any, ...], data: Any) -> bool:
    if kind is Literal:
        return data in parts
    if kind is float:
        return type(data) is int or (type(data) is float and math.isfinite(data))
    return kind in (NoneType, bool, int, str) and isinstance(data, kind)


def _item_hints(kind: Any, parts: tuple[Any, ...], length: int) -> list[Any] | None:
    if kind is list or (kind is tuple and parts[-1] is ...):
        return [parts[0]] * length
    if isinstance(kind, type) and issubclass(kind, tuple):
        return list(parts or get_type_hints(kind).values())
    return None


def _instance(kind: type, given: Any, files: Mapping[str, bytes]) -> Any:
    """A field that is not given keeps its default, and one that the class no longer has is passed over."""
    if not isinstance(given, dict):
        raise ValueError(f"not a {kind.__name__}")
    hints, names = get_type_hints(kind), [field.name for field in fields(kind) if field.compare]
    try:
        return kind(**{name: from_plain(hints[name], given[name], files) for name in names if name in given})
    except TypeError as error:
        raise ValueError(f"not a whole {kind.__name__}") from error
