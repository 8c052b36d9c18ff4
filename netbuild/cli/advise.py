"""`netbuild advise`."""

import argparse
import json
from pathlib import Path
from typing import Any

import netbuild
from netbuild.cli.reading import add_file, read_network
from netbuild.cli.terminal import add_json, print_lines, progress_bar, write_file
from netbuild.errors import InputError

_GOALS = (
    "center: nobody is more central than you; cover: everyone within the network's radius; "
    "diameter: everyone within --delta of everyone; reach: everyone within --hops of you; "
    "farthest, average: the --budget ties that bring the farthest person, or everyone on average, nearest"
)
_AS_GIVEN = ("member", "known", "avoid", "keep", "targets", "hops", "delta", "budget", "time_limit", "seed")
_EXPLAINED = 30  # ties; the rest are only named


def add_advise(parser: argparse.ArgumentParser) -> None:
    add_json(parser)
    parser.add_argument("--report", metavar="FILE", help="write a one-page report, as HTML")
    parser.add_argument("--csv", metavar="FILE", help="write the list of people")
    add = parser.add_argument_group("what you want").add_argument
    add("--goal", required=True, help=_GOALS)
    add("--hops", type=int, metavar="N", help="for reach")
    add("--delta", type=int, metavar="N", help="for diameter (default: one less than now)")
    add("--budget", type=int, metavar="N", help="for farthest and average: the most new ties")
    add("--time-limit", type=float, metavar="S", help="for the search (default: 10)")
    add("--seed", type=int, metavar="N", help="for the search (default: 0)")
    add = parser.add_argument_group("your situation").add_argument
    names: dict[str, Any] = {"nargs": "+", "action": "extend", "metavar": "NAME"}
    add("--member", metavar="NAME", help="who you are (default: a newcomer)")
    add("--known", **names, help="whom you know already, beyond the file's ties")
    add("--avoid", **names, help="whom you cannot approach")
    add("--keep", **names, help="new ties that you have settled on")
    add("--targets", **names, help="for reach, farthest and average: only these have to be close")
    add("--costs", nargs="+", metavar="COST", help="an attribute's name; or NAME=NUMBER for each who does not cost 1")
    add_file(parser, member=False)
    parser.set_defaults(run=_advise)


def _advise(options: argparse.Namespace) -> None:
    from netbuild.views.advice import files

    with progress_bar():
        network = read_network(options)
        given = {name: getattr(options, name) for name in _AS_GIVEN}
        advice = netbuild.advise(network, options.goal, costs=_costs(network, options.costs), **given)
        shown = advice.as_dict() if options.json else _lines(advice)
    if isinstance(shown, dict):
        stand_ins = {str(tie): others for tie, others in advice.stand_ins.items()}
        print(json.dumps(shown | {"stand_ins": stand_ins, "notes": network.notes}))
    else:
        print_lines(shown, network.notes)
    with progress_bar():
        if options.report:
            write_file(options.report, files.report(advice, Path(options.file).name))
        if options.csv:
            write_file(options.csv, files.people_csv(advice))


def _costs(network: "netbuild.Network", typed: list[str] | None) -> str | dict[str, Any] | None:
    if not typed or (len(typed) == 1 and ("=" not in typed[0] or typed[0] in network.details.attributes)):
        return typed[0] if typed else None
    costs: dict[str, Any] = {}
    for pair in typed:
        name, equals, number = pair.rpartition("=")
        if not equals:
            raise InputError(f"--costs takes one attribute's name, or pairs such as Ann=2, not {pair!r}.")
        try:
            costs[name] = float(number)
        except ValueError:
            costs[name] = number or None
    return costs


def _lines(advice: "netbuild.Advice") -> list[str]:
    from netbuild.views.advice import cards, words

    network, nearest = advice.network, words.nearest_goal(advice)
    lines = [f"{words.headline(advice)}.", words.outcome(advice), words.certainty(advice)]
    if advice.nearest:
        flags = " ".join(f"--{name} {value}" for name, value in advice.nearest.items())
        lines.append(f"The nearest goal that is possible: {nearest} ({flags}).")
    stand_ins = cards.first_stand_ins(advice, _EXPLAINED)
    for card in cards.of(advice, _EXPLAINED):
        others = cards.stand_in_names(network, card.node, stand_ins)
        told = (f"{card.gain} {card.loss}", card.introduction, f"Just as good: {others}")
        lines += [f"  {card.name} ({card.traits})", *(f"    {line}" for line in told if line)]
    lines += [f"  {name}" for name in network.names(advice.tied[_EXPLAINED:])]
    lines += [
        f"{title}: {f'{before} → ' if before else ''}{after}" for title, before, after in words.all_figures(advice)
    ]
    return list(filter(None, lines))
