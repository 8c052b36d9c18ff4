"""`netbuild info` and `netbuild solve`."""

import argparse
import json

import netbuild
from netbuild.cli.reading import add_file, read_network
from netbuild.cli.terminal import add_json, print_lines, progress_bar

# Spelled out, because the catalog takes seconds to import.
_KEYS = (
    "max, s-max, btw, s-btw, ml, s-ml, center, imp-center, periphery, cp, preserve, "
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
    from netbuild.views.verdict_text import describe

    algorithm = lookup(options.algorithm)
    with progress_bar():
        network = read_network(options)
        result = netbuild.solve(
            network, algorithm.key, delta=options.delta, seed=options.seed, time_limit=options.time_limit
        )
        fields = result.as_dict()
    if options.json:
        print(json.dumps(fields | {"notes": network.notes}))
        return
    verdict = describe(result.verdict, algorithm.goal, result.delta)
    lines = [f"{algorithm.title}: {result.summary}", *(f"  {label}" for label in result.ties), verdict.headline]
    print_lines([*lines, *(text for _, text in verdict.checks)], network.notes)
