"""Ask every guess how well it fits, doubt the best, and read the table that way or ask the user."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from netbuild.errors import InputError
from netbuild.sources.files.options import Preview, ReadOptions, UnclearColumns, Way
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.tables import matrix, telling, ties
from netbuild.sources.files.tables.doubts import doubts, matrix_doubts
from netbuild.sources.files.tables.evidence.sample import Sample
from netbuild.sources.files.tables.fit import LIKELY, PLAUSIBLE, Fit
from netbuild.sources.files.tables.guesses import (
    chosen,
    contacts,
    details,
    mail,
    matrices,
    members,
    nominations,
    pairs,
    roster,
)
from netbuild.sources.files.tables.roles import Roles
from netbuild.sources.files.unpacking.table import Table
from netbuild.wording import Caution, listing

GUESSES = (matrices, roster, mail, members, nominations, pairs, contacts)
READ_AS = "Read the table as: "
_WHICH = "What is each column?"


def read_table(table: Table, options: ReadOptions) -> tuple[RawGraph, Preview, tuple[Way, ...]]:
    """The graph, the top of the table, and the ways to read it, starting with the one taken."""
    sample = None
    try:
        sample = Sample(table, options)
        return _read(sample)
    except InputError as error:
        # Formulas without values leave cells empty, which is then the true cause.
        error.args = (" ".join([str(error), *(note for note in table.notes() if isinstance(note, Caution))]),)
        if sample is None or not sample.given or isinstance(error, UnclearColumns):
            raise
        # The roles may be at fault, so they stay on show to be changed.
        raise _question(sample, str(error), [Fit(None, 0, "", Roles())]) from None


def _read(sample: Sample) -> tuple[RawGraph, Preview, tuple[Way, ...]]:
    best, others = _ranked(sample)
    if best.shape is None:
        raise _question(sample, best.why, [best])
    best, *rivals = _completed(sample, best)
    if rivals:
        every_row = best._replace(roles=replace(best.roles, weight=(), zero_denies=False, blank_denies=False))
        columns = listing([sample.names(fit.roles.weight) for fit in (best, *rivals)], last="or")
        raise _question(sample, f"Who is tied can go by {columns}. Which is meant?", [best, *rivals, every_row])
    if best.score < PLAUSIBLE and sample.options.shape in (None, "edges"):
        raise _question(sample, f"{best.why} {_WHICH}", [best, *others])
    found = (matrix_doubts if best.is_matrix else doubts)(sample, best.roles)
    remedies = [best._replace(roles=doubt.remedy) for doubt in found if doubt.remedy]
    if grave := [doubt for doubt in found if doubt.is_grave and sample.options.shape is None]:
        suggested = [*remedies, best] if grave[0].remedy else [best, *remedies]
        raise _question(sample, f"{grave[0].cause} {_WHICH}", [*suggested, *others])
    if unclear := telling.unclear_answers(best.roles):
        raise _question(sample, f"The order of the answers {unclear} is unclear. What is each worth?", [best])

    graph = matrix.read(sample, best.shape == "two-kinds") if best.is_matrix else ties.read(sample, best.roles)
    ways = tuple(_ways(sample, [best, *remedies, *others]))
    is_plain = best.shape == "matrix" if best.is_matrix else ways[0].title == "Pairs"
    if not is_plain:
        graph.notes.insert(0, f"{READ_AS}{ways[0].title.lower()}. {ways[0].sentence}")
    if not best.is_matrix:
        graph.notes += telling.notes(sample, best, graph)
    graph.notes += [Caution(doubt.cause) for doubt in found]
    return graph, telling.preview(sample, best), ways


def _ranked(sample: Sample) -> tuple[Fit, list[Fit]]:
    """The best fit that the options allow, and the others."""
    shape = sample.options.shape
    if sample.has_chosen_roles and shape != "matrix":
        return chosen.by_roles(sample, _guesses(sample)), []
    fits = list(_guesses(sample))
    best = next((fit for fit in fits if shape in (None, fit.shape)), None)
    if best is None:
        raise InputError(f"The table cannot be read as {shape}: it lacks the columns for that.")
    others = [fit for fit in fits if fit is not best and fit.shape and _is_worth_offering(sample, fit, best)]
    if (
        best.is_matrix
        and best.roles.person
        and (sample.given.keys() & {"ignore", "attributes", "group"} or sample.options.scale)
    ):
        roster = tuple(column for column in best.roles.roster if column not in sample.aside)
        best = best._replace(roles=replace(best.roles, roster=roster), is_matrix=False)
    return best, others


def _guesses(sample: Sample) -> Iterator[Fit]:
    """Best first."""
    if sample.chosen and sample.options.shape != "matrix":
        fits = list(chosen.by_columns(sample))
    else:
        fits = [fit for guess in GUESSES for fit in guess.fits(sample)]
    yield from sorted(fits, key=lambda fit: -fit.score)


def _is_worth_offering(sample: Sample, fit: Fit, best: Fit) -> bool:
    """Not one that only takes fewer of the same columns, or takes their lists whole."""
    if best.score < PLAUSIBLE or (fit.roles.has_kinds != best.roles.has_kinds and fit.roles.pair and best.roles.pair):
        return True
    if fit.score < LIKELY or best.roles.roster or set(fit.roles.nodes) <= set(best.roles.nodes):
        return False
    return fit.is_matrix or not doubts(sample, fit.roles)


def _completed(sample: Sample, fit: Fit) -> list[Fit]:
    return [fit] if fit.is_matrix else [fit._replace(roles=roles) for roles in details.completed(sample, fit.roles)]


def _ways(sample: Sample, fits: Sequence[Fit]) -> list[Way]:
    return list({way.options: way for way in reversed(telling.ways(sample, fits))}.values())[::-1]


def _question(sample: Sample, message: str, fits: Sequence[Fit]) -> UnclearColumns:
    ways = _ways(sample, fits) if fits[0].shape else []
    if ways and not ways[0].sentence:  # no row would give a tie
        ways, fits = [], [fits[0]._replace(roles=Roles(fits[0].roles.person), is_matrix=False)]
    return UnclearColumns(message, telling.preview(sample, fits[0]), (), tuple(ways))
