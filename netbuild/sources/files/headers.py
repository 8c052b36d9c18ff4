"""What the words of a header say about its columns."""

import re
from collections.abc import Sequence

_ENDS = [
    pair.split("/")
    for pair in """source/target from/to src/dst src/dest src/tgt src/trg src/target source/destination
    source/dest origin/destination origin/dest sender/receiver sender/recipient ego/alter start/end
    head/tail parent/child follower/followee follower/followed citing/cited caller/callee quelle/ziel
    von/nach source/cible origen/destino origem/destino fuente/destino bron/doel источник/цель""".split()  # noqa: SIM905
]
_TIMES = ("start", "end")
_NODE_WORDS = frozenset(
    """node vertex id name person people user actor member friend contact author coauthor character
    employee manager colleague student partner gene protein city airport station company account page
    item entity neighbor neighbour col column var knoten nom nombre""".split()  # noqa: SIM905
) | {word for pair in _ENDS for word in pair}
_DETAIL_WORDS = frozenset(
    """weight weights w value strength count type kind label time timestamp date year sign rating score
    distance cost length note notes comment relation relationship interaction directed color colour key
    index unnamed row no nr edgeid id gewicht poids peso""".split()  # noqa: SIM905
)
_WEIGHT_WORDS = frozenset({"weight", "weights", "value", "strength", "gewicht", "poids", "peso"})
_ID_WORDS = ("id", "nodeid", "node", "key", "vertex")
_NAME_WORDS = ("label", "name", "nodelabel", "nodename", "fullname", "title")
_SUFFIXES = r"(?:node|vertex)?(?:id|name|label)?"


def _plain(cell: str) -> str:
    return re.sub(r"[\W_]+", "", cell[:100].casefold())


def _words(cell: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell[:100])
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def node_pairs(cells: Sequence[str]) -> list[tuple[int, int]]:
    """The columns named like the two ends of an edge; more than one pair if that is unclear.

    >>> node_pairs(["Weight", "TARGET", "Source"]), node_pairs(["FromNodeId", "ToNodeId"])
    ([(2, 1)], [(0, 1)])
    """
    names = [_plain(cell) for cell in cells[:200]]
    places = {name: column for column, name in reversed(list(enumerate(names)))}
    exact: list[tuple[int, int]] = []
    suffixed: list[tuple[int, int]] = []
    times: list[tuple[int, int]] = []
    for start, end in _ENDS:
        for column, name in enumerate(names):
            suffix = name.removeprefix(start)
            if name.startswith(start) and end + suffix in places and re.fullmatch(_SUFFIXES, suffix):
                found = suffixed if suffix else times if (start, end) == _TIMES else exact
                found.append((column, places[end + suffix]))
    if names.count("source") == 1 == names.count("target"):
        return exact[:1]
    return exact or suffixed or (times if sum(map(bool, names)) == 2 else [])


def twin_pairs(cells: Sequence[str]) -> list[tuple[int, int]]:
    """The columns named alike but for a 1 and a 2, or an A and a B.

    >>> twin_pairs(["when", "Person A", "Person B"]), twin_pairs(["node1", "node2"])
    ([(1, 2)], [(0, 1)])
    """
    places = {tuple(_words(cell)): column for column, cell in enumerate(cells[:200])}
    return [
        (column, places[twin])
        for words, column in places.items()
        for first, second in (("1", "2"), ("a", "b"), ("i", "j"), ("u", "v"), ("one", "two"))
        if first in words
        and len(words) > 1
        and (twin := tuple(second if word == first else word for word in words)) in places
    ]


def sounds_like_nodes(cell: str) -> bool:
    return any(word in _NODE_WORDS or word.removesuffix("s") in _NODE_WORDS for word in _words(cell))


def people_first(kinds: Sequence[str]) -> list[str]:
    return sorted(kinds, key=lambda kind: "event" in _words(kind))


def is_detail(cell: str) -> bool:
    """A column that describes an edge or numbers the rows."""
    return not cell or cell == "#" or _plain(cell).rstrip("0123456789") in _DETAIL_WORDS


def is_index(cell: str) -> bool:
    return _plain(cell) in ("", "unnamed0", "index")


def is_weight(cell: str) -> bool:
    return _plain(cell) in _WEIGHT_WORDS


def id_and_name(cells: Sequence[str]) -> tuple[int | None, int | None]:
    """The id column and the name column of a node table."""
    names = [_plain(cell) for cell in cells]

    def first_of(words: Sequence[str]) -> int | None:
        return next((names.index(word) for word in words if word in names), None)

    return first_of(_ID_WORDS), first_of(_NAME_WORDS)
