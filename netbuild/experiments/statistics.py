"""Means and rates, each with its count and a 95% interval."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtri, stdtrit

from netbuild.algorithms.catalog import BUILT_IN, Algorithm, exact_for
from netbuild.algorithms.steps import Goal

FEWEST_TO_CALL = 6  # with fewer, even a clean sweep is within chance at 95%


class Estimate(NamedTuple):
    value: float
    low: float  # NaN where there is too little data
    high: float
    n: int

    def is_above(self, threshold: float = 0) -> bool:
        return self.n >= FEWEST_TO_CALL and self.low > threshold

    def is_below(self, threshold: float = 0) -> bool:
        return self.n >= FEWEST_TO_CALL and self.high < threshold

    def text(self, percent: bool = False) -> str:
        form = "{:z.0%}" if percent else "{:z.2f}"
        if not self.n:
            return "no data"
        interval = "" if math.isnan(self.low) else f"{form.format(self.low)} to {form.format(self.high)}, "
        return f"{form.format(self.value)} ({interval}n = {self.n:,})"


def mean(values: ArrayLike) -> Estimate:
    """Student's t interval."""
    sample = np.asarray(values, dtype=float)
    if len(sample) < 2:
        return Estimate(float(sample[0]) if len(sample) else math.nan, math.nan, math.nan, len(sample))
    middle = float(sample.mean())
    margin = float(stdtrit(len(sample) - 1, 0.975) * sample.std(ddof=1) / math.sqrt(len(sample)))
    return Estimate(middle, middle - margin, middle + margin, len(sample))


def rate(outcomes: ArrayLike) -> Estimate:
    """Wilson's score interval, which stays honest near 0 and 1."""
    sample = np.asarray(outcomes, dtype=float)
    if not (n := len(sample)):
        return Estimate(math.nan, math.nan, math.nan, 0)
    share, z = float(sample.mean()), float(ndtri(0.975))
    middle = (share + z * z / (2 * n)) / (1 + z * z / n)
    margin = z * math.sqrt(share * (1 - share) / n + z * z / (4 * n * n)) / (1 + z * z / n)
    return Estimate(share, max(min(middle - margin, share), 0), min(max(middle + margin, share), 1), n)


def algorithms_in(rows: pd.DataFrame) -> dict[str, Algorithm]:
    """In the catalog's order, with users' rules before the exact solvers."""
    found = {entry.key: entry for entry in rows.drop_duplicates("algorithm").entry}
    listed = {key: found[key] for key in BUILT_IN if key in found} | found
    return dict(sorted(listed.items(), key=lambda item: item[1].exact))


def of_the_paper(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows.algorithm.isin([key for key, entry in BUILT_IN.items() if entry.in_paper])]


def heuristics(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[~rows.algorithm.isin([key for key, entry in BUILT_IN.items() if entry.exact])]


def against_optimum(table: pd.DataFrame, goal: Goal) -> pd.DataFrame:
    """The heuristics' rows and the goal's solver's, with `optimum`, `gap` and `hit`.

    All three are NaN on a graph whose optimum was not proven. A set that misses the goal is no hit,
    however small.
    """
    solver = exact_for(goal).key
    rows = table[(table.algorithm == solver) | table.index.isin(heuristics(table).index)]
    proven = rows[(rows.algorithm == solver) & rows.optimal].drop_duplicates("graph").set_index("graph").ties
    optimum = rows.graph.map(proven).astype(float)
    met = {Goal.COVER: rows.covers, Goal.CENTER: rows.in_center, Goal.DIAMETER: True}[goal]
    return rows.assign(
        optimum=optimum,
        gap=rows.ties - optimum,
        hit=((rows.ties == optimum) & met).astype(float).where(optimum.notna()),
        # The solver's line in a chart is the optimum, so an unproven answer is not part of it.
        size=rows.ties.where(rows.algorithm != solver, optimum),
    )


def summarise(rows: pd.DataFrame, by: Sequence[str], column: str, *, as_rate: bool = False) -> pd.DataFrame:
    """One estimate a group. `unproven` counts the rows left out; `worst` is the row that did worst."""
    estimate = rate if as_rate else mean
    values, badness = (rows[column].to_numpy(float), rows.gap.fillna(-1).to_numpy() + rows.ties.to_numpy() / 1e9)
    if as_rate:
        badness = badness + 1e6 * (values == 0)
    lines = []
    for group, places in rows.groupby(list(by)).indices.items():
        known = values[places][~np.isnan(values[places])]
        worst = rows.index[places[badness[places].argmax()]]
        lines.append((*group, *estimate(known), len(places) - len(known), worst))
    return pd.DataFrame(lines, columns=[*by, *Estimate._fields, "unproven", "worst"])


def paired_difference(rows: pd.DataFrame, first: str, second: str, column: str = "ties") -> Estimate:
    """By how much `first` exceeds `second`, graph by graph.

    The t interval is taken with one more graph won by each side, as in Bonett and Price's interval for paired rates.
    Otherwise a few graphs that happen to agree would give an interval of no width.
    """
    first_values, second_values = (
        rows[rows.algorithm == key].groupby("graph")[column].mean().astype(float) for key in (first, second)
    )
    differences = (first_values - second_values).dropna()
    plain, padded = mean(differences), mean([*differences, 1, -1])
    if plain.n < 2:
        return plain
    most = math.inf if column == "ties" else 1
    return plain._replace(low=max(min(padded.low, plain.value), -most), high=min(max(padded.high, plain.value), most))


def by_seed(rows: pd.DataFrame) -> pd.DataFrame:
    """On a real network it is seeds that are paired: each counts as a graph."""
    return rows.assign(graph=rows.groupby(["graph", "seed"]).ngroup())
