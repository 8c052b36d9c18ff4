"""Each claim of the paper beside what a run measured."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import pandas as pd

from netbuild.algorithms.catalog import BUILT_IN
from netbuild.algorithms.steps import Goal
from netbuild.experiments.results import Results
from netbuild.experiments.statistics import (
    Estimate,
    against_optimum,
    by_seed,
    heuristics,
    mean,
    of_the_paper,
    paired_difference,
    rate,
)
from netbuild.sources.snap import SNAP_NETWORKS
from netbuild.wording import listing

HOLDS, FAILS, UNCLEAR, UNMEASURED = "Holds", "Does not hold", "Too close to call", "Not measured"
UNREFUTED = "No counterexample"
SIMPLIFIED = {"max": "s-max", "btw": "s-btw", "ml": "s-ml"}
_REPORTED_ON_FACEBOOK = {("periphery", 7): 2, ("periphery", 6): 6, ("cp", 7): 47, ("cp", 6): 208}


class Claim(NamedTuple):
    paper: str
    measured: str
    finding: str


def claims(results: Results) -> list[Claim]:
    check = {1: _output_sizes, 2: _optimality, 3: _real_networks, 4: _diameter, 5: _real_diameters}
    return list(check[results.plan.experiment](of_the_paper(results.table)))


def _title(key: str) -> str:
    return BUILT_IN[key].title


def _fact(paper: str, measured: str, holds: bool, data: int) -> Claim:
    return Claim(paper, measured, HOLDS if holds else FAILS) if data else Claim(paper, "no data", UNMEASURED)


def _above(paper: str, what: str, estimate: Estimate, threshold: float = 0, percent: bool = False) -> Claim:
    """It holds, or does not, only if the whole 95% interval says so."""
    if not estimate.n:
        return Claim(paper, "no data", UNMEASURED)
    finding = HOLDS if estimate.is_above(threshold) else FAILS if estimate.is_below(threshold) else UNCLEAR
    return Claim(paper, f"{what}: {estimate.text(percent)}", finding)


def _output_sizes(table: pd.DataFrame) -> Iterator[Claim]:
    for model in ("ba", "nws"):
        for plain, simplified in SIMPLIFIED.items():
            saved = paired_difference(table[table.network == model], plain, simplified)
            paper = f"{_title(simplified)} needs fewer ties than {_title(plain)} on {model.upper()} graphs."
            yield _above(paper, "Ties saved", saved)
    rows = heuristics(table)
    ba, nws = (mean(rows[rows.network == model].groupby("graph").ties.mean()) for model in ("ba", "nws"))
    paper = "BA graphs allow smaller sets than NWS graphs."
    smaller, larger = (a.is_below(b.low) and b.is_above(a.high) for a, b in ((ba, nws), (nws, ba)))
    finding = HOLDS if smaller else FAILS if larger else UNCLEAR
    measured = f"Mean over the heuristics: BA {ba.text()}, NWS {nws.text()}"
    yield Claim(paper, measured, finding if ba.n and nws.n else UNMEASURED)


def _ranking(paper: str, rows: pd.DataFrame, named: set[str], *, on_top: bool) -> Claim:
    """The named heuristics must be apart from every other one, graph by graph. The weakest pair decides."""
    others = set(rows.algorithm) - named
    pairs = product(sorted(named), sorted(others)) if on_top else product(sorted(others), sorted(named))
    leads = {pair: paired_difference(rows, *pair, "hit") for pair in pairs}
    if not leads or not all(lead.n for lead in leads.values()):
        return Claim(paper, "no data", UNMEASURED)
    pair = min(leads, key=lambda pair: (not leads[pair].is_below(), leads[pair].is_above(), leads[pair].value))
    rates = " against ".join(f"{_title(key)} {rows[rows.algorithm == key].hit.mean():.0%}" for key in pair)
    what = f"Of {len(named | others)} heuristics, the deciding pair is {rates}; the lead"
    return _above(paper, what, leads[pair], percent=True)


def _optimality(table: pd.DataFrame) -> Iterator[Claim]:
    rows = heuristics(against_optimum(table, Goal.COVER)).dropna(subset="hit")
    ba, nws = rows[rows.network == "ba"], rows[rows.network == "nws"]
    hits = rate(ba[ba.algorithm == "s-ml"].hit)
    yield _above("S-ML is optimal on at least 85% of BA graphs.", "S-ML", hits, 0.85, True)
    yield _ranking("S-ML has the best optimality rate on BA graphs.", ba, {"s-ml"}, on_top=True)
    yield _ranking("ML has the worst optimality rate on BA graphs.", ba, {"ml"}, on_top=False)
    paper = "S-Max, S-Btw and S-ML are the best three on NWS graphs."
    yield _ranking(paper, nws, set(SIMPLIFIED.values()), on_top=True)
    centered = heuristics(table).in_center
    measured = f"{(~centered.astype(bool)).sum():,} of {len(centered):,} answers leave the newcomer off center"
    theorem = _fact("Every heuristic gives a broker set (Theorem 2).", measured, centered.all(), len(centered))
    yield theorem._replace(finding=UNREFUTED) if theorem.finding == HOLDS else theorem  # no sample proves it


def _real_networks(table: pd.DataFrame) -> Iterator[Claim]:
    table = table[table.network.isin(list(SNAP_NETWORKS))]
    rows, networks = heuristics(table), table.drop_duplicates("network")

    def told(chosen: pd.DataFrame, column: str = "ties") -> str:
        return ", ".join(f"{SNAP_NETWORKS[row.network].title} {getattr(row, column)}" for row in chosen.itertuples())

    facts = ("nodes", "edges", "radius", "diameter")
    same = sum(
        all(getattr(row, fact) == getattr(SNAP_NETWORKS[row.network], fact) for fact in facts)
        for row in networks.itertuples()
    )
    paper = "Table 1 gives each largest piece's size, radius and diameter."
    measured = f"{same} of {len(networks)} networks agree (its 33,969 for Enron is a misprint of 33,696)"
    yield _fact(paper, measured, same == len(networks), len(networks))
    measured = f"{(rows.ties > 10).sum()} of {len(rows)} answers are larger; the largest has {rows.ties.max()}"
    yield _fact("The heuristics need at most 10 ties.", measured, (rows.ties <= 10).all(), len(rows))
    improved = rows[rows.algorithm == "imp-center"]
    smallest = (improved.ties == improved.network.map(rows.groupby("network").ties.min())).all()
    yield _fact("No heuristic beats Imp-Center on any network.", told(improved), smallest, len(improved))
    three = improved[improved.network != "facebook"]
    paper = "Imp-Center's 2 ties on Enron, Col1 and Col2 are optimal broker sets."
    measured = f"Ties: {told(three)}. They cover {three.covers.sum()} and reach the center on {three.in_center.sum()}"
    yield _fact(paper, measured, (three.in_center & (three.ties == 2)).all(), len(three))
    exact = table[(table.algorithm == "exact-broker") & table.optimal & (table.network != "facebook")]
    paper = "Two ties are enough to reach the center of Enron, Col1 and Col2."
    yield _fact(paper, f"Proven fewest: {told(exact)}", (exact.ties == 2).all(), len(exact))
    center = rows[rows.algorithm == "center"]
    paper = "Center gives a small set on three of the four networks."
    yield _fact(paper, told(center), (center.ties <= 10).sum() >= 3, len(center) == len(SNAP_NETWORKS))
    slow = rows[rows.algorithm.isin(["btw", "s-btw"]) & (rows.network == "enron")]
    measured = f"The slower takes {slow.seconds.max():.0f} s"
    yield _fact(
        "Btw and S-Btw are too slow for Enron (read as over 10 minutes).", measured, slow.seconds.max() > 600, len(slow)
    )


def _diameter(table: pd.DataFrame) -> Iterator[Claim]:
    close = 3 * table.radius > 2 * table.diameter
    paper = "Periphery needs fewer ties than CP when the radius is over 2/3 of the diameter."
    yield _above(paper, "Ties that Periphery saves", paired_difference(table[close], "cp", "periphery"))
    paper = "CP needs slightly fewer ties than Periphery when the radius is smaller."
    yield _above(paper, "Ties that CP saves", paired_difference(table[~close], "periphery", "cp"))


def _real_diameters(table: pd.DataFrame) -> Iterator[Claim]:
    table = table.assign(cut=table.diameter - table.delta)
    rows = heuristics(table)
    means = rows.groupby(["network", "algorithm", "cut"]).ties.mean()
    changes = means.groupby(["network", "algorithm"]).diff().dropna()
    measured = f"The mean does not fall in {(changes >= 0).sum()} of {len(changes)} deeper cuts"
    yield _fact("A deeper cut needs more ties.", measured, (changes >= 0).all(), len(changes))
    for key in ("col1", "col2"):
        deepest = rows[(rows.network == key) & (rows.cut == 4)]
        spans = [
            f"{_title(name)} {group.ties.min()} to {group.ties.max()}" for name, group in deepest.groupby("algorithm")
        ]
        paper = f"The heuristics cut {SNAP_NETWORKS[key].title}'s diameter by four with fewer than 19 ties."
        yield _fact(paper, f"{listing(spans)} ({len(deepest)} runs)", (deepest.ties < 19).all(), len(deepest))
    facebook = rows[rows.network == "facebook"]
    for (key, delta), reported in _REPORTED_ON_FACEBOOK.items():
        ties = facebook[(facebook.algorithm == key) & (facebook.delta == delta)].ties
        paper = f"{_title(key)} needs {reported} ties to bring Facebook's diameter to {delta}."
        measured = f"{ties.min()} to {ties.max()}; mean {mean(ties).text()}"
        yield _fact(paper, measured, len(ties) > 0 and ties.min() <= reported <= ties.max(), len(ties))
    paper = "Periphery needs fewer ties than CP on Facebook."
    yield _above(paper, "Ties that Periphery saves", paired_difference(by_seed(facebook), "cp", "periphery"))
