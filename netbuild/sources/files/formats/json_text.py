"""JSON within the limits, and its values as ids and attributes."""

import json
import math
import re
from collections.abc import Hashable
from typing import Any

import numpy as np

from netbuild import limits
from netbuild.errors import InputError
from netbuild.progress import checkpoint
from netbuild.sources.files.labels import parse_label, quoted

_BLOCK_BYTES = 2**22
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")


class _Decimal(str):
    """A number with a fraction, as it was written: the ids 1.1 and 1.10 are two nodes."""


def load(text: bytes) -> Any:
    _check_structure(text)
    try:
        return json.loads(text, parse_float=_Decimal, parse_constant=_Decimal)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and text.lstrip().startswith(b"{") and b"}\n" in text:
            return load(b"[" + re.sub(rb"\}[ \t]*+\n\s*+\{", b"},\n{", text) + b"]")  # one record a line
        cut = error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated")
        cause = "cut short" if cut else f"damaged ({error.msg.removesuffix(' at').lower()})"
        raise InputError(f"Line {error.lineno}, column {error.colno}: the JSON is {cause}.") from None
    except ValueError:
        raise InputError("The JSON holds a number with thousands of digits.") from None


def _check_structure(text: bytes) -> None:
    """Measure the depth and the number of values before any of them is built."""
    if b"\\" in text:
        text = text.replace(b"\\\\", b"").replace(b'\\"', b"")
    others = bytes(set(range(256)) - set(b'"[]{},'))
    depth = quotes = containers = commas = 0
    most = limits.MAX_NODES + limits.MAX_EDGES
    for start in range(0, len(text), _BLOCK_BYTES):
        checkpoint()
        signs = np.frombuffer(b" " + text[start : start + _BLOCK_BYTES].translate(None, others), np.uint8)
        quotes_so_far = quotes + np.cumsum(signs == ord('"'), dtype=np.int32)
        quotes = int(quotes_so_far[-1]) % 2
        signs = np.append(signs[quotes_so_far % 2 == 0], 0)
        opens, closes = np.isin(signs, list(b"[{")), np.isin(signs, list(b"]}"))
        depths = depth + np.cumsum(opens.astype(np.int8) - closes, dtype=np.int32)
        depth = int(depths[-1])
        containers += int(opens.sum())
        commas += int((signs == ord(",")).sum())
        if depths.max() > limits.MAX_NESTING:
            raise InputError(f"The JSON is nested deeper than the limit of {limits.MAX_NESTING}.")
        if containers > most + limits.MAX_NESTING or commas > 3 * most:
            raise InputError(
                f"The JSON holds more values than fit the limits of {limits.MAX_NODES:,} nodes and "
                f"{limits.MAX_EDGES:,} edges."
            )


def node_id(value: Any, where: str) -> str:
    if type(value) is int:
        return str(value)
    if isinstance(value, dict):  # D3 replaces the ends of a link by the nodes themselves
        value = value.get("id", value.get("name"))
    if isinstance(value, list):
        value = exact(value)
    if value is None or isinstance(value, dict) or not str(value).strip():
        raise InputError(f"{where} of the JSON lacks a node id.")
    return str(parse_label(_LONE_SURROGATE.sub("\ufffd", str(value))))


def exact(value: Any) -> Hashable:
    if isinstance(value, list):
        return tuple(map(exact, value))
    if not isinstance(value, str | int):
        raise InputError(f"The JSON has {quoted(json.dumps(value))} where a node id belongs.")
    return _LONE_SURROGATE.sub("\ufffd", str(value)) if isinstance(value, str) else value


def plain(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(plain, value))
    if isinstance(value, dict):
        return {plain(key): plain(part) for key, part in value.items()}
    if isinstance(value, _Decimal):
        return float(value) if math.isfinite(float(value)) else None
    return _LONE_SURROGATE.sub("\ufffd", value) if isinstance(value, str) else value
