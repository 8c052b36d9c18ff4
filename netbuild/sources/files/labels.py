"""How text becomes a node's label."""

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction

LOOK_ALIKES_KEPT = "of nearly equal names as separate people"

# Longer runs of digits are codes, not numbers, and converting them takes quadratic time.
_WHOLE_NUMBER = re.compile(r"(0|-?[1-9][0-9]{0,39})(?:\.0+)?")
_SCIENTIFIC = re.compile(r"(\d(?:\.\d{1,30})?)[eE]\+(\d\d)")
_ODD_SPACES = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u200b": None, "\ufeff": None})
_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")


def parse_label(text: str) -> int | str:
    """A whole number in its usual spelling, or in a spreadsheet's, is an integer. All else is text.

    >>> [parse_label(text) for text in (" 7 ", "-3", "7.0", "1.2e+01", "007", "+7", "1.10", "NA")]
    [7, -3, 7, 12, '007', '+7', '1.10', 'NA']
    """
    if text.isascii():
        if text.isdigit() and text[0] != "0" and len(text) <= 40:  # most labels of most large files
            return int(text)
    else:
        # Invisible differences: a web page's spaces, and macOS's é in two characters.
        text = unicodedata.normalize("NFC", text.translate(_ODD_SPACES))
        text = unicodedata.normalize("NFKC", text) if text.isdecimal() else text  # full-width digits
    text = text.strip()
    whole = _WHOLE_NUMBER.fullmatch(text)
    if whole:
        return int(whole[1])
    if "+" in text and _SCIENTIFIC.fullmatch(text) and not has_lost_digits(text) and not Fraction(text) % 1:
        return int(Fraction(text))
    return text


def has_lost_digits(text: str) -> bool:
    """A spreadsheet shows a long id in this way, and saves what it shows.

    >>> [has_lost_digits(text) for text in ("1.23457E+17", "1.200000000000000000e+01", "1e+05")]
    [True, False, False]
    """
    found = _SCIENTIFIC.fullmatch(text)
    return found is not None and int(found[2]) > max(len(found[1]) - 2, 9)


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def short(value: object) -> str:
    """Something from a file, short enough for a message."""
    text = " ".join(str(value)[:200].split()).encode(errors="replace").decode()
    return text if len(text) <= 50 else text[:49] + "…"


def quoted(value: object) -> str:
    return f"“{short(value)}”"


def look_alikes(labels: Iterable[Hashable]) -> list[tuple[str, str]]:
    """Pairs of names that may be one name typed in two ways.

    >>> look_alikes(["Ann", "Bo", "ANN.", 7])
    [('Ann', 'ANN.')]
    """
    first: dict[str, str] = {}
    pairs = []
    for label in labels:
        if isinstance(label, str):
            key = " ".join(unicodedata.normalize("NFKC", label).casefold().split()).rstrip(".")
            if first.setdefault(key, label) != label:
                pairs.append((first[key], label))
    return pairs


def told_apart(labels: Sequence[Hashable], ids: Sequence[Hashable]) -> tuple[list[Hashable], list[int]]:
    """Distinct labels, and the places of those that needed their id for it.

    >>> told_apart(["Smith", "Lee", "Smith"], [1, 2, 3])
    (['Smith (id 1)', 'Lee', 'Smith (id 3)'], [0, 2])
    """
    uses = Counter(labels)
    distinct = list(labels)
    if len(uses) == len(labels):
        return distinct, []
    shared = [place for place, label in enumerate(labels) if uses[label] > 1]
    for place in shared:
        label = f"{labels[place]} (id {ids[place]})"
        while label in uses:
            label += "′"
        uses[label] = 1
        distinct[place] = label
    return distinct, shared
