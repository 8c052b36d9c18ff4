"""Matrix Market files, sparse or dense."""

from collections.abc import Iterator

from netbuild.errors import InputError
from netbuild.sources.files.labels import is_number, quoted
from netbuild.sources.files.raw_graph import RawGraph, check_listed_edges
from netbuild.sources.files.tables.matrix import fold_mirrored
from netbuild.sources.files.unpacking.text import numbered_lines, whole_number
from netbuild.wording import count


def read_matrix_market(text: bytes) -> RawGraph:
    lines = ((number, line.split()) for number, line in numbered_lines(text) if not line.isspace())
    banner = [word.lower() for word in next(lines)[1]]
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
    graph.number_nodes(size)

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
            row, column = whole_number(words[0], number) - 1, whole_number(words[1], number) - 1
            if not (0 <= row < size and 0 <= column < size):
                raise InputError(f"Line {number}: rows and columns run from 1 to {size:,}.")
        else:
            row, column = next(slots)
        values = words[2 * sparse :]
        if values and values != ["1"]:
            if not all(map(is_number, values)):
                raise InputError(f"Line {number}: the entry {quoted(' '.join(values))} is not a number.")
            numbers = [float(value.replace(",", ".")) for value in values]
            if not any(numbers):
                continue
            graph.weighted += numbers != [1]
        graph.add_edge(row, column)
    if found < expected:
        raise InputError(f"The file is cut short: it has {count(found, 'entry', 'entries')} of {expected:,}.")
    if general:
        fold_mirrored(graph)
    return graph


def _dense_slots(size: int, general: bool, skew: bool) -> Iterator[tuple[int, int]]:
    """Column by column; a symmetric matrix stores only its lower triangle."""
    return ((row, column) for column in range(size) for row in range(0 if general else column + skew, size))
