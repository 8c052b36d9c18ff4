"""How a cell splits into names."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

# In the order of trust: a name is likelier to hold a comma than a semicolon.
SEPARATORS = (";", "|", "\n", " and ", " & ", ",")
_OTHER_ANDS = (" und ", " et ", " y ", " e ", " en ", " и ", "、", "，", " / ")
_ADDRESS = re.compile(r"[\w.%+'=&#/-]{1,200}@[\w-]+(?:\.[\w-]+)*")
_ET_AL = re.compile(r"[,;]?\s(?:et\.? al\.?|and others)$")
_AFTER_NAME = re.compile(r"(?:[^\W\d_]\.[ -]{0,2}){1,6}|[JS]r\.?|II|III")
_INITIALS = re.compile(r"(?:[^\W\d_]\.?[ -]?){1,4}")
_NAME = re.compile(r"(?:[^\W\d_]|[ .,'’‐-]){3,60}")
_PARTICLES = frozenset("van von de der den da das do dos del della di du la le el al bin ibn ten ter y e".split())  # noqa: SIM905


@dataclass(frozen=True)
class Listing:
    signs: tuple[str, ...] = ()
    paired: bool = False  # only every second comma separates: Voss, Ila, Quill, Oren
    closed: bool = False  # a full stop ends the list
    addresses: bool = False  # of "Ila <ila@example.org>", the address counts

    @classmethod
    def first_in(cls, text: str, given: tuple[str, ...] | None) -> "Listing":
        return cls(given or tuple(sign for sign in SEPARATORS if sign in text)[:1] or (",", ";", "|"))

    def __bool__(self) -> bool:
        return bool(self.signs) or self.addresses

    def split(self, cell: str) -> list[str]:
        """
        >>> Listing((";",)).split("Ann; Bo;"), Listing((",",)).split("['Ann', 'Bo']"), WHOLE.split("Voss, Ila")
        (['Ann', 'Bo'], ['Ann', 'Bo'], ['Voss, Ila'])
        >>> Listing((",",)).split("Voss, I., Quill, O.-P. et al."), Listing(addresses=True).split("Voss, I <IV@x.org>")
        (['Voss, I.', 'Quill, O.-P.'], ['iv@x.org'])
        """
        if not self:
            return [cell] if cell else []
        is_literal = cell[:1] + cell[-1:] in ("[]", "{}") and (
            cell[1:2] in "'\"]}" or any(s in cell for s in self.signs)
        )
        parts = [cell[1:-1] if is_literal else _ET_AL.sub("", cell).removesuffix("." * self.closed)]
        for sign in self.signs:
            parts = [piece for part in parts for piece in self._pieces(part, sign)]
        names = [name for part in parts if (name := part.strip().strip("'\"" if is_literal else ""))]
        return [found for name in names for found in addresses_in(name) or [name]] if self.addresses else names

    def _pieces(self, text: str, sign: str) -> list[str]:
        if sign != ",":
            return text.split(sign)
        if self.addresses and "@" in text:
            return [text]
        pieces: list[str] = []
        for place, piece in enumerate(text.split(",")):
            is_tail = place % 2 if self.paired else _AFTER_NAME.fullmatch(piece.strip()) and piece != piece.lower()
            if place and is_tail and not _AFTER_NAME.fullmatch(pieces[-1].strip()):
                pieces[-1] += f",{piece}"
            else:
                pieces.append(piece)
        return pieces


WHOLE = Listing()


def merged(listings: Iterable[Listing]) -> Listing:
    """One for all the columns of a table."""
    found = list(listings)
    signs = tuple(dict.fromkeys(sign for listing in found for sign in listing.signs))
    return Listing(signs, *(any(getattr(one, way) for one in found) for way in ("paired", "closed", "addresses")))


def addresses_in(text: str) -> list[str]:
    """Each once, as "ila@x.org <ila@x.org>" has it twice."""
    found = _ADDRESS.findall(text) if "@" in text else ()
    return list(dict.fromkeys(address.lstrip("'").lower() for address in found))


def is_full_name(text: str) -> bool:
    """
    >>> [is_full_name(text) for text in ("Voss, Ila", "Ila van Dam", "Voss I.", "Ila", "Ila Voss, Oren Quill", "a b")]
    [True, True, True, False, False, False]
    """
    if not _NAME.fullmatch(text) or text.count(",") > 1:
        return False
    sides = [[word for word in side.split() if word not in _PARTICLES] for side in text.split(",")]
    words = [word for side in sides for word in side]
    are_two = len(sides) == 2 and all(len(side) > 1 and len(side[0].strip(".")) > 1 for side in sides)
    return 1 < len(words) < 6 and not any(word.islower() for word in words) and not are_two


def is_cited_name(text: str) -> bool:
    """Written as only people are: with initials, or with the family name first."""
    words = text.split()
    has_initials = any(word.isupper() and _INITIALS.fullmatch(word) for word in words) and not text.isupper()
    return is_full_name(text) and ("," in text or has_initials)


def share_of_names(cells: Sequence[str], listing: Listing) -> float:
    names = [name for cell in cells for name in listing.split(cell)]
    return sum(map(is_full_name, names)) / max(len(names), 1)


def of_full_names(cells: Sequence[str]) -> Listing:
    """What splits these cells into people's full names, if anything does."""
    text = "\0".join(cells)
    signs = [sign for sign in (*SEPARATORS, *_OTHER_ANDS) if sign in text]
    tried = [Listing((sign,)) for sign in signs]
    if "," in signs and not {";", "|"} & set(signs):
        tried += [Listing((sign, ",")) for sign in signs if sign != ","]
        if _come_in_twos(cells):
            tried.append(Listing((",",), paired=True))
    shares = {listing: share_of_names(cells, listing) for listing in (WHOLE, *tried)}
    best = max(shares, key=shares.__getitem__)
    if not best or shares[best] < 0.6:
        return WHOLE
    lists = [names for cell in cells if len(names := best.split(cell)) > 1]
    closed = 5 * sum(names[-1][-1] == "." != names[0][-1] for names in lists) > 4 * len(lists)
    return Listing(best.signs, best.paired, closed)


def _come_in_twos(cells: Sequence[str]) -> bool:
    """Family and given names by turns. In a list of single names, each turns up in any place."""
    lists = [[part.strip() for part in cell.split(",")] for cell in cells if "," in cell]
    first, second = ({name for names in lists for name in names[start::2]} for start in (0, 1))
    return all(len(names) % 2 == 0 for names in lists) and 10 * len(first & second) < len(first)
