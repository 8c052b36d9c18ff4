"""How text becomes a weight, a matrix entry or an attribute's value, and the ways in which people write "missing"."""

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from netbuild.graph.details import Edges
from netbuild.kernels.compiling import Array
from netbuild.sources.files.labels import is_number, parse_label, quoted
from netbuild.wording import count, listing

# Nobody is called this. `<NA>` is also what an unquoted NA in a file of R's becomes.
ERRORS = frozenset(
    r"""#N/A #REF! #VALUE! #NAME? #DIV/0! #NULL! #NUM! #SPILL! #CALC! #ERROR! #NV #BEZUG! #WERT! #N/D #N/B
    \N <NA> <null>""".split()  # noqa: SIM905
) | {"[Anonymous]", "[No author name available]"}
# Somebody may be: Namibia, a keyword, a sign in a network of words.
MARKERS = ERRORS | {"NA", "N/A", "n/a", "N.A.", "n.a.", "NaN", "nan", "NULL", "null", "None", "-", "--", "—", "?", "."}
PLACEHOLDERS = frozenset(
    {marker.casefold() for marker in MARKERS}
    | {"nobody", "no one", "no-one", "noone", "unknown", "missing", "blank", "(blank)", "undefined", "nil", "tbd"}
    | {"vacant", "other", "anonymous", "[deleted]", "not applicable", "don't know", "no answer", "–", "???"}
    | {
        "[no author id available]",
        "anon",
        "et al.",
        "others",
        "...",
        "…",
        "undisclosed-recipients:",
        "niemand",
        "nadie",
    }
)
MISSING_CODES = (-9, -77, -88, -98, -99, -999, -9999, -99999, 99, 999, 9999, 99999)  # as surveys write "no answer"
TOTALS = frozenset({"total", "totals", "sum", "grand total", "summe", "gesamt"})

_NO = frozenset({"", "0", "-", "–", "—", ".", "false", "f", "no", "n", "nein", "non", "falsch", "faux"})
_YES = frozenset({"1", "+", "x", "✓", "✔", "true", "t", "yes", "y", "ja", "oui", "si", "sí", "wahr", "vrai"})
_GROUPED = re.compile(r"-?[1-9]\d{0,2}(?:(?:,\d{3})+\.\d+|(?:,\d{3}){2,}|(?:[ '’\u00a0\u202f]\d{3})+(?:[.,]\d+)?)")
_NEGATIVE = re.compile(r"[−–](\d[\d.,]*)|\((\d[\d.,]*)\)|(\d[\d.,]*)-")  # as typesetters and accountants write
_DATE = re.compile(
    r"""(?:[^\W\d_]{2,9}\.?,?\ )?(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:19|20)\d\d|\d\d?/\d\d?/\d\d
    |\d\d?[-\ ][^\W\d_]{3,9}\.?[-\ ]\d\d(?:\d\d)?|[^\W\d_]{3,9}\.?\ \d\d?,\ \d{4}
    |\d\d?:\d\d(?::\d\d)?)(?:,?[T\ ].{0,30})?""",
    re.VERBOSE,
)
_DECIMAL = re.compile(r"-?(?:0|[1-9]\d*)?(?:[.,]\d+)?(?:[eE][-+]\d+)?")


def number(text: str) -> float | None:
    """
    >>> [number(text) for text in ("2", "0,5", "1,234.5", "1 000", "−2", "(2)", "2-", "two")]
    [2.0, 0.5, 1234.5, 1000.0, -2.0, -2.0, -2.0, None]
    """
    if not is_number(text):
        if negative := _NEGATIVE.fullmatch(text):
            return number(f"-{negative[negative.lastindex or 0]}")
        if not _GROUPED.fullmatch(text):
            return None
        text = re.sub(r"[^\d.-]" if "." in text or text.count(",") > 1 else r"[^\d,-]", "", text)
    value = float(text.replace(",", "."))
    return value if math.isfinite(value) else None


def is_date(text: str) -> bool:
    """
    >>> [is_date(text) for text in ("2025-03-01 09:10", "3/1/25", "Mon, 6 Jan 2025", "9:30 AM", "10.0.0.1", "1.2.3")]
    [True, True, True, True, False, False]
    """
    return _DATE.fullmatch(text) is not None


def entry_value(cell: str) -> float | None:
    """What a cell says of a tie: 0 for none, NaN for a missing answer, None if it says no such thing."""
    if (word := cell.lower()) in _NO:
        return 0
    return 1 if word in _YES else math.nan if cell in MARKERS or word == "na" else number(cell)


def typed(cells: Sequence[str]) -> list[object]:
    """A column's values: numbers if all are, else text. Codes such as 007 are text.

    >>> typed(["7", "NA", "1.5"]), typed(["007", "NA", ""])
    ([7, None, 1.5], ['007', 'NA', None])
    """
    present = set(cells) - MARKERS - {""}
    if present and all(len(cell) < 40 and _DECIMAL.fullmatch(cell) and is_number(cell) for cell in present):
        numbers = {cell: int(cell) if cell.lstrip("-").isdigit() else number(cell) for cell in present}
        return [numbers.get(cell) for cell in cells]
    return [None if not cell or cell in ERRORS else cell for cell in cells]


def declared_value(text: str, kind: str) -> object:
    """A value of the type that GraphML or GEXF declares, or the text if it is none."""
    text = text.strip()
    if kind == "boolean":
        return {"true": True, "1": True, "false": False, "0": False}.get(text.lower(), text or None)
    if kind in ("int", "integer", "long", "short", "byte") and isinstance(whole := parse_label(text), int):
        return whole
    if kind in ("int", "integer", "long", "float", "double", "bigdecimal"):
        return None if text in MARKERS or not text else text if (value := number(text)) is None else value
    return text or None


def missing_rows(edges: Edges, notes: list[str], codes: Iterable[str] | None = None) -> Array:
    """Which entries stand for a missing answer: NaN, and `codes`, or else those that stand out as codes."""
    assert edges.weights is not None
    numbers = _codes(edges, edges.weights) if codes is None else [c for c in map(number, codes) if c is not None]
    coded = np.isin(edges.weights, numbers)
    missing = coded | np.isnan(edges.weights)
    if missing.any():
        found = [quoted(f"{code:g}") for code in np.unique(edges.weights[coded])]
        which = f" ({listing(found)})" if found else ""
        notes.append(f"Took {count(int(missing.sum()), 'missing value')}{which} as no tie.")
    return missing


def without_missing(edges: Edges, notes: list[str], codes: Iterable[str] | None = None) -> Edges:
    return edges.only(~missing) if (missing := missing_rows(edges, notes, codes)).any() else edges


def _codes(edges: Edges, weights: Array) -> list[float]:
    values = np.unique(weights[~np.isnan(weights)])
    nines = np.isin(values, MISSING_CODES) | (values >= 1e37)
    plain = values[~nines]
    codes = [
        code
        for code in values[nines].tolist()
        if (plain.min(initial=0) >= 0 if code < 0 else 10 * plain.max(initial=0) <= code + 1 and len(plain))
    ]
    for code in (-1, 9):
        # Beside 0 and 1 these may be enemies or close friends, unless they fill the rows that have them.
        if set(plain.tolist()) == {1, code}:
            others = edges.sources != edges.targets
            rows, repeats = np.unique(edges.sources[others & (weights == code)], return_counts=True)
            size = len(np.unique(edges.targets))
            if (repeats >= max(size - 1, 2)).all() and not np.isin(edges.sources[others & (weights == 1)], rows).any():
                codes.append(code)
    return codes
