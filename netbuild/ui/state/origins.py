"""Where a network came from, and what was done to it since: enough to make it again."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal

from netbuild.graph.draft import Draft
from netbuild.sources import editing
from netbuild.sources.files import ReadOptions
from netbuild.sources.recipes import Recipe
from netbuild.sources.selection import EVERYTHING, Selection

EditName = Literal["add_edge", "remove_edge", "add_node", "remove_node"]


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes
    options: ReadOptions = field(default_factory=ReadOptions)
    node_table: bytes | None = None


@dataclass(frozen=True)
class Edit:
    change: EditName
    names: tuple[str, ...]

    def __post_init__(self) -> None:
        if len(self.names) != (2 if self.change.endswith("edge") else 1):
            raise ValueError(f"{self.change} cannot take {self.names}")

    def apply(self, draft: Draft) -> Draft:
        return getattr(editing, self.change)(draft, *self.names)


@dataclass(frozen=True)
class Origin:
    source: Recipe | Upload | None  # None for a network that was built from nothing
    changes: tuple[Selection | Edit, ...] = ()

    @property
    def recipe(self) -> Recipe | None:
        """None for the user's own, which no link gives. A changed sample is their own."""
        return self.source if isinstance(self.source, Recipe) and not self.changes else None

    @property
    def upload(self) -> Upload | None:
        """None once it is edited, as reading the file another way would undo that."""
        return self.source if isinstance(self.source, Upload) and not self.is_edited else None

    @property
    def is_edited(self) -> bool:
        return any(isinstance(change, Edit) for change in self.changes)

    @property
    def selection(self) -> Selection:
        return self.changes[-1] if self.changes and isinstance(self.changes[-1], Selection) else EVERYTHING

    @property
    def name(self) -> str:
        """What all its versions are called."""
        if isinstance(self.source, Upload):
            return self.source.name or "Pasted text"
        return self.source.title if self.source else "A new network"

    @property
    def title(self) -> str:
        return f"{self.name}, edited" if self.is_edited else self.name

    @property
    def files(self) -> list[bytes]:
        files = [self.source.data, self.source.node_table] if isinstance(self.source, Upload) else []
        return [data for data in files if data is not None]

    def then(self, change: Selection | Edit) -> "Origin":
        """Selections do not pile up: one takes the place of the last."""
        is_replaced = isinstance(change, Selection) and self.selection != EVERYTHING
        earlier = self.changes[:-1] if is_replaced else self.changes
        return replace(self, changes=earlier if change == EVERYTHING else (*earlier, change))

    def is_version_of(self, other: "Origin") -> bool:
        if isinstance(self.source, Upload) and isinstance(other.source, Upload):
            return (self.source.name, self.source.data) == (other.source.name, other.source.data)
        return self.source == other.source


def files_of(origins: Iterable[Origin]) -> list[bytes]:
    return list(dict.fromkeys(data for origin in origins for data in origin.files))
