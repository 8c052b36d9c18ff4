"""`netbuild info` and `netbuild solve`."""

import argparse
import json

import netbuild
from netbuild.cli.reading import add_file, read_draft, read_network
from netbuild.cli.rule_files import add_rule_files, load_rules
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
    parser.add_argument("--algorithm", required=True, metavar="KEY", help=f"{_KEYS}; or your rule's")
    add_rule_files(parser)
    parser.add_argument("--delta", type=int, metavar="N", help="the target diameter (default: one less than now)")
    parser.add_argument("--seed", type=int, metavar="N", help="for periphery, cp and your rule (default: 0)")
    parser.add_argument(
        "--time-limit", type=float, metavar="S", help="for a proof, or each tie of your rule (default: 10)"
    )
    parser.add_argument(
        "--quick", action="store_true", help="only bounds for slow measures that the goal does not need"
    )
    parser.set_defaults(run=_solve)


def _info(options: argparse.Namespace) -> None:
    with progress_bar():
        network = read_network(options)
        largest, pieces = _facts(network.piece()), len(network.piece_sizes)
    if network.is_connected:
        facts, lines = largest, [f"{name}: {value}" for name, value in largest.items()]
    else:
        size = {"nodes": network.node_count, "edges": network.edge_count}
        facts = size | {"radius": None, "diameter": None, "largest_piece": largest}
        lines = [f"{name}: {value}" for name, value in (size | {"pieces": pieces}).items()]
        lines.append("largest piece: {nodes} nodes, radius {radius}, diameter {diameter}".format(**largest))
    if options.json:
        asked = {"pieces": pieces} if options.component == "all" else {}
        print(json.dumps(facts | asked | {"notes": network.notes}))
    else:
        print_lines(lines, network.notes)


def _facts(piece: "netbuild.Network") -> dict[str, object]:
    return {"nodes": piece.node_count, "edges": piece.edge_count, "radius": piece.radius, "diameter": piece.diameter}


def _solve(options: argparse.Namespace) -> None:
    from netbuild.algorithms.catalog import lookup
    from netbuild.api.reading import chosen_component

    load_rules(options.algorithms)
    algorithm = lookup(options.algorithm)
    with progress_bar():
        draft = read_draft(options)
        network = chosen_component(draft, 1 if options.component is None else options.component)
        result = netbuild.solve(
            network, algorithm.key, delta=options.delta, seed=options.seed, time_limit=options.time_limit
        )
        if options.json:
            fields = result.as_dict(quick=options.quick)
    if options.json:
        print(json.dumps(fields | {"notes": network.notes}))
    else:
        pieces = sum(size > 1 for size in draft.component_sizes) if options.component is None else 1
        _tell(result, options.quick, pieces)


def _tell(result: "netbuild.Result", quick: bool, pieces: int) -> None:
    """Each part as soon as it is known: the ties, the goal's verdict, and then what was slow to measure."""
    from netbuild.views.verdict_text import describe, hops_note

    def sentences() -> list[str]:
        text = describe(result.verdict, result.algorithm.goal, result.delta)
        return [text.headline, *(sentence for _, sentence in text.checks)]

    print_lines([f"{result.algorithm.title}: {result.summary}", *(f"  {label}" for label in result.ties)], ())
    with progress_bar():
        result.as_dict(quick=True)
        first = sentences()
    choice = f"This is the largest piece. --component N takes another, up to {pieces}." * (pieces > 1)
    print_lines(first, filter(None, [*result.network.notes, hops_note(result.network), choice]))
    if not quick and result.verdict.unsettled():
        with progress_bar():
            result.verdict.as_dict()
        print_lines(["Measured exactly:", *(sentence for sentence in sentences() if sentence not in first)], ())
