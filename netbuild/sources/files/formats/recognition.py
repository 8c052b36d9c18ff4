"""Tell a text's format by its content, and by its name where the content leaves room."""

import re
from collections.abc import Callable
from pathlib import PurePosixPath

from netbuild.errors import InputError
from netbuild.sources.files.formats.dot import read_dot
from netbuild.sources.files.formats.gdf import read_gdf
from netbuild.sources.files.formats.gexf import read_gexf
from netbuild.sources.files.formats.gml import read_gml
from netbuild.sources.files.formats.graphml import read_graphml
from netbuild.sources.files.formats.matrix_market import lacks_only_banner, read_matrix_market
from netbuild.sources.files.formats.node_link import read_node_link
from netbuild.sources.files.formats.pajek import read_pajek
from netbuild.sources.files.formats.tgf import looks_like_tgf, read_tgf
from netbuild.sources.files.formats.ucinet import read_ucinet
from netbuild.sources.files.labels import quoted
from netbuild.sources.files.raw_graph import RawGraph

Reader = Callable[[bytes], RawGraph]

_HEAD_BYTES = 2**16
_COMMENTS = rb"(?:\s*+[#%][^\n]*+)*+\s*+"
_GAP = rb"(?:\s++|(?:#|//)[^\n]*+|/\*(?s:.*?)\*/)*+"  # between the words of DOT
_OPENINGS: list[tuple[bytes, Reader]] = [
    (rb"\s*%%?MatrixMarket\b", read_matrix_market),
    (_COMMENTS + rb"\*(?:vertices|network)(?:\s|$)", read_pajek),
    (rb"\s*dl(?:[\s,]+(?:n|nr|nc|nm)(?:\s*=|\s+\d+\s[^:]*:)|\s+format\s*=|[ \t]*\n)", read_ucinet),
    (_COMMENTS + rb'(?:\w++\s++(?:"[^"]*+"|[\d.]++)' + _COMMENTS + rb"){0,9}graph\s*\[", read_gml),
    (rb'\s*(?:\{\s*(?:"[^"\n]*"\s*:|\}\s*$|"[^"\n]*"?\s*$|$)|\[\s*(?:[\[{]|\]\s*$|$))', read_node_link),
    (_GAP.join([b"", rb"(?:strict\b)?", rb"(?:di)?graph\b", rb'(?:"(?:[^"\\]|\\.)*+"|[^\s{,;/]*+)', rb"\{"]), read_dot),
    (_COMMENTS + rb"(?:node|edge)def>", read_gdf),
]
_XML_ROOT = re.compile(rb"\s*+((?:<\?.*?\?>\s*+|<!--.*?-->\s*+)*+)<(?:!DOCTYPE\s+)?(?:\w+:)?([\w.-]+)", re.DOTALL)
_XML_READERS = {b"graphml": read_graphml, b"gexf": read_gexf}
_BY_EXTENSION: dict[str, Reader] = {
    ".graphml": read_graphml,
    ".gexf": read_gexf,
    ".json": read_node_link,
    ".gml": read_gml,
    ".paj": read_pajek,
    ".net": read_pajek,
    ".dl": read_ucinet,
    ".dot": read_dot,
    ".gv": read_dot,
    ".tgf": read_tgf,
}
# What a file must still show for its extension to count: people also call plain lists .net or .gml.
_TRACES: dict[Reader, bytes] = {
    read_graphml: rb"^\s*<",
    read_gexf: rb"^\s*<",
    read_node_link: rb"^\s*(?:[\[{]|/[/*])",
    read_gml: rb"\[|^\s*(?:creator|graph)\b",
    read_pajek: rb"(?m)^\s*\*",
    read_ucinet: rb"^\s*dl\b",
    read_dot: rb"\{",
    read_tgf: rb"",
}


def reader_for(text: bytes, name: str) -> Reader | None:
    """None for a table."""
    head = text[:_HEAD_BYTES]
    for opening, reader in _OPENINGS:
        if re.match(opening, head, re.IGNORECASE):
            return reader
    if root := _XML_ROOT.match(head):
        tag = root[2].lower()
        if tag in _XML_READERS:
            return _XML_READERS[tag]
        if tag == b"html":
            raise InputError("The file is a web page, not a network. Download the raw file instead.")
        if root[1] or b"<!DOCTYPE" in root[0] or name.lower().endswith(".xml"):
            raise InputError(f"The XML starts with {quoted(tag.decode())}; only GraphML and GEXF can be read.")
    if head.lstrip().startswith(b"<?xml"):
        return read_graphml  # which says where the XML breaks off
    suffix = PurePosixPath(name).suffix.lower()
    if lacks_only_banner(text, suffix):
        return read_matrix_market
    if looks_like_tgf(text):
        return read_tgf
    named = _BY_EXTENSION.get(suffix)
    return named if named and re.search(_TRACES[named], head[:4096], re.IGNORECASE) else None
