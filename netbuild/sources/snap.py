"""The paper's four networks, fetched from SNAP on request and cached."""

import os
import threading
import uuid
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from platformdirs import user_cache_path

from netbuild.errors import InputError
from netbuild.graph.draft import Draft
from netbuild.progress import holding
from netbuild.sources.download import fetch
from netbuild.sources.files import read_bytes, read_path

SNAP_URL = "https://snap.stanford.edu/data/"

_MOST_BYTES = 20 * 2**20  # the largest of the four is about 1 MB
_COLLECTION = "Stanford Large Network Dataset Collection (Leskovec and Krevl)"


@dataclass(frozen=True)
class SnapNetwork:
    """The counts are those of the paper's Table 1: the largest component, without loops."""

    key: str
    title: str
    file_name: str
    nodes: int
    edges: int
    radius: int
    diameter: int
    blurb: str
    credit: str = _COLLECTION


SNAP_NETWORKS = {
    network.key: network
    for network in (
        SnapNetwork(
            key="facebook",
            title="Facebook",
            file_name="facebook_combined.txt.gz",
            nodes=4_039,
            edges=88_234,
            radius=4,
            diameter=8,
            blurb="Friendships in the circles of ten Facebook users.",
        ),
        SnapNetwork(
            key="enron",
            title="Enron",
            file_name="email-Enron.txt.gz",
            nodes=33_696,
            edges=180_811,
            radius=7,
            diameter=13,
            blurb="Addresses that exchanged email at Enron.",
        ),
        SnapNetwork(
            key="col1",
            title="Col1",
            file_name="ca-GrQc.txt.gz",
            nodes=4_158,
            edges=13_422,
            radius=9,
            diameter=17,
            blurb="Co-authors of arXiv papers on general relativity and quantum cosmology.",
        ),
        SnapNetwork(
            key="col2",
            title="Col2",
            file_name="ca-HepTh.txt.gz",
            nodes=8_638,
            edges=24_806,
            radius=10,
            diameter=18,
            blurb="Co-authors of arXiv papers on high-energy physics theory.",
        ),
    )
}

_locks = {key: threading.RLock() for key in SNAP_NETWORKS}


def data_folder() -> Path:
    """Where the files are looked for and cached. It may not exist yet, or be read-only."""
    chosen = os.environ.get("NETBUILD_DATA")
    return Path(os.path.expanduser(chosen)) if chosen else user_cache_path("netbuild", appauthor=False)


def is_cached(key: str) -> bool:
    return bool(_cached_files(_network(key)))


def load(key: str, *, download: bool = True, base_url: str = SNAP_URL) -> Draft:
    """The cached network, or else a fresh download. Either is checked against the paper's counts."""
    network = _network(key)
    url = f"{base_url.rstrip('/')}/{network.file_name}"
    by_hand = f"Download {url} yourself and put it in {data_folder()}."
    with holding(_locks[key]):
        fault = ""
        for path in _cached_files(network):
            try:
                return _checked(read_path(path).draft, network)
            except InputError as error:
                fault = f"{path} cannot be used. {error} "
        if not download:
            raise InputError(f"{fault or f'{network.title} has not been downloaded. '}{by_hand}")
        try:
            data = fetch(url, f"Downloading {network.title}", _MOST_BYTES)
            draft = _checked(read_bytes(data, network.file_name).draft, network)
        except InputError as error:
            raise InputError(f"{fault}{network.title} could not be downloaded. {error} {by_hand}") from None
        try:
            _store(data, data_folder() / network.file_name)
        except OSError:
            note = f"The download was not kept, since {data_folder()} cannot be written to."
            return replace(draft, notes=(*draft.notes, note))
        return draft


def _network(key: str) -> SnapNetwork:
    if key not in SNAP_NETWORKS:
        raise InputError(f"There is no SNAP network {key!r}; choose from {', '.join(SNAP_NETWORKS)}.")
    return SNAP_NETWORKS[key]


def _cached_files(network: SnapNetwork) -> list[Path]:
    """Some browsers unpack what they download, so the name without .gz counts too."""
    packed = data_folder() / network.file_name
    return [path for path in (packed, packed.with_suffix("")) if os.path.isfile(path)]


def _checked(draft: Draft, network: SnapNetwork) -> Draft:
    largest = draft.graph.induced(draft.component_nodes(0))
    if (largest.size, largest.edge_count) != (network.nodes, network.edges):
        raise InputError(
            f"Its largest component has {largest.size:,} nodes and {largest.edge_count:,} edges, "
            f"where the paper's has {network.nodes:,} and {network.edges:,}."
        )
    # The paper's networks are undirected, though some of the files list each edge both ways.
    return Draft(draft.labels, draft.graph, draft.notes)


def _store(data: bytes, path: Path) -> None:
    """Other processes see the whole file or none of it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{uuid.uuid4().hex}.part")
    try:
        partial.write_bytes(data)
        partial.replace(path)
    finally:
        with suppress(OSError):
            partial.unlink()
