"""Nominations: a respondent, then those whom they name, a cell each. An adjacency list is that without a header."""

from collections import Counter
from collections.abc import Iterator, Sequence

from netbuild.errors import InputError
from netbuild.graph.details import Edges
from netbuild.sources.files import headers
from netbuild.sources.files.labels import is_number, short
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.tables.evidence.ends import is_ragged
from netbuild.sources.files.tables.evidence.naming import Naming, among_owners, owner_of, series
from netbuild.sources.files.tables.evidence.sample import Sample, key
from netbuild.sources.files.tables.fit import EVIDENT, OFFERED, Fit
from netbuild.sources.files.tables.links import Attribute, Links, to_graph, with_types
from netbuild.sources.files.unpacking.table import Coder, Row
from netbuild.sources.files.values import MARKERS, PLACEHOLDERS
from netbuild.wording import Caution, count, listing


def fits(sample: Sample) -> Iterator[Fit]:
    if found := _chosen(sample) or _adjacency(sample) or _survey(sample):
        yield naming_fit(sample, "Nominations", "nominations", EVIDENT, *found)
    elif sample.options.shape == "nominations" or _may_be_offered(sample):
        columns = sample.chosen or sample.content
        naming = Naming(columns[0], tuple(columns[1:]), spills=not sample.chosen)
        yield naming_fit(sample, "Nominations", "nominations", OFFERED, naming, "")


def _may_be_offered(sample: Sample) -> bool:
    if len(sample.content) < 3 or sample.chosen or sample.titled_ends:
        return False
    first, *others = sample.content
    return all(sample.overlap(first, column) for column in others[:5])


def _chosen(sample: Sample) -> tuple[Naming, str] | None:
    return (Naming(sample.chosen[0], sample.chosen[1:]), "you chose the columns") if len(sample.chosen) > 2 else None


def _survey(sample: Sample) -> tuple[Naming, str] | None:
    if sample.chosen or sample.titled_ends or sample.konect:
        return None
    if naming := among_owners(sample):
        is_series = any(set(group) <= set(naming.members) for group in series(sample))
        is_roster = sample[naming.owner].distinct >= 0.9 and len(sample.body) > 2
        if len(naming.members) > 1 and not naming.separators and (is_series or is_roster):
            return naming, f"{sample.names(naming.members)} name the people in {sample.name(naming.owner)}"
    for group in series(sample):
        owner = owner_of(sample, group, "person")
        if owner is not None and headers.refers_to_someone(sample[group[0]].title):
            is_alike = sample[owner].is_numeric == sample[group[0]].is_numeric
            if is_alike and (len(group) > 2 or headers.kind_of(sample[owner].title) == "person"):
                return Naming(owner, tuple(group)), f"of the titles {sample.names(group)}"
    return None


def _adjacency(sample: Sample) -> tuple[Naming, str] | None:
    """Rows as long as they need to be. Cytoscape's SIF has the relation in the second cell."""
    if sample.chosen or sample.konect or sample.declared_edges:
        return None
    suffix, header, body = sample.table.suffix, sample.header, sample.body
    plain, sif = Naming(0, (1,), spills=True), Naming(0, (2,), spills=True, relation=1)
    if (
        header is None
        and suffix in (".adjlist", ".adj", ".sif")
        and (suffix != ".sif" or (sample.width > 2 and {row.extent for row in body} != {3}))
    ):
        return sif if suffix == ".sif" else plain, f"the file's name ends in {suffix}"
    if header:
        last = Row(0, header).extent - 1
        spills = last == 1 and sample.width > 2 and not headers.is_detail(header[last])
        return (plain, "the rows go on with more names") if spills and _are_lists(body, 1) else None
    lengths = {row.extent for row in body}
    if is_ragged(body) and 2 not in lengths and _is_relation(sample) and _are_lists(body, 2, repeats=True):
        return sif, "each row has a relation and then names"
    is_uneven = is_ragged(body) or len(lengths) > 2
    if (is_uneven or sample.width > 3) and _are_lists(body, 1, least=0.6 if is_uneven else 0.95):
        return plain, "each row starts with another node, and goes on with names from other rows"
    return None


