"""`netbuild info` and `netbuild solve`."""

import argparse
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from netbuild.algorithms.catalog import ALGORITHMS, lookup
from netbuild.api import read, solve
from netbuild.errors import InputError
from netbuild.graph.network import Network
from netbuild.progress import Progress, watching
from netbuild.sources.files import UnclearColumns, UnclearMember
from netbuild.views.verdict_text import describe

_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}


def _add_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a network file, or a sample's name such as figure-1")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    reading = parser.add_argument_group("overruling what the reader guesses")
    reading.add_argument("--columns", nargs=2, metavar=("A", "B"), help="the node columns: names, or numbers from 1")
    reading.add_argument("--header", action=argparse.BooleanOptionalAction, help="whether the first row is one")
    reading.add_argument("--delimiter", help=f"the character, or one of {', '.join(_DELIMITERS)}")
    reading.add_argument("--encoding", help="for example cp1252")
    reading.add_argument("--shape", choices=("edges", "matrix"), help="what a table holds")
    reading.add_argument("--member", help="the file in an archive, or the sheet in a workbook")
    reading.add_argument("--node-table", metavar="FILE", help="a table of Id and Label that supplies names")
    reading.add_argument("--component", type=int, default=1, metavar="N", help="counted from the largest")


def add_info(parser: argparse.ArgumentParser) -> None:
    _add_file(parser)
    parser.set_defaults(run=_info)


def add_solve(parser: argparse.ArgumentParser) -> None:
    _add_file(parser)
    parser.add_argument("--algorithm", required=True, metavar="KEY", help=", ".join(ALGORITHMS))
    parser.add_argument("--delta", type=int, metavar="N", help="the target diameter (default: one less than now)")
    parser.add_argument("--seed", type=int, metavar="N", help="for periphery and cp (default: 0)")
    parser.add_argument("--time-limit", type=float, metavar="S", help="for the exact solvers (default: 10)")
    parser.set_defaults(run=_solve)


def printable(text: str) -> str:
    """Control characters in a name must not act on the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda match: ascii(match[0])[1:-1], text)


@contextmanager
def _progress_bar() -> Iterator[None]:
    """Shown on a terminal, once the work has taken a second."""
    with tqdm(total=1.0, delay=1, leave=False, disable=None, miniters=0, bar_format="{desc} {bar} {elapsed}") as bar:

        def show(progress: Progress | None) -> None:
            if progress:
                bar.set_description_str(progress.text, refresh=False)
                bar.update((progress.fraction or 0) - bar.n)

        with watching(show):
            yield


def _read(options: argparse.Namespace) -> Network:
    guesses = {name: getattr(options, name) for name in ("header", "encoding", "shape", "member")}
    guesses["columns"] = options.columns and tuple(options.columns)
    guesses["delimiter"] = _DELIMITERS.get(options.delimiter, options.delimiter)
    try:
        return read(options.file, node_table=options.node_table, component=options.component, **guesses)
    except UnclearColumns as error:
        sample = "\n".join("  " + " | ".join(row) for row in (error.preview.column_names, *error.preview.rows[:3]))
        raise InputError(f"{error} Name them with --columns A B (names, or numbers from 1).\n{sample}") from error
    except UnclearMember as error:
        raise InputError(f"{error} Name it with --member.") from error


def _info(options: argparse.Namespace) -> None:
    with _progress_bar():
        network = _read(options)
        facts = {
            "nodes": network.node_count,
            "edges": network.edge_count,
            "radius": network.radius,
            "diameter": network.diameter,
        }
    if options.json:
        print(json.dumps(facts | {"notes": network.notes}))
    else:
        _print_lines([f"{name}: {value}" for name, value in facts.items()], network)


def _solve(options: argparse.Namespace) -> None:
    algorithm = lookup(options.algorithm)
    with _progress_bar():
        network = _read(options)
        result = solve(network, algorithm.key, delta=options.delta, seed=options.seed, time_limit=options.time_limit)
        fields = result.as_dict()
    if options.json:
        print(json.dumps(fields | {"notes": network.notes}))
        return
    verdict = describe(result.verdict, algorithm.goal, result.delta)
    lines = [f"{algorithm.title}: {result.summary}", *(f"  {label}" for label in result.ties), verdict.headline]
    _print_lines([*lines, *(text for _, text in verdict.checks)], network)


def _print_lines(lines: list[str], network: Network) -> None:
    print(printable("\n".join([*lines, *(f"note: {note}" for note in network.notes)])))
