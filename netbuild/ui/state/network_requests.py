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
from netbuild.wording import Caution, count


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
    network: Network | None  # everyone, in whatever pieces; None while an edited draft has no edge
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


def measured(network: Network) -> Network:
    """With what every page asks of a piece worked out."""
    report("Measuring the radius and diameter")
    _ = network.fingerprint, network.radius, network.eccentricities.diameter_span()
    return network


def _prepared(draft: Draft) -> Network:
    if not draft.graph.edge_count:
        raise InputError(f"The network has {count(draft.graph.size, 'person', 'people')} but no ties.")
    network = draft.network("all")
    _ = draft.fingerprint, network.fingerprint, measured(network.piece())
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


def selected(loaded: Loaded, selection: Selection) -> Request:
    """Selections do not pile up: each starts from the whole. A sample becomes the user's own, as no link gives it."""

    def work() -> Loaded:
        draft = selection.apply(loaded.whole)
        chosen = replace(loaded, selection=selection, source=loaded.whole, recipe=None)
        return replace(chosen, draft=draft, network=_prepared(draft))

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
        return own_draft(title, draft)

    return Request(("edit", loaded, change, names), work, "Changing the network")


def own_draft(title: str, draft: Draft) -> Loaded:
    try:
        return Loaded(title, draft, _prepared(draft), choices=Choices.of(draft))
    except InputError:
        return Loaded(title, draft, None)
