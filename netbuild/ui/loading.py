"""Ways to get a new current network. Each is a request that runs as a job, and may fail without harm."""

import hashlib
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from netbuild.errors import InputError
from netbuild.graph.draft import Draft
from netbuild.graph.network import Network
from netbuild.progress import report
from netbuild.sources.files import Reading, ReadOptions, read_bytes
from netbuild.sources.recipes import Recipe


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes
    options: ReadOptions = field(default_factory=ReadOptions)
    node_table: bytes | None = None


@dataclass(frozen=True, eq=False)
class Loaded:
    """A network, and where it came from."""

    title: str
    draft: Draft
    network: Network | None  # None while an edited draft has no edge
    component: int = 0
    recipe: Recipe | None = None  # None for the user's own
    upload: Upload | None = None
    reading: Reading | None = None


class Request(NamedTuple):
    key: Hashable
    work: Callable[[], Loaded]
    doing: str
    recipe: Recipe | None = None
    upload: Upload | None = None


def _prepared(draft: Draft, component: int = 0) -> Network:
    network = draft.network(component)
    report("Measuring the radius and diameter")
    _ = draft.fingerprint, network.fingerprint, network.radius, network.diameter
    return network


def from_recipe(recipe: Recipe) -> Request:
    def work() -> Loaded:
        draft = recipe.load()
        return Loaded(recipe.title, draft, _prepared(draft), recipe=recipe)

    return Request(("recipe", recipe), work, f"Opening {recipe.title}", recipe=recipe)


def from_upload(upload: Upload) -> Request:
    def work() -> Loaded:
        reading = read_bytes(upload.data, upload.name, upload.options, upload.node_table)
        title = upload.name or "Pasted text"
        return Loaded(title, reading.draft, _prepared(reading.draft), upload=upload, reading=reading)

    digests = [data and hashlib.sha256(data).digest() for data in (upload.data, upload.node_table)]
    return Request(("upload", upload.name, upload.options, *digests), work, "Reading the file", upload=upload)


def with_component(loaded: Loaded, component: int) -> Request:
    def work() -> Loaded:
        return replace(loaded, component=component, network=_prepared(loaded.draft, component))

    return Request(("component", loaded, component), work, "Opening the component", recipe=loaded.recipe)


def edited(loaded: Loaded, change: Callable[..., Draft], *names: str) -> Request:
    def work() -> Loaded:
        draft = change(loaded.draft, *names)
        title = f"{loaded.title.removesuffix(', edited')}, edited"
        return own_draft(title, draft, _component_after(loaded, draft))

    return Request(("edit", loaded, change, names), work, "Changing the network")


def own_draft(title: str, draft: Draft, component: int = 0) -> Loaded:
    try:
        return Loaded(title, draft, _prepared(draft, component), component)
    except InputError:
        return Loaded(title, draft, None)


def _component_after(loaded: Loaded, draft: Draft) -> int:
    """Someone who chose a smaller component goes on working in it."""
    if not loaded.component or loaded.network is None:
        return 0
    place = {label: node for node, label in enumerate(draft.labels)}
    ranks = [draft.component_of(place[label]) for label in loaded.network.labels[:2] if label in place]
    return min((rank for rank in ranks if draft.component_sizes[rank] > 1), default=0)
