"""`netbuild info` and `netbuild solve`."""

import argparse
import json

import netbuild
from netbuild.cli.reading import add_file, read_network
from netbuild.cli.terminal import add_json, print_lines, progress_bar

# Spelled out, because the catalog takes seconds to import.
_KEYS = (
    "max, s-max, btw, s-btw, ml, s-ml, center, imp-center, greedy, periphery, cp, preserve, "
    "exact-cover, exact-broker, exact-diameter"
)


def add_info(parser: argparse.ArgumentParser) -> None:
    add_file(parser)
    add_json(parser)
    parser.set_defaults(run=_info)


def add_solve(parser: argparse.ArgumentParser) -> None:
    add_file(parser)
    add_json(parser)
    parser.add_argument("--algorithm", required=True, metavar="KEY", help=_KEYS)
    parser.add_argument("--delta", type=int, metavar="N", help="the target diameter (default: one less than now)")
    parser.add_argument("--seed", type=int, metavar="N", help="for periphery and cp (default: 0)")
    parser.add_argument("--time-limit", type=float, metavar="S", help="for the exact solvers (default: 10)")
    parser.add_argument(
        "--quick", action="store_true", help="only bounds for slow measures that the goal does not need"
    )
    parser.set_defaults(run=_solve)


def _info(options: argparse.Namespace) -> None:
    with progress_bar():
        network = read_network(options)
        facts = {
            "nodes": network.node_count,
            "edges": network.edge_count,
            "radius": network.radius,
            "diameter": network.diameter,
        }
    if options.json:
        print(json.dumps(facts | {"notes": network.notes}))
    else:
        print_lines([f"{name}: {value}" for name, value in facts.items()], network.notes)


def _solve(options: argparse.Namespace) -> None:
    from netbuild.algorithms.catalog import lookup

    algorithm = lookup(options.algorithm)
    with progress_bar():
        network = read_network(options)
        result = netbuild.solve(
            network, algorithm.key, delta=options.delta, seed=options.seed, time_limit=options.time_limit
        )
        if options.json:
            fields = result.as_dict(quick=options.quick)
    if options.json:
        print(json.dumps(fields | {"notes": network.notes}))
    else:
        _tell(result, options.quick)


def _tell(result: "netbuild.Result", quick: bool) -> None:
    """Each part as soon as it is known: the ties, the goal's verdict, and then what was slow to measure."""
    from netbuild.views.verdict_text import describe

    def sentences() -> list[str]:
        text = describe(result.verdict, result.algorithm.goal, result.delta)
        return [text.headline, *(sentence for _, sentence in text.checks)]

    print_lines([f"{result.algorithm.title}: {result.summary}", *(f"  {label}" for label in result.ties)], ())
    with progress_bar():
        result.as_dict(quick=True)
        first = sentences()
    print_lines(first, result.network.notes)
    if not quick and result.verdict.unsettled():
        with progress_bar():
            result.verdict.as_dict()
        print_lines(["Measured exactly:", *(sentence for sentence in sentences() if sentence not in first)], ())
