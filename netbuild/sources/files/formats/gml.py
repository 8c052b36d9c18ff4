"""GML. Unlike NetworkX's reader, this one takes nodes without labels, and repeated edges."""

import html
import re

from netbuild import limits
from netbuild.errors import InputError
from netbuild.progress import report
from netbuild.sources.files.labels import parse_label, quoted
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.unpacking.text import line_at
from netbuild.sources.files.values import number

_TOKEN = re.compile(rb'"[^"]*"?|[\[\]]|#[^\n]*|[^\s\[\]"]+')
_KEY = re.compile(rb"[A-Za-z_\x80-\xff][^\s\"]*")
_ENTITY = re.compile(r"&#?\w{1,10};")
_OWN_KEYS = frozenset({b"id", b"label", b"name", b"source", b"target"})


def read_gml(text: bytes) -> RawGraph:
    graph = RawGraph("GML")
    path: list[bytes] = []
    fields: dict[bytes, bytes] = {}
    key = None
    directed = has_graph = False

    def error(offset: int, cause: str) -> InputError:
        return InputError(f"Line {line_at(text, offset)}: {cause}")

    for seen, match in enumerate(_TOKEN.finditer(text), 1):
        token = match[0]
        if not seen & 0x3FFFF:
            report("Reading the file", match.start() / len(text))
        if token[0] == ord("#"):
            continue
        if key is None and token == b"]" and path:
            if len(path) == 2 and path[0] == b"graph":
                try:
                    _add(graph, path[1], fields)
                except InputError as fault:
                    raise error(match.start(), str(fault).removeprefix(": ")) from None
            path.pop()
        elif key is None:
            if token not in _OWN_KEYS and not _KEY.fullmatch(token):
                raise error(match.start(), f"expected a GML key, not {quoted(token.decode())}.")
            key = token.lower() if token.lower() in _OWN_KEYS or len(path) != 2 else token
        elif token == b"[":
            path.append(key)
            key = None
            if len(path) > limits.MAX_NESTING:
                raise error(match.start(), f"the GML is nested deeper than the limit of {limits.MAX_NESTING}.")
            if len(path) == 2:
                fields = {}
            elif path == [b"graph"]:
                if has_graph:
                    raise error(match.start(), "a second graph starts; save each in a file of its own.")
                has_graph = True
        elif token == b"]":
            raise error(match.start(), f"{quoted(key.decode())} has no value.")
        else:
            if len(path) == 2 or (path[1:] == [b"node", b"graphics"] and key in (b"x", b"y")):
                fields[key] = token
            elif key == b"directed" and len(path) == 1:
                directed = token == b"1"
            key = None
    if path or key:
        raise error(len(text) - 1, "the GML is cut short: a bracket or quotation mark is never closed.")
    graph.directed = directed
    graph.note_undeclared()
    return graph


def _add(graph: RawGraph, kind: bytes, fields: dict[bytes, bytes]) -> None:
    def required(key: bytes) -> str:
        if not (value := _value(fields.get(key, b""))):
            raise InputError(f"the {kind.decode()} has no {key.decode()}.")
        return value

    def details(*but: bytes) -> dict[str, object]:
        return {key.decode(): _typed(token) for key, token in fields.items() if key not in but}

    if kind == b"node":
        node = graph.declare(required(b"id"), where="")
        graph.names[node] = _value(fields.get(b"label") or fields.get(b"name", b""))
        graph.add_described((node,), details(b"id"))
    elif kind == b"edge":
        ends = graph.place(required(b"source")), graph.place(required(b"target"))
        graph.add_described(ends, details(b"source", b"target"))


def _typed(token: bytes) -> object:
    text = _value(token)
    if token.startswith(b'"'):
        return text or None
    return parse_label(text) if text.lstrip("-").isdigit() else number(text)


def _value(token: bytes) -> str:
    text = token.strip(b'"').decode().strip()
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text) if "&" in text else text