def _is_relation(sample: Sample) -> bool:
    names = {key(cell) for row in sample.body for cell in (row.cells[0], *row.cells[2:])}
    return not sample[1].is_numeric and sample[1].keys.isdisjoint(names) and sample[1].distinct <= 0.5


def _are_lists(body: Sequence[Row], start: int, least: float = 0.6, repeats: bool = False) -> bool:
    """Unlike weights, or names split at a space, the cells turn up in other rows and not twice in one."""
    heads = {row.cells[0] for row in body}
    padding = {"", "0", *MARKERS} - heads
    lists = [[cell for cell in row.cells[start:] if cell not in padding] for row in body]
    uses = Counter(name for names in lists for name in names)
    later = [name for names in lists for name in names[1:]]
    if not later or (not repeats and len(heads) < 0.9 * len(body)):
        return False
    if {is_number(name) for name in later} != {is_number(head) for head in heads}:
        return False
    doubled = sum(len({row.cells[0], *names}) <= len(names) for row, names in zip(body, lists, strict=True))
    known = sum(name in heads or (used > 1 and least < 0.9) for name, used in uses.items())
    is_varied = len({len(names) for names in lists}) > 3 and least < 0.9
    return 10 * doubled <= len(body) and (is_varied or known >= least * len(uses))


def naming_fit(sample: Sample, title: str, shape: str, score: int, naming: Naming, why: str) -> Fit:
    def read() -> RawGraph:
        graph = to_graph(sample, gather(sample, naming), f"{title}, {sample.table.format}")
        if sample.header:
            graph.directed = graph.edge_count
        return graph

    sentence = naming_sentence(sample, naming, "names" if sample.header else "is tied to")
    return Fit(title, score, why, sentence, {"shape": shape, "weight": None}, (naming.owner, *naming.members), read)


def naming_sentence(sample: Sample, naming: Naming, verb: str) -> str:
    def sentence(row: Row) -> str:
        names = [short(name) for _, name in naming.named(row) if name.casefold() not in PLACEHOLDERS]
        return f"{short(row.cell(naming.owner))} {verb} {listing(names, 5)}" if names and row.cell(naming.owner) else ""

    return sample.say(sentence)


def gather(sample: Sample, naming: Naming) -> Links:
    """The other columns describe the respondent. Where the questions differ, each is a type of tie."""
    table, header = sample.table, sample.header
    taken = (naming.owner, naming.relation, *naming.members)
    last = naming.members[-1] if naming.spills else sample.width
    rest = [column for column in sample.content if column not in taken and column < last]
    is_roster = sample[naming.owner].distinct > 0.5 and not sample.titled_ends
    others = [(column, Coder()) for column in rest if is_roster]
    questions = {column: headers.without_number(sample[column].title) for column in naming.members}
    has_types = sample.options.relation is not False and len({q.casefold() for q in questions.values() if q}) > 1
    sources, types = Coder(), Coder()
    targets, owners = Coder(sources), Coder(sources)
    nameless = 0
    for row in table.rows_from(sample.body[0]):
        if header and not naming.spills and row.extent > len(header):
            raise InputError(
                f"{table.where(row)} has {row.extent} cells where the table has {len(header)} columns. "
                "A cell with the delimiter in it needs quotation marks."
            )
        owner = row.cell(naming.owner)
        if row.cells == header or not owner:
            nameless += not owner
            continue
        owners.add(owner)
        for column, coder in others:
            coder.add(row.cell(column))
        for column, name in list(naming.named(row)) or [(naming.members[0], "")]:
            sources.add(owner)
            targets.add(name)
            types.add(row.cell(naming.relation) if naming.relation else questions[column] if has_types else "")
    texts, starts = sources.coded()
    edges = with_types(Edges(starts, targets.coded().places), types.coded())
    links = Links(texts, edges, "answers" if header or len({len(row.cells) for row in sample.body}) == 1 else "people")
    people = owners.coded().places
    links.attributes = [Attribute(sample[c].title or f"Column {c + 1}", people, coder.coded()) for c, coder in others]
    if rest and not is_roster:
        links.notes.append(f"Dropped {count(len(rest), 'other column')} ({sample.names(rest)}).")
    if nameless:
        note = f"Skipped {count(nameless, 'row')} with nothing in {sample.name(naming.owner)}."
        links.notes.append(Caution(note) if nameless > len(people) else note)
    return links
