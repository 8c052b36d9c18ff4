"""Ways to get a new current network. Each is a request that runs as a job, and may fail without harm."""

import hashlib
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from netbuild.errors import InputError
from netbuild.graph.draft import Draft
from netbuild.graph.network import Network
from netbuild.progress import report
from netbuild.sources.files import Reading, ReadOptions, read_bytes
from netbuild.sources.recipes import Recipe
from netbuild.sources.selection import EVERYTHING, Choices, Selection
from netbuild.wording import Caution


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
    selection: Selection = EVERYTHING
    source: Draft | None = None  # what `selection` made `draft` of
    choices: Choices = field(default_factory=Choices)

    @property
    def whole(self) -> Draft:
        return self.source or self.draft


class Request(NamedTuple):
    key: Hashable
    work: Callable[[], Loaded]
    doing: str
    recipe: Recipe | None = None
    upload: Upload | None = None


Requester = Callable[[Request], None]


def _prepared(draft: Draft, component: int = 0) -> Network:
    network = draft.network(component)
    report("Measuring the radius and diameter")
    _ = draft.fingerprint, network.fingerprint, network.radius, network.eccentricities.diameter_span()
    return network


def from_recipe(recipe: Recipe) -> Request:
    def work() -> Loaded:
        draft = recipe.load()
        return Loaded(recipe.title, draft, _prepared(draft), recipe=recipe, choices=Choices.of(draft))

    return Request(("recipe", recipe), work, f"Opening {recipe.title}", recipe=recipe)


def from_upload(upload: Upload) -> Request:
    def work() -> Loaded:
        reading = read_bytes(upload.data, upload.name, upload.options, upload.node_table)
        title = upload.name or "Pasted text"
        draft = reading.draft
        return Loaded(title, draft, _prepared(draft), upload=upload, reading=reading, choices=Choices.of(draft))

    digests = [data and hashlib.sha256(data).digest() for data in (upload.data, upload.node_table)]
    return Request(("upload", upload.name, upload.options, *digests), work, "Reading the file", upload=upload)


def reread(upload: Upload, **changes: Any) -> Request:
    return from_upload(replace(upload, **changes))


def with_component(loaded: Loaded, component: int) -> Request:
    def work() -> Loaded:
        return replace(loaded, component=component, network=_prepared(loaded.draft, component))

    return Request(("component", loaded, component), work, "Opening the component", recipe=loaded.recipe)


def selected(loaded: Loaded, selection: Selection) -> Request:
    """Selections do not pile up: each starts from the whole. A sample becomes the user's own, as no link gives it."""

    def work() -> Loaded:
        draft = selection.apply(loaded.whole)
        chosen = replace(loaded, selection=selection, source=loaded.whole, recipe=None)
        return replace(chosen, draft=draft, network=_prepared(draft), component=0)

    return Request(("selection", loaded, selection), work, "Changing the network")


def still_selected(request: Request, selection: Selection) -> Request:
    """The user's names and filters outlast a new reading of the file, if they still fit it."""

    def work() -> Loaded:
        loaded = request.work()
        with suppress(InputError):
            return selected(loaded, selection).work()
        return loaded

    return request if selection == EVERYTHING else request._replace(key=(request.key, selection), work=work)


def edited(loaded: Loaded, change: Callable[..., Draft], *names: str) -> Request:
    def work() -> Loaded:
        # What the file lost stays true, but the edit may have mended what a warning was about.
        notes = tuple(note for note in loaded.draft.notes if not isinstance(note, Caution))
        draft = replace(change(loaded.draft, *names), notes=notes)
        title = f"{loaded.title.removesuffix(', edited')}, edited"
        return own_draft(title, draft, _component_after(loaded, draft))

    return Request(("edit", loaded, change, names), work, "Changing the network")


def own_draft(title: str, draft: Draft, component: int = 0) -> Loaded:
    try:
        return Loaded(title, draft, _prepared(draft, component), component, choices=Choices.of(draft))
    except InputError:
        return Loaded(title, draft, None)


def _component_after(loaded: Loaded, draft: Draft) -> int:
    """Someone who chose a smaller component goes on working in it."""
    if not loaded.component or loaded.network is None:
        return 0
    place = {label: node for node, label in enumerate(draft.labels)}
    ranks = [draft.component_of(place[label]) for label in loaded.network.labels[:2] if label in place]
    return min((rank for rank in ranks if draft.component_sizes[rank] > 1), default=0)
