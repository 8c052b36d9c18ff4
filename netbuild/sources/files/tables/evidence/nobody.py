"""Whether NA, NULL and the like are nobody, or somebody's name."""

from collections.abc import Hashable, Sequence
from itertools import islice
from typing import Literal

import numpy as np

from netbuild.kernels.compiling import Array
from netbuild.sources.files.labels import is_number
from netbuild.sources.files.values import ERRORS, MARKERS, MISSING_CODES, PLACEHOLDERS

_CODES = frozenset(map(str, (0, -1, *MISSING_CODES)))
_NO_NAMES = frozenset({"N/A", "n/a", "N.A.", "n.a."})
_NAMES_COMPARED = 1000

# Pairs are alike at both ends. In the others each source has a row of its own, whose cells may have to stay empty;
# with answers, a number can be a code for that too.
Rows = Literal["pairs", "people", "answers"]


def is_among_codes(name: str, names: Sequence[Hashable]) -> bool:
    """
    >>> is_among_codes("NA", ["ZA", "NA", "BW"]), is_among_codes("NA", ["Ila", "NA", "Bo"])
    (True, False)
    """
    others = [other for other in map(str, islice(names, _NAMES_COMPARED)) if other and other != name]
    alike = sum(len(other) == len(name) and other.isupper() and other.isalpha() for other in others)
    return name.isupper() and name.isalpha() and 2 * alike > len(others)


def judge(texts: Sequence[str], sources: Array, targets: Array, rows: Rows) -> tuple[list[int], list[int]]:
    """Of the suspect `texts`, the places of those that are nobody, and of those that are names."""
    if rows == "pairs":
        suspects = [place for place, text in enumerate(texts) if text in MARKERS]
    else:
        codes = _CODES if rows == "answers" else ()
        suspects = [place for place, text in enumerate(texts) if text.casefold() in PLACEHOLDERS or text in codes]
    if not suspects:
        return [], []
    others = list(islice((text for text in texts if text and text.casefold() not in PLACEHOLDERS), _NAMES_COMPARED))
    numbered = len(others) > 1 and all(map(is_number, others))
    own_rows = np.bincount(sources, minlength=len(texts))
    mentions = np.bincount(targets, minlength=len(texts))
    twice = set(sources[sources == targets].tolist())
    # Where one such word is somebody, as in a network of keywords, the others are too.
    some_are_names = any(own_rows[place] and texts[place] not in ERRORS and place not in twice for place in suspects)

    def is_nobody(place: int) -> bool:
        text = texts[place]
        if text in _CODES:
            strangers = (mentions > 0) & (own_rows == 0) & np.array(list(map(bool, texts)))
            return not own_rows[place] and 4 * (strangers.sum() - 1) <= (own_rows > 0).sum()
        if text in ERRORS or numbered:
            return True
        if is_among_codes(text, others):
            return False
        if rows != "pairs":
            return not own_rows[place] or text in MARKERS - {"NA", "None"} or place in twice
        if place in twice:
            return True
        return not some_are_names and (mentions[place] > 1 or text in _NO_NAMES)

    nobody = [place for place in suspects if is_nobody(place)]
    return nobody, [place for place in suspects if place not in nobody and texts[place] in MARKERS]
