"""What the user has told the Advice page. It goes by names, so that it outlasts edits and fits in a link or a file."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from typing import Any

from netbuild.advice.inputs import is_cost
from netbuild.advice.question import LIMIT_NAMES
from netbuild.errors import InputError
from netbuild.graph.ways.measure import DIRECTIONS, LONGEST, ByType
from netbuild.limits import MAX_NODES
from netbuild.search.goals import GOALS
from netbuild.sources.files.labels import parse_label, quoted

Pick = str | tuple[str, str]  # a name; or an attribute and a value, for everyone who has it
LINKED = 200  # entries of one list
BY_TYPE = "types"  # also in a link, for a table of lengths with nothing in it yet


@dataclass(frozen=True)
class Wishes:
    goal: str = "closeness"
    hops: int | None = None  # None follows the network
    delta: int | None = None
    budget: int = 3
    member: str | None = None
    known: tuple[Pick, ...] = ()
    avoid: tuple[Pick, ...] = ()
    targets: tuple[Pick, ...] = ()  # empty for everyone
    keep: tuple[str, ...] = ()
    effort: str | None = None  # the attribute that gives the costs
    costs: tuple[tuple[str, float], ...] = ()  # those typed in
    lengths: str | ByType | None = None  # these two as in a Measure
    direction: str = "both"

    @property
    def types(self) -> dict[str, tuple[int, int]]:
        """Each type's lengths, along and against."""
        return dict(self.lengths) if isinstance(self.lengths, tuple) else {}

    @property
    def kind_of_length(self) -> str:
        return BY_TYPE if isinstance(self.lengths, tuple) else self.lengths or "hops"

    def by_hops(self) -> "Wishes":
        return replace(self, lengths=None, direction="both")

    def saved(self) -> dict[str, Any]:
        """For JSON: the goal, and all else that differs from the defaults."""
        usual = asdict(Wishes())
        return {name: value for name, value in asdict(self).items() if value != usual[name] or name == "goal"}

    @classmethod
    def from_saved(cls, saved: object) -> tuple["Wishes", list[str]]:
        """A part that cannot be used leaves its default, and a warning."""
        if not isinstance(saved, Mapping):
            return cls(), ["The situation cannot be read."]
        parts, warnings = {}, []
        for name in [name for name in _READERS if saved.get(name) is not None]:
            try:
                parts[name] = _READERS[name](saved[name])
            except InputError as error:
                warnings.append(f"{name} must be {error}, not {quoted(saved[name])}.")
        if parts and saved.get("goal") is None and not parts.keys() & {"lengths", "direction"}:
            parts["goal"] = "center"  # which release 0.1 left unsaid
        if parts.get("goal") == "cover":  # everyone within the radius, which is what `hops` defaults to
            parts |= {"goal": "reach", "hops": None}
        return cls(**parts), warnings

    def query(self) -> dict[str, str]:
        """Only samples and generated networks have links, and their names hold no comma or colon."""

        def text(value: Any, sign: str = ",") -> str:
            if isinstance(value, tuple):
                return sign.join(text(part, ":") for part in value[:LINKED])
            return str(value).removesuffix(".0") if isinstance(value, float) else str(value)

        unused = set(LIMIT_NAMES.values()) - {LIMIT_NAMES.get(self.goal)}
        return {
            name: BY_TYPE if value == () else text(value) for name, value in self.saved().items() if name not in unused
        }

    @classmethod
    def from_query(cls, query: Mapping[str, str]) -> tuple["Wishes", list[str]]:
        saved: dict[str, Any] = dict(query)
        for name in query.keys() & LIMIT_NAMES.values():
            saved[name] = parse_label(query[name])
        for name in query.keys() & {"known", "avoid", "targets", "keep", "costs"}:
            saved[name] = [
                part.split(":", 1) if ":" in part else part for part in query[name].split(",")[:LINKED] if part
            ]
        for pair in saved.get("costs", ()):
            with suppress(ValueError, TypeError, IndexError):
                pair[1] = float(pair[1])
        if (lengths := query.get("lengths", "")) == BY_TYPE or ":" in lengths:
            rows = [part.split(":") for part in lengths.split(",")[:LINKED] if part != BY_TYPE]
            saved["lengths"] = [
                (name, list(map(parse_label, pair * 2 if len(pair) == 1 else pair))) for name, *pair in rows
            ]
        return cls.from_saved(saved)


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple) else value


def _reader(expected: str, fits: Callable[[Any], bool]) -> Callable[[Any], Any]:
    def read(value: Any) -> Any:
        if not fits(value):
            raise InputError(expected)
        return tuple(dict.fromkeys(_frozen(value))) if isinstance(value, list | tuple) else value

    return read


def _is_text(value: object) -> bool:
    return isinstance(value, str)


def _is_pair(value: object, second: Callable[[Any], bool]) -> bool:
    return isinstance(value, list | tuple) and len(value) == 2 and _is_text(value[0]) and second(value[1])


def _list_of(expected: str, fits: Callable[[Any], bool]) -> Callable[[Any], Any]:
    return _reader(expected, lambda value: isinstance(value, list | tuple) and all(map(fits, value)))


def _is_length_each_way(pair: object) -> bool:
    return (
        isinstance(pair, list | tuple)
        and [type(length) is int and 1 <= length <= LONGEST for length in pair] == [True] * 2
    )


def _are_lengths(value: object) -> bool:
    if isinstance(value, list | tuple):
        return all(_is_pair(row, _is_length_each_way) for row in value)
    return value in ("strength", "weight")


_NUMBER = _reader(
    f"a whole number from 1 to {MAX_NODES:,}", lambda value: type(value) is int and 1 <= value <= MAX_NODES
)
_PICKS = _list_of("names or groups", lambda pick: _is_text(pick) or _is_pair(pick, _is_text))
_READERS = {
    "goal": _reader(f"one of {', '.join(GOALS)}", lambda goal: _is_text(goal) and goal in GOALS),
    **dict.fromkeys(("hops", "delta", "budget"), _NUMBER),
    "member": _reader("a name", _is_text),
    **dict.fromkeys(("known", "avoid", "targets"), _PICKS),
    "keep": _list_of("names", _is_text),
    "effort": _reader("an attribute's name", _is_text),
    "costs": _list_of("names, each with a number above 0", lambda pair: _is_pair(pair, is_cost)),
    "lengths": _reader(f"strength, weight, or types with lengths from 1 to {LONGEST}", _are_lengths),
    "direction": _reader(f"one of {', '.join(DIRECTIONS)}", lambda way: way in DIRECTIONS),
}
