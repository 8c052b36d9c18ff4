"""`netbuild merge`."""

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING

from netbuild.cli.reading import add_reading, read_draft, read_network
from netbuild.cli.terminal import add_json, print_lines, progress_bar, write_file
from netbuild.errors import InputError

if TYPE_CHECKING:
    from netbuild.merging.sides import Sides


def add_merge(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a network file, or a sample's name such as karate")
    add("other", metavar="FILE", nargs="?", help="the other side; without it, the first FILE is split in two")
    add("--delta", type=int, metavar="N", help="the target diameter, 2 or more (default: the larger side's diameter)")
    add("--per-person", type=int, metavar="N", help="the most new ties that one person takes")
    add("--algorithm", default="exact", metavar="KEY", help="exact (the default), greedy, centers or farthest")
    add("--seed", type=int, metavar="N", help="for exact's search (default: 0)")
    add("--time-limit", type=float, metavar="S", help="for exact (default: 10)")
    add("--report", metavar="FILE", help="also write the answer as one HTML page")
    add_json(parser)
    add = parser.add_argument_group("with two files").add_argument
    add("--existing", nargs=2, action="append", metavar=("A", "B"), help="a tie that crosses already; may be repeated")
    add("--same-people", action="store_true", help="a name on both sides is one person (default: two)")
    add = parser.add_argument_group("with one file (default: its two largest components)").add_argument
    add("--by", metavar="ATTRIBUTE", help="the sides are two values of this; the ties that cross are kept")
    add("--sides", nargs=2, metavar=("A", "B"), help="which values, or which components (default: the largest two)")
    add("--apart", action="store_true", help="drop the ties that cross")
    add_reading(parser)
    parser.set_defaults(run=_merge)


def _merge(options: argparse.Namespace) -> None:
    from netbuild.merging.merger import method_of, run, terms_for

    method = method_of(options.algorithm)
    with progress_bar():
        sides = _two_files(options) if options.other else _one_file(options)
        merger = run(
            sides, method, terms_for(sides, options.delta, options.per_person, options.seed, options.time_limit)
        )
    if options.json:
        print(json.dumps(merger.as_dict() | {"notes": merger.notes}))
    else:
        lines = [f"{method.title}, for Δ = {merger.delta}: {merger.summary}", *(f"  {a} – {b}" for a, b in merger.ties)]
        print_lines(lines + [f"The diameter is then {merger.diameter_after}."] * bool(merger.feasible), merger.notes)
    if options.report:
        from netbuild.views.merging import merger_report

        write_file(options.report, merger_report(merger))


def _two_files(options: argparse.Namespace) -> "Sides":
    from netbuild.merging.sides import Sides

    if options.by or options.sides or options.apart:
        raise InputError("--by, --sides and --apart split one file, but two were given.")
    files = options.file, options.other
    a, b = (read_network(options, file) for file in files)
    in_a, in_b = ({str(label): label for label in network.labels} for network in (a, b))
    existing = [(in_a.get(one, one), in_b.get(other, other)) for one, other in options.existing or ()]
    return Sides(a, b, existing, options.same_people, (Path(files[0]).name, Path(files[1]).name))


def _one_file(options: argparse.Namespace) -> "Sides":
    from netbuild.merging.dividing import by_attribute, by_components

    if options.existing or options.same_people:
        raise InputError("--existing and --same-people are for two files, but one was given.")
    draft = read_draft(options)
    if options.by:
        return by_attribute(draft, options.by, options.sides, keep=not options.apart)
    if len(draft.component_sizes) < 2:
        raise InputError("The network is in one piece. Name a second FILE, or split this one with --by ATTRIBUTE.")
    if not all(number.isdecimal() for number in options.sides or ()):
        raise InputError("Without --by, --sides takes two pieces' numbers, counted from the largest.")
    return by_components(draft, *(int(number) - 1 for number in options.sides or ()))
