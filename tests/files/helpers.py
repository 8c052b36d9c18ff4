"""Ways to write a graph that owe nothing to netbuild, and to compare what comes back."""

import bz2
import gzip
import io
import json
import lzma
import random
import tarfile
import zipfile
from collections import Counter
from html import escape

import networkx as nx
import openpyxl
import pandas as pd
import scipy.io
import xlwt

from netbuild.sources.files import ReadOptions, read_bytes

NAMES = ["NA", "null", "None", "007", 7, -3, "Smith, J.", "New York", "Zoë", "Лев", "東京", "1.1", "1.10"]
HOSTILE = ["<b>x</b>", "</script>", "[a](b)", "$x$", "=1+1", "a&amp;b", "it's", "a;b", "x|y"]


def read(text, name="", node_table=None, **options):
    data = text.encode() if isinstance(text, str) else text
    names = node_table.encode() if isinstance(node_table, str) else node_table
    return read_bytes(data, name, ReadOptions(**options), names)


def pairs(edges):
    return {frozenset(edge) for edge in edges}


def edges_of(draft):
    return pairs((draft.labels[a], draft.labels[b]) for a, b in zip(*draft.graph.edges(), strict=True))


def outline(draft):
    return draft.labels, edges_of(draft)


def rows_of(network):
    """As (first, second, weight, type, one way), counted."""
    names = network.labels
    return Counter((names[a], names[b], *rest) for a, b, *rest in network.listed.in_order().rows())


def ways_of(network):
    return sorted(f"{a}{'>' if one_way else '-'}{b}" for a, b, *_, one_way in rows_of(network).elements())


def notes_of(reading):
    return " ".join(reading.draft.notes)


def random_graph(seed, names=None):
    """A connected graph on the nodes 1 to n, or on a sample of `names`."""
    chance = random.Random(seed)
    size = chance.randint(6, 12)
    graph = nx.connected_watts_strogatz_graph(size, 4, 0.5, seed=seed)
    labels = chance.sample(names, size) if names else range(1, size + 1)
    return nx.relabel_nodes(graph, dict(enumerate(labels)))


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def tarred(files):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return data.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            cell.data_type = "s"
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def strict(data):
    parts = unzipped(data)
    for usual, other in [
        (b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main"),
        (b"schemas.openxmlformats.org/officeDocument/2006/rel", b"purl.oclc.org/ooxml/officeDocument/rel"),
    ]:
        parts = {name: part.replace(usual, other) for name, part in parts.items()}
    return zipped(parts)


def xls(**sheets):
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for line, row in enumerate(rows):
            for column, value in enumerate(row):
                sheet.write(line, column, value)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def ods(repeat=1, **sheets):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'
        repeated = f'table:number-columns-repeated="{repeat}"'
        return f'<table:table-cell office:value-type="float" office:value="{value}" {repeated}/>'

    row_tag = f'<table:table-row table:number-rows-repeated="{repeat}">'
    tables = "".join(
        f'<table:table table:name="{title}">'
        + "".join(f"{row_tag}{''.join(map(cell, row))}</table:table-row>" for row in rows)
        + "</table:table>"
        for title, rows in sheets.items()
    )
    spaces = "".join(f' xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content{spaces}>{body}</office:document-content>",
        }
    )


def _dot(graph):
    return ("graph {\n" + "".join(f'"{a}" -- "{b}"\n' for a, b in graph.edges) + "}").replace("&", "&amp;").encode()


def _tgf(graph):
    ids = {node: f"n{place}" for place, node in enumerate(graph)}
    nodes = "".join(f"{ids[node]} {node}\n" for node in graph)
    return (nodes + "#\n" + "".join(f"{ids[a]} {ids[b]}\n" for a, b in graph.edges)).encode()


def _gdf(graph):
    ids = {node: f"n{place}" for place, node in enumerate(graph)}
    nodes = "".join(f"{ids[node]},'{node}'\n" for node in graph)
    edges = "".join(f"{ids[a]},{ids[b]}\n" for a, b in graph.edges)
    return f"nodedef>name VARCHAR,label VARCHAR\n{nodes}edgedef>node1 VARCHAR,node2 VARCHAR\n{edges}".encode()


def _written(write):
    def writer(graph):
        data = io.BytesIO()
        write(graph, data)
        return data.getvalue()

    return writer


def _table(graph, **options):
    return pd.DataFrame(list(graph.edges), columns=["Source", "Target"]).to_csv(**options).encode()


def _matrix(graph, **options):
    return nx.to_pandas_adjacency(graph, dtype=int).to_csv(**options).encode()


def _ucinet(graph):
    labels = "\n".join(f'"{node}"' for node in graph)
    rows = _matrix(graph, sep=" ", header=False, index=False).decode()
    return f"DL N={len(graph)}\nFORMAT = FULLMATRIX\nLABELS:\n{labels}\nDATA:\n{rows}".encode()


WRITERS = {
    "csv": lambda graph: _table(graph, index=False),
    "csv without header": lambda graph: _table(graph, index=False, header=False),
    "csv with index": _table,
    "tsv": lambda graph: _table(graph, index=False, sep="\t"),
    "semicolons": lambda graph: _table(graph, index=False, sep=";"),
    "bars": lambda graph: _table(graph, index=False, sep="|"),
    "spaces": lambda graph: _table(graph, index=False, sep=" "),
    "utf-16": lambda graph: _table(graph, index=False).decode().encode("utf-16"),
    "xlsx": lambda graph: workbook(Edges=[("Source", "Target"), *graph.edges]),
    "matrix": _matrix,
    "graphml": _written(nx.write_graphml),
    "gexf": _written(nx.write_gexf),
    "gml": _written(nx.write_gml),
    "pajek": _written(nx.write_pajek),
    "ucinet": _ucinet,
    "dot": _dot,
    "tgf": _tgf,
    "gdf": _gdf,
    "keyed json": lambda graph: json.dumps(nx.to_dict_of_lists(graph)).encode(),
    "json": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")).encode(),
    "cytoscape json": lambda graph: json.dumps(nx.cytoscape_data(graph)).encode(),
    "gzip": lambda graph: gzip.compress(_table(graph), mtime=0),
    "xz": lambda graph: lzma.compress(_table(graph)),
    "zip": lambda graph: zipped({"a/edges.csv": _table(graph)}),
    "tar.bz2": lambda graph: bz2.compress(tarred({"edges.csv": _table(graph)})),
}
# These hold no names: they suit graphs on the nodes 1 to n, in that order.
NUMBERED_WRITERS = {
    "edge list": _written(nx.write_edgelist),
    "adjacency list": _written(nx.write_adjlist),
    "bare matrix": lambda graph: _matrix(graph, header=False, index=False),
    "sparse mtx": _written(lambda graph, file: scipy.io.mmwrite(file, nx.to_scipy_sparse_array(graph))),
    "dense mtx": _written(lambda graph, file: scipy.io.mmwrite(file, nx.to_numpy_array(graph))),
}
ALL_WRITERS = WRITERS | NUMBERED_WRITERS
