"""Files to take away: the saved network, the joined network for Gephi, and CSV."""

import csv
import html
import io
import json
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from netbuild.graph.details import WEIGHT, Edges, Row, unused_name
from netbuild.graph.draft import Draft
from netbuild.graph.network import Network
from netbuild.sources.files.formats.saved import SAVED_KEY, SAVED_VERSION

NEWCOMER = "newcomer"
ROLE_COLOURS = {
    NEWCOMER: (37, 99, 235),
    "broker": (20, 138, 76),
    "covered": (170, 178, 191),
    "uncovered": (214, 64, 58),
    "side A": (125, 184, 240),
    "side B": (240, 163, 94),
}
_ROLE_SIZES = {NEWCOMER: 30, "broker": 20}
_MEMBER_SIZE = 10
_WAYS = {True: "directed", False: "undirected"}
_OWN_KEYS = {"label": "string", "role": "string", **dict.fromkeys("rgb", "int"), "size": "float", "new": "boolean"}

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_XML_WHITESPACE = str.maketrans({"\t": "&#9;", "\n": "&#10;", "\r": "&#13;"})
_PLAIN_NUMBER = re.compile(r"-[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?")
_FORMULA_START = re.compile(r"[\t\r\n]|[\s\x00-\x1f]*[=+\-@＝＋－＠]")

Columns = dict[str, list[Any]]
Pairs = Sequence[tuple[int, int]]


def save_network(draft: Draft, situation: object = None) -> bytes:
    """Node-link JSON that netbuild opens again unchanged, and that NetworkX reads too.

    `situation` is anything that JSON can hold; reading the file gives it back as `Reading.situation`.
    """
    columns = draft.details.attributes
    keys = {name: unused_name(name, columns) if name == "id" else name for name in columns}
    ids = [_json_text(_json_label(label)) for label in draft.labels]
    ties, rejections = draft.listed, draft.details.rejections
    directed = ties.one_way is not None
    repeats = len(ties) > draft.graph.edge_count
    about = {SAVED_KEY: SAVED_VERSION, "attributes": keys} | ({} if situation is None else {"situation": situation})
    if (weight_name := draft.rows.weight_name) != WEIGHT:
        about["weight_name"] = weight_name
    # Among the edges, NetworkX would take the rejections for ties.
    rejected = f',"rejections":{_json_rows(rejections, ids, directed)}' if rejections else ""
    nodes = ",\n".join(
        f'{{"id":{node_id}{_json_fields(zip(keys.values(), values, strict=True))}}}'
        for node_id, *values in zip(ids, *columns.values(), strict=True)
    )
    head = (
        f'"graph":{_json_text(about)[:-1]}{rejected}}}{_json_fields([("directed", directed), ("multigraph", repeats)])}'
    )
    return f'{{{head},\n"nodes":[\n{nodes}\n],\n"edges":{_json_rows(ties, ids, directed)}}}\n'.encode()


def _json_rows(edges: Edges, ids: Sequence[str], directed: bool) -> str:
    """A row says which way it runs only where it differs from the file."""

    def details(row: Row) -> str:
        own_way = None if row.one_way == directed else row.one_way
        is_bare = row.weight is row.type is own_way is None
        return "" if is_bare else _json_fields([("weight", row.weight), ("type", row.type), ("directed", own_way)])

    rows = (
        f'{{"source":{ids[row.source]},"target":{ids[row.target]}{details(row)}}}' for row in edges.in_order().rows()
    )
    return "[\n" + ",\n".join(rows) + "\n]"


def _json_fields(fields: Iterable[tuple[str, object]]) -> str:
    return "".join(f",{_json_text(key)}:{_json_text(value)}" for key, value in fields if value is not None)


def _json_label(label: Hashable) -> object:
    if isinstance(label, tuple):
        return [_json_label(part) for part in label]
    return int(label) if isinstance(label, Integral) and not isinstance(label, bool) else str(label)


def _json_text(value: object) -> str:
    # ASCII only: no editor's encoding, and no trimming of marks on reading, can alter a label.
    return json.dumps(value, ensure_ascii=True, separators=(",", ":"), skipkeys=True, default=_json_stand_in)


def _json_stand_in(value: object) -> object:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)


