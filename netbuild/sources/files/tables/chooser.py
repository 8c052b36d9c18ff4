"""Ask every reading how well it fits, and take a clear winner or ask the user."""

from dataclasses import replace

from netbuild.errors import InputError
from netbuild.sources.files.options import Preview, ReadOptions, UnclearColumns, Way
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.tables import contacts, lists, matrix, nominations, pairs, two_kinds, valued
from netbuild.sources.files.tables.evidence.sample import Sample
from netbuild.sources.files.tables.fit import DOUBTFUL, PLAUSIBLE, Fit
from netbuild.sources.files.unpacking.table import Table, preview
from netbuild.wording import Caution, listing

READINGS = (pairs, valued, nominations, lists, matrix, two_kinds, contacts)
READ_AS = "Read the table as: "
_MOST_WAYS = 8


def read_table(table: Table, options: ReadOptions) -> tuple[RawGraph, Preview, tuple[Way, ...]]:
    """The graph, the top of the table, and the ways to read it, starting with the one taken."""
    try:
        return _read(Sample(table, options))
    except InputError as error:
        # Formulas without values leave cells empty, which is then the true cause.
        error.args = (" ".join([str(error), *(note for note in table.notes() if isinstance(note, Caution))]),)
        raise


def _read(sample: Sample) -> tuple[RawGraph, Preview, tuple[Way, ...]]:
    options = sample.options
    fits = sorted((fit for reading in READINGS for fit in reading.fits(sample)), key=lambda fit: -fit.score)
    allowed = [fit for fit in fits if options.shape in (None, fit.options.get("shape"))]
    if not allowed:
        raise InputError(f"The table cannot be read as {options.shape}: it lacks the columns for that.")
    best = allowed[0]
    others = [fit for fit in fits if fit is not best and _is_worth_offering(fit, best, sample)]
    ways = tuple(_way(fit, options) for fit in (best, *others) if fit.options)[:_MOST_WAYS]
    shown = _preview(sample, best)

    rivals = [fit for fit in allowed if fit.score == best.score >= PLAUSIBLE]
    if len(rivals) > 1:
        flag = "--shape" if len({fit.options["shape"] for fit in rivals}) > 1 else "--weight COLUMN"
        titles = listing([fit.title[0].lower() + fit.title[1:] for fit in rivals], last="or")
        raise UnclearColumns(f"The table can be read as {titles}. Which is meant?", shown, (), ways, flag)
    if not best.options:  # it recognises a table that holds no network
        raise UnclearColumns(best.why, shown, (), ways)
    if best.score < PLAUSIBLE and options.shape in (None, "edges"):
        raise UnclearColumns(f"{best.why} Which two columns hold the nodes?", shown, (), ways)
    graph = best.read()
    if best.options["shape"] not in ("edges", "matrix"):
        graph.notes.insert(0, f"{READ_AS}{best.title.lower()}. {best.sentence}")
    return graph, shown, ways


def _is_worth_offering(fit: Fit, best: Fit, sample: Sample) -> bool:
    if best.score < PLAUSIBLE:
        return True
    is_wide_matrix = best.header is not None and sample.width > 3 + bool(best.header)
    return bool(fit.sentence) and fit.score != DOUBTFUL and not (is_wide_matrix and fit.header is None)


def _way(fit: Fit, options: ReadOptions) -> Way:
    why = fit.why if fit.score >= PLAUSIBLE else ""
    return Way(fit.title, fit.sentence, why, replace(options, **fit.options))


def _preview(sample: Sample, fit: Fit) -> Preview:
    if fit.header is None:
        return preview(sample.header, sample.body, fit.columns)
    return preview(fit.header or None, sample.rows[bool(fit.header) :], fit.columns)
