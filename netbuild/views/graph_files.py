"""Files to take away: the saved network, the joined network for Gephi, and CSV."""

import csv
import html
import io
import json
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from numbers import Integral

import numpy as np

from netbuild.graph.details import unused_name
from netbuild.graph.draft import Draft
from netbuild.graph.network import Network
from netbuild.sources.files.formats.node_link import SAVED_KEY, SAVED_VERSION

NEWCOMER = "newcomer"
ROLE_COLOURS = {
    NEWCOMER: (37, 99, 235),
    "broker": (20, 138, 76),
    "covered": (170, 178, 191),
    "uncovered": (214, 64, 58),
}
_ROLE_SIZES = {NEWCOMER: 30, "broker": 20}
_MEMBER_SIZE = 10

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_XML_WHITESPACE = str.maketrans({"\t": "&#9;", "\n": "&#10;", "\r": "&#13;"})
_PLAIN_NUMBER = re.compile(r"-[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?")
_FORMULA_START = re.compile(r"[\t\r\n]|[\s\x00-\x1f]*[=+\-@＝＋－＠]")


def save_network(draft: Draft, situation: object = None) -> bytes:
    """Node-link JSON that netbuild opens again unchanged, and that NetworkX reads too.

    `situation` is anything that JSON can hold; reading the file gives it back as `Reading.situation`.
    """
    columns = draft.details.attributes
    keys = {name: unused_name(name, columns) if name == "id" else name for name in columns}
    about = {SAVED_KEY: SAVED_VERSION, "attributes": keys} | ({} if situation is None else {"situation": situation})
    ids = [_json_text(_json_label(label)) for label in draft.labels]
    nodes = ",\n".join(
        f'{{"id":{node_id}{_json_fields(zip(keys.values(), values, strict=True))}}}'
        for node_id, *values in zip(ids, *columns.values(), strict=True)
    )
    edges = ",\n".join(
        f'{{"source":{ids[a]},"target":{ids[b]}'
        f"{'' if weight is None is kind else _json_fields([('weight', weight), ('type', kind)])}}}"
        for a, b, weight, kind in draft.listed.merged.rows()
    )
    head = f'"graph":{_json_text(about)},"directed":false,"multigraph":false'
    return f'{{{head},\n"nodes":[\n{nodes}\n],\n"edges":[\n{edges}\n]}}\n'.encode()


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


def joined_graphml(network: Network, ties: Sequence[int], roles: Sequence[str]) -> bytes:
    """The network with the newcomer tied to the node numbers `ties`. `roles` has one entry a member."""
    keys = [
        *(("node", name, "string") for name in ("label", "role")),
        *(("node", name, "int") for name in "rgb"),
        ("node", "size", "float"),
    ]
    lines = [
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(f'<key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>' for owner, name, kind in keys),
        '<key id="new" for="edge" attr.name="new" attr.type="boolean"><default>false</default></key>',
        '<graph edgedefault="undirected">',
    ]
    for node, (label, role, (red, green, blue), size) in enumerate(_joined_nodes(network, roles)):
        lines.append(
            f'<node id="n{node}"><data key="label">{label}</data><data key="role">{role}</data>'
            f'<data key="r">{red}</data><data key="g">{green}</data><data key="b">{blue}</data>'
            f'<data key="size">{size}</data></node>'
        )
    lines += (f'<edge source="n{a}" target="n{b}"/>' for a, b in _old_edges(network))
    lines += (
        f'<edge source="n{a}" target="n{b}"><data key="new">true</data></edge>' for a, b in _new_edges(network, ties)
    )
    return _xml_bytes([*lines, "</graph>", "</graphml>"])


def joined_gexf(network: Network, ties: Sequence[int], roles: Sequence[str]) -> bytes:
    """As `joined_graphml`, in GEXF 1.2, which every Gephi version opens."""
    lines = [
        '<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">',
        "<meta><creator>netbuild</creator></meta>",
        '<graph defaultedgetype="undirected" mode="static">',
        '<attributes class="node"><attribute id="role" title="role" type="string"/></attributes>',
        '<attributes class="edge"><attribute id="new" title="new" type="boolean">'
        "<default>false</default></attribute></attributes>",
        "<nodes>",
    ]
    for node, (label, role, colour, size) in enumerate(_joined_nodes(network, roles)):
        lines.append(
            f'<node id="n{node}" label="{label}"><attvalues><attvalue for="role" value="{role}"/></attvalues>'
            f'{_gexf_colour(colour)}<viz:size value="{size}"/></node>'
        )
    lines += ["</nodes>", "<edges>"]
    lines += (f'<edge id="{edge}" source="n{a}" target="n{b}"/>' for edge, (a, b) in enumerate(_old_edges(network)))
    lines += (
        f'<edge id="{edge}" source="n{a}" target="n{b}"><attvalues><attvalue for="new" value="true"/>'
        f"</attvalues>{_gexf_colour(ROLE_COLOURS[NEWCOMER])}</edge>"
        for edge, (a, b) in enumerate(_new_edges(network, ties), network.edge_count)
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


def _joined_nodes(network: Network, roles: Sequence[str]) -> Iterator[tuple[str, str, tuple[int, int, int], int]]:
    """Each node's escaped label and role, colour and size; the newcomer comes last."""
    labels = [*network.labels, newcomer_label(network)]
    for label, role in zip(labels, [*roles, NEWCOMER], strict=True):
        colour = ROLE_COLOURS.get(role, ROLE_COLOURS["uncovered"])
        yield _xml_text(label), _xml_text(role), colour, _ROLE_SIZES.get(role, _MEMBER_SIZE)


def _old_edges(network: Network) -> Iterator[tuple[int, int]]:
    sources, targets = network.graph.edges()
    return zip(sources.tolist(), targets.tolist(), strict=True)


def _new_edges(network: Network, ties: Sequence[int]) -> list[tuple[int, int]]:
    return [(network.node_count, int(tie)) for tie in dict.fromkeys(ties)]


def _gexf_colour(colour: tuple[int, int, int]) -> str:
    return '<viz:color r="{}" g="{}" b="{}"/>'.format(*colour)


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