def joined_graphml(network: Network, ties: Pairs, roles: Sequence[str]) -> bytes:
    """The network with new `ties`. `roles` has one entry a member, and one more if there is a newcomer."""
    nodes = _joined_nodes(network, roles)
    colours = zip(*map(_colour, nodes["role"]), strict=True)
    nodes |= dict(zip("rgb", map(list, colours), strict=True)) | {"size": list(map(_size, nodes["role"]))}
    nodes |= _attributes(network, len(roles))
    ends, edges = _joined_edges(network, ties)
    lines = ['<graphml xmlns="http://graphml.graphdrawing.org/xmlns">']
    for owner, columns in (("node", nodes), ("edge", edges)):
        for key, name, kind in _keys(columns):
            default = "<default>false</default>" if (owner, name) == ("edge", "new") else ""
            lines.append(
                f'<key id="{_key(owner, key)}" for="{owner}" attr.name="{name}" attr.type="{kind}">{default}</key>'
            )
    lines.append(f'<graph edgedefault="{_WAYS[network.has_direction]}">')
    for node, values in enumerate(_records(nodes)):
        data = "".join(f'<data key="{_key("node", key)}">{value}</data>' for key, value in values)
        lines.append(f'<node id="n{node}">{data}</node>')
    for (a, b, *_, one_way), values in zip(ends, _records(edges), strict=True):
        data = "".join(f'<data key="{_key("edge", key)}">{value}</data>' for key, value in values)
        way = "" if one_way == network.has_direction else ' directed="false"'
        lines.append(f'<edge source="n{a}" target="n{b}"{way}>{data}</edge>')
    return _xml_bytes([*lines, "</graph>", "</graphml>"])


def joined_gexf(network: Network, ties: Pairs, roles: Sequence[str]) -> bytes:
    """As `joined_graphml`, in GEXF 1.2, which every Gephi version opens."""
    nodes = _joined_nodes(network, roles)
    nodes |= _attributes(network, len(roles))
    labels = nodes.pop("label")
    ends, edges = _joined_edges(network, ties)
    weights = edges.pop("weight", [None] * len(ends))
    lines = [
        '<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">',
        "<meta><creator>netbuild</creator></meta>",
        f'<graph defaultedgetype="{_WAYS[network.has_direction]}" mode="static">',
    ]
    for owner, columns in (("node", nodes), ("edge", edges)):
        lines.append(f'<attributes class="{owner}">')
        for key, name, kind in _keys(columns):
            default = "<default>false</default>" if (owner, name) == ("edge", "new") else ""
            lines.append(f'<attribute id="{key}" title="{name}" type="{kind}">{default}</attribute>')
        lines.append("</attributes>")
    lines.append("<nodes>")
    for node, (label, role, values) in enumerate(zip(labels, nodes["role"], _records(nodes), strict=True)):
        lines.append(
            f'<node id="n{node}" label="{_xml_text(label)}">{_gexf_values(values)}'
            f'{_gexf_colour(role)}<viz:size value="{_size(role)}"/></node>'
        )
    lines += ["</nodes>", "<edges>"]
    for edge, ((a, b, *_, one_way), weight, values) in enumerate(zip(ends, weights, _records(edges), strict=True)):
        weighs = "" if weight is None else f' weight="{weight}"'
        way = "" if one_way == network.has_direction else ' type="undirected"'
        colour = _gexf_colour(NEWCOMER) if edges["new"][edge] else ""
        lines.append(
            f'<edge id="{edge}" source="n{a}" target="n{b}"{way}{weighs}>{_gexf_values(values)}{colour}</edge>'
        )
    return _xml_bytes([*lines, "</edges>", "</graph>", "</gexf>"])


def newcomer_label(network: Network) -> str:
    """A name that no member has."""
    taken = {str(label).strip().casefold() for label in network.labels}
    label, number = "Newcomer", 1
    while label.casefold() in taken:
        number += 1
        label = f"Newcomer {number}"
    return label


def _joined_nodes(network: Network, roles: Sequence[str]) -> Columns:
    """The newcomer comes last."""
    return {"label": [*map(str, network.labels), newcomer_label(network)][: len(roles)], "role": list(roles)}


