"""Signs, in the finished graph, that a file was misread."""

from netbuild.graph.draft import Draft
from netbuild.sources.files.labels import quoted
from netbuild.sources.files.tables.evidence.nobody import is_among_codes
from netbuild.sources.files.values import PLACEHOLDERS
from netbuild.wording import Caution, count

_LEAST_HUB_DEGREE = 3


def cautions(draft: Draft, from_table: bool) -> list[Caution]:
    found = []
    degrees = draft.graph.degrees()
    size = int((degrees > 0).sum())
    if from_table and size > 3 and 2 * draft.graph.edge_count == size * (size - 1):
        found.append(
            f"All {size:,} people are tied to each other. If the table lists every pair, choose the column that says "
            "which are ties, or a least weight."
        )
    for hub in (degrees >= max(degrees.max(initial=0) / 2, _LEAST_HUB_DEGREE)).nonzero()[0].tolist():
        name = draft.labels[hub]
        if isinstance(name, str) and name.casefold() in PLACEHOLDERS and not is_among_codes(name, draft.labels):
            found.append(
                f"{quoted(name)} has {count(int(degrees[hub]), 'tie')}, and looks like a placeholder. If it is "
                f"nobody, {'list it as a missing value' if from_table else 'remove it'}: it shortens paths."
            )
    return list(map(Caution, found))
