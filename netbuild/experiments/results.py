"""An experiment's rows, and the CSV file that holds them."""

import csv
import gzip
import io
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import pandas as pd

from netbuild.algorithms.steps import Goal
from netbuild.errors import InputError
from netbuild.experiments.plan import Plan
from netbuild.limits import MAX_SEED
from netbuild.paths import ASSETS
from netbuild.sources.files.unpacking.text import decode
from netbuild.sources.recipes import Recipe

Row = dict[str, Any]

FORMAT_VERSION = 1
STORED = ASSETS / "results"
OWN_NETWORK = "own"  # in the network column: the user's, which no recipe can make again


def _boolean(text: str) -> bool:
    return {"true": True, "false": False}[text.lower()]


def _whole(text: str) -> int:
    value = float(text)
    if not 0 <= value <= MAX_SEED or value % 1:
        raise ValueError(text)
    return int(value)


def _optional(text: str) -> int | None:
    return _whole(text) if text else None


def _seconds(text: str) -> float:
    if not 0 <= (value := float(text.replace(",", "."))) < math.inf:
        raise ValueError(text)
    return value


_PARSERS: dict[str, Any] = {
    "task": _whole,
    "network": str,
    "parameters": str,
    "graph_seed": _whole,
    "nodes": _whole,
    "edges": _whole,
    "radius": _whole,
    "diameter": _whole,
    "algorithm": str,
    "delta": _optional,
    "seed": _whole,
    "ties": _whole,
    "covers": _boolean,
    "in_center": _boolean,
    "optimal": _boolean,
    "lower_bound": _optional,
    "seconds": _seconds,
}
COLUMNS = (*_PARSERS, "plan", "format")


@dataclass(frozen=True, eq=False)
class Results:
    plan: Plan
    rows: tuple[Row, ...]

    @cached_property
    def table(self) -> pd.DataFrame:
        """One row a trial, with its algorithm's `entry`.

        `graph` names a network and a target, and so the rows that can be compared.
        """
        table = pd.DataFrame(list(self.rows), columns=list(_PARSERS)).sort_values("task", kind="stable")
        keys = ["network", "parameters", "graph_seed", "delta"]
        graph = table.groupby(keys, dropna=False, sort=False).ngroup()
        return table.assign(graph=graph, entry=table.algorithm.map(self.plan.entries)).reset_index(drop=True)

    def to_csv(self) -> bytes:
        return (csv_header() + csv_lines(self.plan, self.rows)).encode()


def csv_header() -> str:
    return ",".join(COLUMNS) + "\n"


def csv_lines(plan: Plan, rows: Iterable[Row]) -> str:
    text, settings = io.StringIO(), plan.to_json()
    lines = ([*(row[name] for name in _PARSERS), settings, FORMAT_VERSION] for row in rows)
    csv.writer(text, lineterminator="\n").writerows(lines)
    return text.getvalue()


def from_csv(data: bytes) -> Results:
    """Open a results file, also after a spreadsheet has saved it again."""
    lines = decode(data)[0].decode().split("\n")
    start = next((at for at, line in enumerate(lines[:20]) if "graph_seed" in line.lower()), None)
    if start is None:
        raise InputError("This is not a results file of netbuild: it has no graph_seed column.")
    reader = csv.reader(lines[start:], delimiter=max(",;\t|", key=lines[start].count), skipinitialspace=True)
    try:
        header = [name.strip().lower() for name in next(reader)]
        if missing := [name for name in COLUMNS if name not in header]:
            raise InputError(f"The results file has no {missing[0]} column.")
        records = [
            (start + reader.line_num, dict(zip(header, map(str.strip, cells), strict=False)))
            for cells in reader
            if any(map(str.strip, cells))
        ]
    except csv.Error as error:
        raise InputError(f"Line {start + reader.line_num} of the results file is not CSV: {error}.") from error
    if not records:
        raise InputError("The results file has a header but no rows.")
    rows = tuple(_parse(line, record, records[0][1]) for line, record in records)
    plan = Plan.from_json(records[0][1]["plan"])
    seen = set()
    for (line, _), row in zip(records, rows, strict=True):
        _check_fit(line, row, plan)
        trial = (row["task"], row["algorithm"], row["seed"])
        if trial in seen:
            raise InputError(f"Line {line} repeats an earlier row, which would count twice.")
        seen.add(trial)
    return Results(plan, rows)


def _parse(line: int, record: dict[str, str], first: dict[str, str]) -> Row:
    if any(name not in record for name in COLUMNS) or not record["format"]:
        raise InputError(f"Line {line} of the results file is cut short.")
    if record["format"].removesuffix(".0") != str(FORMAT_VERSION):
        raise InputError(f"Line {line} is in format {record['format'][:20]}; this release reads {FORMAT_VERSION}.")
    if record["plan"] != first["plan"]:
        raise InputError(f"Line {line} comes from another plan; a results file holds one run.")
    row = {}
    for name, parse in _PARSERS.items():
        try:
            row[name] = parse(record[name])
        except (ValueError, KeyError) as error:
            raise InputError(f"Line {line}: {record[name][:40]!r} is not a value for {name}.") from error
    return row


def _check_fit(line: int, row: Row, plan: Plan) -> None:
    own = plan.experiment == 3 and row["network"] == OWN_NETWORK
    if not (own or row["network"] in plan.sources) or row["algorithm"] not in (
        plan.entries if own else plan.algorithms
    ):
        raise InputError(f"Line {line} has a network or algorithm that is not in the file's plan.")
    on_diameter = plan.entries[row["algorithm"]].goal == Goal.DIAMETER
    if not (0 < row["radius"] <= row["diameter"] and 0 < row["ties"] <= row["nodes"]) or on_diameter != bool(
        row["delta"]
    ):
        raise InputError(f"Line {line}: its nodes, radius, diameter, delta and ties do not fit together.")


def recipe_of(row: Row) -> Recipe:
    """The network that a row was measured on."""
    try:
        values = {name: float(value) for name, value in (pair.split("=") for pair in row["parameters"].split())}
    except ValueError as error:
        raise InputError(f"{row['parameters'][:40]!r} are not a model's parameters.") from error
    return Recipe.of(row["network"], values, int(row["graph_seed"]))


@cache
def stored(experiment: int) -> Results:
    """The paper-scale run that comes with netbuild; `make results` makes it again."""
    return from_csv(gzip.decompress((STORED / f"experiment-{experiment}.csv.gz").read_bytes()))
