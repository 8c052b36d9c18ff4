"""Matrix Market files, sparse or dense."""

import re
from collections.abc import Iterator

from netbuild.errors import InputError
from netbuild.graph.details import as_number
from netbuild.sources.files.labels import is_number, quoted
from netbuild.sources.files.raw_graph import RawGraph, check_listed_edges
from netbuild.sources.files.unpacking.text import numbered_lines, whole_number
from netbuild.wording import count

_SIZE_LINE = re.compile(rb"((?:\s*+%[^\n]*+)*+)\s*+(\d{1,20})[ \t]+\2[ \t]+(\d{1,20})[ \t]*\n\s*+([^\n]*)")


def lacks_only_banner(text: bytes, suffix: str) -> bool:
    """Whether the first row is a size line: it has one number more than the rest, or counts them."""
    size_line = _SIZE_LINE.match(text, 0, 2**16)
    if not size_line or re.match(rb"\s*%\s*(?:a?sym|bip)\b", text):  # which is KONECT's
        return False
    signs = [suffix == ".mtx" or bool(size_line[1]), len(size_line[4].split()) == 2]
    signs.append(text.count(b"\n", size_line.start(4), len(text.rstrip())) + 1 == int(size_line[3]))
    return sum(signs) > 1 and int(size_line[2]) > 1


def read_matrix_market(text: bytes) -> RawGraph:
    lines = ((number, line.split()) for number, line in numbered_lines(text) if not line.isspace())
    top = text[:1000].lower().lstrip().partition(b"\n")[0].decode(errors="replace")
    banner = top.split() if "matrixmarket" in top else []
    rows = ((number, words) for number, words in lines if not words[0].startswith("%"))
    sparse, general = "array" not in banner, "general" in banner
    number, words = next(rows, (0, []))
    if len(words) != 2 + sparse:
        raise InputError("The Matrix Market file lacks the line that gives its size; it may be cut short.")
    size, columns, *declared = (whole_number(word, number) for word in words)
    if size != columns:
        raise InputError(f"Line {number}: the matrix is {size:,} by {columns:,}; an adjacency matrix is square.")
    check_listed_edges(sum(declared))
    graph = RawGraph("Matrix Market")
    # Without the banner, nothing binds a file to count from 1.
    first = 0 if not banner and re.search(rb"(?m)^[ \t]*(?:\d+[ \t]+)?0\s", text + b"\n") else 1
    graph.number_nodes(size, first)

    skew = "skew-symmetric" in banner
    slots = _dense_slots(size, general, skew)
    expected = declared[0] if sparse else size * size if general else size * (size + 1) // 2 - skew * size
    least_words = 2 * sparse + ("pattern" not in banner and not sparse)
    found = 0
    for found, (number, words) in enumerate(rows, 1):
        if found > expected:
            raise InputError(f"Line {number}: the file has more than the {expected:,} entries it declares.")
        if len(words) < least_words:
            raise InputError(f"Line {number}: an entry needs a row and a column; the file may be cut short.")
        if sparse:
            row, column = whole_number(words[0], number) - first, whole_number(words[1], number) - first
            if not (0 <= row < size and 0 <= column < size):
                raise InputError(f"Line {number}: rows and columns run from {first} to {size + first - 1:,}.")
        else:
            row, column = next(slots)
        values, weight = words[2 * sparse :], None
        if values and values != ["1"]:
            if not all(map(is_number, values)):
                raise InputError(f"Line {number}: the entry {quoted(' '.join(values))} is not a number.")
            numbers = [float(value.replace(",", ".")) for value in values]
            if not any(numbers):
                continue
            weight = as_number(numbers[0])
        weight = 1 if values == ["1"] else weight
        graph.add_edge(row, column, weight, one_way=skew or None)
        if skew and weight is not None:
            graph.add_edge(column, row, -weight, one_way=True)
    if found < expected:
        raise InputError(f"The file is cut short: it has {count(found, 'entry', 'entries')} of {expected:,}.")
    if general:
        graph.fold_mirrored()
    elif banner:
        graph.directed = False
    return graph


def _dense_slots(size: int, general: bool, skew: bool) -> Iterator[tuple[int, int]]:
    """Column by column; a symmetric matrix stores only its lower triangle."""
    return ((row, column) for column in range(size) for row in range(0 if general else column + skew, size))