def _attributes(network: Network, size: int) -> Columns:
    """The members' own, under another name where the export has a use for theirs. Copies of the label are left out."""
    columns: Columns = {}
    for name in (*network.details.traits(network.labels), *network.details.axes):
        free = unused_name(name, [*_OWN_KEYS, "id", *columns])
        columns[free] = [*network.details.attributes[name], None][:size]
    return columns


def _joined_edges(network: Network, ties: Pairs) -> tuple[list[Row], Columns]:
    """Where ties have a direction, a new one runs from its first end."""
    old = list(network.listed.pairs())
    rows = old + [Row(int(one), int(other), None, None, network.has_direction) for one, other in dict.fromkeys(ties)]
    columns: Columns = {"new": [None] * len(old) + [True] * (len(rows) - len(old))}
    for place, name in ((2, "weight"), (3, "relation")):  # Gephi takes "type" for the direction
        if any(row[place] is not None for row in old):
            columns[name] = [row[place] for row in rows]
    return rows, columns


def _keys(columns: Columns) -> Iterator[tuple[str, str, str]]:
    """Each column's id, escaped name and XML type."""
    for key, (name, values) in zip(_key_ids(columns), columns.items(), strict=True):
        kinds = set(map(type, values)) - {type(None)}
        kind = "boolean" if kinds <= {bool} else "long" if kinds == {int} else "double" if kinds <= {int, float} else ""
        is_huge = kind == "long" and any(abs(value or 0) >= 2**63 for value in values)
        yield key, _xml_text(name), _OWN_KEYS.get(name) or ("string" if is_huge or not kind else kind)


def _key_ids(columns: Columns) -> list[str]:
    return [name if name in _OWN_KEYS else f"a{place}" for place, name in enumerate(columns)]


def _key(owner: str, key: str) -> str:
    return key if key in _OWN_KEYS else owner[0] + key


def _records(columns: Columns) -> Iterator[list[tuple[str, str]]]:
    """For each node or edge, the ids and the escaped texts of the values that it has."""
    keys = _key_ids(columns)
    for values in zip(*columns.values(), strict=True):
        yield [
            (key, str(value).lower() if isinstance(value, bool) else _xml_text(value))
            for key, value in zip(keys, values, strict=True)
            if value is not None
        ]


def _colour(role: str) -> tuple[int, int, int]:
    return ROLE_COLOURS.get(role, ROLE_COLOURS["uncovered"])


def _size(role: str) -> int:
    return _ROLE_SIZES.get(role, _MEMBER_SIZE)


def _gexf_values(values: list[tuple[str, str]]) -> str:
    inner = "".join(f'<attvalue for="{key}" value="{value}"/>' for key, value in values)
    return inner and f"<attvalues>{inner}</attvalues>"


def _gexf_colour(role: str) -> str:
    return '<viz:color r="{}" g="{}" b="{}"/>'.format(*_colour(role))


def _xml_text(value: object) -> str:
    """XML cannot hold most control characters at all, so they are spelled out, as in \\x07."""
    text = _NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], str(value))
    return html.escape(text).translate(_XML_WHITESPACE)


def _xml_bytes(lines: Iterable[str]) -> bytes:
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', *lines, ""]).encode()


def spreadsheet_text(value: object) -> str:
    """A CSV cell that no spreadsheet runs as a formula: such text gets an apostrophe in front.

    >>> [spreadsheet_text(value) for value in ("=1+1", "-x", -3, "Ada", None)]
    ["'=1+1", "'-x", '-3', 'Ada', '']
    """
    text = "" if value is None else str(value)
    return f"'{text}" if _FORMULA_START.match(text) and not _PLAIN_NUMBER.fullmatch(text) else text


def csv_bytes(header: Iterable[object], rows: Iterable[Iterable[object]]) -> bytes:
    """UTF-8 with a mark, without which Excel garbles accents."""
    text = io.StringIO()
    writer = csv.writer(text)
    # Where Excel splits on semicolons, a bare "a;=1+1" would become a formula in a cell of its own.
    quoting_writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    for row in (header, *rows):
        cells = [spreadsheet_text(value) for value in row]
        (quoting_writer if any(";" in cell or "\t" in cell for cell in cells) else writer).writerow(cells)
    return text.getvalue().encode("utf-8-sig", errors="backslashreplace")
