"""Small helpers for sentences that people read."""

from collections.abc import Sequence


class Caution(str):
    """A note that says that a result may well be wrong. It travels among the other notes, and is shown above them."""


def count(number: int, noun: str, plural: str | None = None) -> str:
    """
    >>> count(1, "tie"), count(1200, "tie"), count(2, "person")
    ('1 tie', '1,200 ties', '2 people')
    """
    plural = plural or ("people" if noun == "person" else f"{noun}s")
    return f"{number:,} {noun if number == 1 else plural}"


def separator(items: Sequence[str]) -> str:
    """What stands between these in a list. Names that hold commas would run together with commas between them."""
    return "; " if any("," in item and item[0] != "“" for item in items) else ", "


def listing(items: Sequence[str], most: int = 6, last: str = "and") -> str:
    """
    >>> listing(["a", "b", "c"]), listing(["a", "b", "c", "d"], most=2)
    ('a, b and c', 'a, b and 2 more')
    >>> listing(["JEONG, H", "OLTVAI, Z", "UETZ, P"])
    'JEONG, H; OLTVAI, Z and UETZ, P'
    """
    shown = list(items[:most])
    between = separator(shown)
    if len(items) > most:
        shown.append(f"{len(items) - most:,} more")
    return f" {last} ".join([between.join(shown[:-1]), shown[-1]]) if len(shown) > 1 else "".join(shown)


def duration(seconds: float) -> str:
    """
    >>> duration(4.2), duration(200)
    ('4 s', '3 min')
    """
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.0f} h"
