"""The Trivial Graph Format, which yEd writes: a line for each node, a line with #, and a line for each edge."""

import re

from netbuild.errors import InputError
from netbuild.sources.files.labels import quoted
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.unpacking.text import numbered_lines
from netbuild.sources.files.values import number as to_number

_DIVIDER = re.compile(rb"\n[ \t]*#[ \t]*\n")
_SAMPLE_BYTES = 2**14


def looks_like_tgf(text: bytes) -> bool:
    """An edge list may have a bare # too, but the rows above it repeat their first names, or name other rows."""
    if b"#" not in text:
        return False
    above = [line.split(None, 1) for line in _DIVIDER.split(text[:_SAMPLE_BYTES])[0].splitlines() if line.strip()]
    ids, labels = {words[0] for words in above}, {words[1].strip() for words in above if words[1:]}
    if len(ids) < len(above) - 1 or 2 * len(labels & ids) > len(labels) or not (divider := _DIVIDER.search(text)):
        return False
    ids = set(re.findall(rb"(?m)^[ \t]*([^\s#%]\S*)", text[: divider.start()]))
    below = text[divider.end() : divider.end() + _SAMPLE_BYTES]
    rows = [line.split() for line in below.splitlines()[: -1 if len(below) == _SAMPLE_BYTES else None] if line.strip()]
    return 2 * sum(len(words) > 1 and ids.issuperset(words[:2]) for words in rows) > len(rows)


def read_tgf(text: bytes) -> RawGraph:
    graph = RawGraph("Trivial Graph Format")
    among_edges = False
    for number, line in numbered_lines(text):
        words = line.strip().split(None, 2 if among_edges else 1)
        if not words or words[0].startswith("#"):
            among_edges |= bool(words and graph.places)
        elif not among_edges:
            graph.names[graph.declare(words[0], f"Line {number}")] = "".join(words[1:])
        elif len(words) < 2:
            raise InputError(f"Line {number} has only {quoted(words[0])}; an edge needs two nodes.")
        else:
            label = "".join(words[2:])
            weight = to_number(label)
            graph.add_edge(graph.place(words[0]), graph.place(words[1]), weight, label if weight is None else None)
    if not among_edges:
        raise InputError("The TGF file has no line with # between its nodes and its edges; it may be cut short.")
    graph.note_undeclared()
    return graph
