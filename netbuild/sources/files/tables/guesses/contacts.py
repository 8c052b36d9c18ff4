"""An address book, such as LinkedIn's export, or a node table. They look like a network's data, and hold no ties."""

from collections.abc import Iterator

from netbuild.sources.files import headers
from netbuild.sources.files.tables.evidence.ends import NODE_TABLE, is_node_table
from netbuild.sources.files.tables.evidence.sample import Sample
from netbuild.sources.files.tables.fit import DOUBTFUL, LIKELY, Fit
from netbuild.sources.files.tables.roles import Roles

_WHY = (
    "This is a list of contacts: it says whom one person knows, and holds no ties between them. "
    "A network needs a table that says who knows whom."
)


def fits(sample: Sample) -> Iterator[Fit]:
    addresses = [column for column, title in enumerate(sample.header or ()) if headers.is_address(title)]
    people = [column for column, title in enumerate(sample.titles) if headers.kind_of(title) == "person"]
    # In a log of messages the same people recur, and in an address book they do not.
    is_listed_once = len({tuple(row.cell(column) for column in people) for row in sample.body}) > 0.9 * len(sample.body)
    if addresses and people and is_listed_once:
        # Above what is merely plausible, and below any columns that share names.
        yield Fit(None, LIKELY - 2, _WHY, Roles())
    elif is_node_table(sample):
        yield Fit(None, DOUBTFUL + 1, NODE_TABLE, Roles())
