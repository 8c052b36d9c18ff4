"""A workspace as the text that the user's browser keeps, beside the files that it names.

It says how to make each network again, and holds none. What comes back is checked as a link or a file would be.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from netbuild.errors import InputError
from netbuild.merging.merger import method_of
from netbuild.sources.files.labels import quoted
from netbuild.sources.recipes import Recipe
from netbuild.ui.state import links
from netbuild.ui.state.origins import Origin, files_of
from netbuild.ui.state.plain import MissingFile, from_plain, to_plain
from netbuild.ui.state.plan import WAYS, Plan
from netbuild.ui.state.wishes import Wishes
from netbuild.ui.state.workspace import UNDO_STEPS, Workspace
from netbuild.wording import listing

MOST_KEPT_BYTES = 50 * 2**20  # of one file


class Entry(NamedTuple):
    title: str
    origin: Any  # read apart from the rest, which outlasts a missing file


@dataclass
class Journal:
    version: Literal[1]
    networks: list[Entry]
    yours: list[int]  # places in `networks`
    shown: tuple[int, int, int]  # likewise: the current network, and Merge's sides
    pieces: tuple[int, int, int]
    situations: dict[str, Any]
    settings: dict[str, dict[str, str]]  # of a page, as in its link
    plan: Plan


def is_too_large(origin: Origin) -> bool:
    return any(len(data) > MOST_KEPT_BYTES for data in origin.files)


def files_to_keep(space: Workspace) -> list[bytes]:
    return files_of(origin for origin in _networks(space) if not is_too_large(origin))


def _shown(space: Workspace) -> list[Origin]:
    """A file that waits for an answer about its columns is where the user stands."""
    return [Origin(each.failed_upload) if each.is_asking else each.origin for each in (space, *space.sides)]


def _networks(space: Workspace) -> list[Origin]:
    return list(dict.fromkeys([*space.yours, *_shown(space)]))


def write(space: Workspace, digests: Mapping[bytes, str]) -> str:
    """`digests` has the `files_to_keep`."""

    def name_of(data: bytes) -> str:
        return digests.get(data, "")

    networks, (a, b) = _networks(space), space.sides
    current, first, second = map(networks.index, _shown(space))
    journal = Journal(
        1,
        [Entry(origin.title, origin) for origin in networks],
        list(map(networks.index, space.yours)),
        (current, first, second),
        (space.piece, a.piece, b.piece),
        {name: wishes.saved() or {} for name, wishes in space.situations.items()},
        {page: links.settings_of(space, page) for page in ("compare", "explore")},
        space.plan,
    )
    return json.dumps(to_plain(journal, name_of))


def read(text: str | bytes, files: Mapping[str, bytes]) -> Workspace:
    """Its networks are pending, and open as any others do. Its `failure` says what could not be brought back."""
    try:
        return _workspace(from_plain(Journal, json.loads(text), files), lambda data: from_plain(Origin, data, files))
    except (ValueError, LookupError, RecursionError):
        return Workspace(failure=InputError("What this browser kept of your work cannot be read."))


def _workspace(journal: Journal, read_origin: Callable[[Any], Origin]) -> Workspace:
    origins: list[Origin | None] = []
    lost = []
    for title, data in journal.networks:
        try:
            origins.append(_checked(read_origin(data)))
        except (MissingFile, ValueError):
            origins.append(None)
            lost.append(quoted(title))
    space = Workspace(yours=[origin for place in journal.yours if (origin := origins[place])])
    for each, place, piece in zip((space, *space.sides), journal.shown, journal.pieces, strict=True):
        if origin := origins[place]:
            each.open(origin)
            each.piece = max(piece, 0)
    changes = space.origin.changes
    space.history = [replace(space.origin, changes=changes[:done]) for done in range(len(changes))[-UNDO_STEPS:]]
    space.situations = {name: Wishes.from_saved(saved)[0] for name, saved in journal.situations.items()}
    for page in ("compare", "explore"):
        links.apply(space, journal.settings[page], page)
    space.plan, space.warnings = _checked_plan(journal.plan), []
    if lost:
        space.failure = InputError(f"This browser did not keep {listing(lost)}. Upload again to go on.")
    return space


def _checked(origin: Origin) -> Origin:
    source = origin.source
    if not isinstance(source, Recipe):
        return origin
    return replace(origin, source=Recipe.of(source.key, dict(source.values), source.seed))


def _checked_plan(plan: Plan) -> Plan:
    method_of(plan.algorithm)
    if plan.way not in WAYS or len(plan.chosen) not in (0, 1, 2) or (plan.delta or 2) < 2 or (plan.per_person or 1) < 1:
        raise ValueError("not a plan")
    return plan
