"""Choose the network, and its node table, among an archive's files or a workbook's sheets."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Literal

from netbuild.errors import InputError
from netbuild.sources.files.labels import quoted
from netbuild.sources.files.options import UnclearMember
from netbuild.wording import listing

Kind = Literal["wanted", "nodes", "other"]

_MOST_INSPECTED = 12
_HIDDEN = re.compile(r"(?:^|/)(?:__MACOSX/|\.[^./]|~\$|Thumbs\.db$|desktop\.ini$)")
_PAPERWORK = re.compile(
    r"(?:^|/)(?:read_?me|licen[cs]e|copying|citation|changelog)\b[^/]*$|(?:^|/)(?:meta|ent|rel)\.(?!csv$)[^/]*$"
    r"|\.(?:md|pdf|html?|docx?|png|jpe?g|svg|bib|py|r|ipynb)$",
    re.IGNORECASE,
)

# As Gephi, NodeXL, Kumu and Netzschleuder call their two tables.
_EDGES = re.compile(r"(?:.*/)?(?:edges|edge.?list|connections|links|ties)(?:\.\w+)*", re.IGNORECASE)
_NODES = re.compile(
    r"(?:.*[/_-])?(?:nodes|node.?list|vertices|elements|people|roster|attributes)(?:\.\w+)*", re.IGNORECASE
)


def is_named_for_nodes(name: str) -> bool:
    return _NODES.fullmatch(name) is not None


def candidates(names: Iterable[str]) -> tuple[str, ...]:
    visible = [name for name in names if not _HIDDEN.search(name)]
    return tuple([name for name in visible if not _PAPERWORK.search(name)] or visible)


def choose(
    names: Sequence[str], wanted: str | None, kind_of: Callable[[str], Kind], noun: str
) -> tuple[str, str | None]:
    """The network's member, and the node table's if exactly one comes with it."""
    if not names:
        raise InputError("The archive is empty.")
    edges, nodes = ([name for name in names if pattern.fullmatch(name)] for pattern in (_EDGES, _NODES))
    kinds: dict[str, Kind] = {}
    if len(edges) == len(nodes) == 1:
        kinds = {name: kind_of(name) if name in edges + nodes else "other" for name in names}
    if "wanted" not in kinds.values():
        kinds = {name: kind_of(name) for name in names} if 1 < len(names) <= _MOST_INSPECTED else {}
    networks = [name for name in names if kinds.get(name, "wanted") == "wanted"]
    node_tables = [name for name in names if kinds.get(name) == "nodes"]
    if wanted is not None:
        chosen = _named(names, wanted, noun)
    elif len(networks) == 1:
        chosen = networks[0]
    else:
        raise UnclearMember(f"Which {noun} holds the network? {_choices(names)}", tuple(names))
    # With several networks, there is no telling which one a node table belongs to.
    belongs = len(node_tables) == 1 and networks == [chosen]
    return chosen, node_tables[0] if belongs else None


def _named(names: Sequence[str], wanted: str, noun: str) -> str:
    if wanted in names:
        return wanted
    close = [name for name in names if wanted.casefold() in (name.casefold(), name.casefold().split("/")[-1])]
    if len(close) != 1:
        raise UnclearMember(f"There is no {noun} {quoted(wanted)}. {_choices(names)}", tuple(names))
    return close[0]


def _choices(names: Sequence[str]) -> str:
    return f"There {'are' if len(names) > 1 else 'is only'} {listing([quoted(name) for name in names])}."
