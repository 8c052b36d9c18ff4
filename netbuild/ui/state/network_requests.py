"""Ways to get a new current network. Each is a request that runs as a job, and may fail without harm."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, cast

from netbuild.errors import InputError
from netbuild.graph.draft import Draft
from netbuild.graph.network import Network
from netbuild.progress import checkpoint, report
from netbuild.sources import editing
from netbuild.sources.files import Reading, read_bytes
from netbuild.sources.recipes import Recipe
from netbuild.sources.selection import EVERYTHING, Choices, Selection
from netbuild.ui.state.origins import Edit, EditName, Origin, Upload
from netbuild.wording import Caution, count


@dataclass(frozen=True, eq=False)
class Loaded:
    """A network, and where it came from. Sessions share it, so it holds nothing of any one of them."""

    origin: Origin
    draft: Draft
    reading: Reading | None = None
    source: Draft | None = None  # what the selection made `draft` of
    network: Network | None = None  # everyone, in whatever pieces; None while an edited draft has no edge
    choices: Choices = field(default_factory=Choices)

    @property
    def whole(self) -> Draft:
        return self.source or self.draft

    @property
    def title(self) -> str:
        return self.origin.title

    @property
    def recipe(self) -> Recipe | None:
        return self.origin.recipe

    @property
    def upload(self) -> Upload | None:
        return self.origin.upload

    @property
    def selection(self) -> Selection:
        return self.origin.selection

    @property
    def mixes_kinds(self) -> bool:
        """As papers stand beside their authors, until the authors are tied."""
        return bool(self.choices.kinds and not self.selection.project and not self.recipe)

    @property
    def noun(self) -> str:
        return "node" if self.mixes_kinds else "person"


class Request(NamedTuple):
    key: Hashable
    work: Callable[[], Loaded]
    doing: str
    origin: Origin = Origin(None)
    upload: Upload | None = None  # the file that it reads
    undoes: bool = False


def opening(origin: Origin) -> Request:
    """From the source, through every change. One that no longer fits is left out, with a warning."""

    def work() -> Loaded:
        loaded, skipped = _read(origin.source), []
        for change in origin.changes:
            checkpoint()
            try:
                loaded = _changed(loaded, change)
            except InputError as error:
                skipped.append(Caution(f"One of your changes no longer fits, and was left out. {error}"))
        return _prepared(replace(loaded, draft=loaded.draft.noting(*skipped)) if skipped else loaded)

    return Request(("opening", origin), work, f"Opening {origin.title}", origin, origin.upload)


def from_recipe(recipe: Recipe) -> Request:
    return opening(Origin(recipe))


def from_upload(upload: Upload) -> Request:
    return opening(Origin(upload))


def reread(upload: Upload, **changes: Any) -> Request:
    return from_upload(replace(upload, **changes))


def still_selected(request: Request, selection: Selection) -> Request:
    """The user's names and filters outlast a new reading of the file, if they still fit it."""
    return opening(request.origin.then(selection))


def selected(loaded: Loaded, selection: Selection) -> Request:
    return _changing(loaded, selection)


def edited(loaded: Loaded, change: Callable[..., Draft], *names: str) -> Request:
    """`change` is a function of `sources.editing`."""
    return _changing(loaded, Edit(cast(EditName, change.__name__), names))


def _changing(loaded: Loaded, change: Selection | Edit) -> Request:
    """Goes on from the work that is done already, and fails if the change does not fit."""
    request = opening(loaded.origin.then(change))
    return request._replace(work=lambda: _prepared(_changed(loaded, change)), doing="Changing the network", upload=None)


def _read(source: Recipe | Upload | None) -> Loaded:
    if not isinstance(source, Upload):
        return Loaded(Origin(source), source.load() if source else editing.empty())
    reading = read_bytes(source.data, source.name, source.options, source.node_table)
    return Loaded(Origin(source), reading.draft, reading)


def _changed(loaded: Loaded, change: Selection | Edit) -> Loaded:
    origin = loaded.origin.then(change)
    if isinstance(change, Selection):
        source = None if change == EVERYTHING else loaded.whole
        return Loaded(origin, change.apply(loaded.whole), loaded.reading, source, choices=loaded.choices)
    # What the file lost stays true, but the edit may have mended what a warning was about.
    notes = tuple(note for note in loaded.draft.notes if not isinstance(note, Caution))
    return Loaded(origin, replace(change.apply(loaded.draft), notes=notes))


def _prepared(loaded: Loaded) -> Loaded:
    draft = loaded.draft
    if not draft.graph.edge_count:
        if loaded.origin.is_edited or loaded.origin.source is None:
            return loaded
        raise InputError(f"The network has {count(draft.graph.size, 'person')} but no ties.")
    network = draft.network("all")
    _ = draft.fingerprint, network.fingerprint, measured(network.piece())
    choices = Choices.of(loaded.whole) if loaded.choices == Choices() else loaded.choices
    return replace(loaded, network=network, choices=choices)


def measured(network: Network) -> Network:
    """With what every page asks of a piece worked out."""
    report("Measuring the radius and diameter")
    _ = network.fingerprint, network.radius, network.eccentricities.diameter_span()
    return network
