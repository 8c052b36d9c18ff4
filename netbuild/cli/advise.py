"""`netbuild advise`."""

import argparse
import json
from contextlib import suppress
from pathlib import Path
from typing import Any

import netbuild
from netbuild.cli.reading import add_file, read_network
from netbuild.cli.terminal import add_json, print_lines, progress_bar, write_file
from netbuild.errors import InputError

_GOALS = (
    "closeness: the --budget ties that bring you closest to everyone, in whatever piece; "
    "center: nobody is more central than you; cover: everyone within the network's radius; "
    "diameter: everyone within --delta of everyone; reach: everyone within --hops of you; "
    "farthest, average: the --budget ties that bring the farthest person, or everyone on average, nearest"
)
_AS_GIVEN = "member known avoid keep targets hops delta budget direction time_limit seed"
_LENGTHS = (
    "strength: more weight, or more rows, means closer; weight: the weight is the length; "
    "or TYPE=N, or TYPE=ALONG:AGAINST, for each type that is not 1 long (default: hops)"
)
_EXPLAINED = 30  # ties; the rest are only named


def add_advise(parser: argparse.ArgumentParser) -> None:
    add_json(parser)
    parser.add_argument("--report", metavar="FILE", help="write a one-page report, as HTML")
    parser.add_argument("--csv", metavar="FILE", help="write the list of people")
    parser.add_argument("--stability", action="store_true", help="how sure: ask again 20 times, with some ties hidden")
    add = parser.add_argument_group("what you want").add_argument
    add("--goal", required=True, help=_GOALS)
    add("--hops", type=int, metavar="N", help="for reach; with --lengths, a distance")
    add("--delta", type=int, metavar="N", help="for diameter (default: one less than now)")
    add("--budget", type=int, metavar="N", help="for closeness, farthest and average: the most new ties")
    add("--time-limit", type=float, metavar="S", help="for the search (default: 10)")
    add("--seed", type=int, metavar="N", help="for the search (default: 0)")
    add = parser.add_argument_group("your situation").add_argument
    names: dict[str, Any] = {"nargs": "+", "action": "extend", "metavar": "NAME"}
    add("--member", metavar="NAME", help="who you are (default: a newcomer)")
    add("--known", **names, help="whom you know already, beyond the file's ties")
    add("--avoid", **names, help="whom you cannot approach")
    add("--keep", **names, help="new ties that you have settled on")
    add("--targets", **names, help="for closeness, reach, farthest and average: only these have to be close")
    add("--costs", nargs="+", metavar="COST", help="an attribute's name; or NAME=NUMBER for each who does not cost 1")
    add = parser.add_argument_group("what counts as close, for closeness, reach, farthest and average").add_argument
    add("--lengths", nargs="+", metavar="HOW", help=_LENGTHS)
    add("--direction", metavar="WAY", help="both (default); along: whom can I reach? against: whose word reaches me?")
    add_file(parser, member=False)
    parser.set_defaults(run=_advise)


def _advise(options: argparse.Namespace) -> None:
    from netbuild.views.advice import files, trials

    with progress_bar():
        network = read_network(options, component="all" if options.goal == "closeness" else 1)
        given = {name: getattr(options, name) for name in _AS_GIVEN.split()}
        given |= {"costs": _costs(network, options.costs), "lengths": _lengths(options.lengths)}
        advice = netbuild.advise(network, options.goal, **given)
        shown = advice.as_dict() if options.json else _lines(advice)
    notes = [*network.notes, *advice.notes]
    if isinstance(shown, list):  # before the trials, which must not hold up the answer
        print_lines(shown, notes)
    with progress_bar():
        stability = advice.stability() if options.stability and advice.feasible else None
    if isinstance(shown, dict):
        shown |= {"stand_ins": {str(tie): others for tie, others in advice.stand_ins.items()}, "notes": notes}
        print(json.dumps(shown | ({"stability": stability and stability.as_dict()} if options.stability else {})))
    elif stability:
        fared = (f"  {network.name(tie)}: {trials.of_person(advice, stability, tie)}" for tie in advice.tied)
        print_lines([f"How sure? {trials.overall(advice, stability)}", *fared], ())
    with progress_bar():
        if options.report:
            write_file(options.report, files.report(advice, Path(options.file).name, stability=stability))
        if options.csv:
            write_file(options.csv, files.people_csv(advice, stability))


def _lengths(typed: list[str] | None) -> str | dict[str, Any] | None:
    if not typed or typed in (["strength"], ["weight"]):
        return typed[0] if typed else None
    pairs = _pairs(typed, "--lengths takes strength, weight, or pairs such as friend=2 or boss=4:1")
    ways = {name: tuple(map(_number, numbers.split(":"))) for name, numbers in pairs.items()}
    return {name: lengths if lengths[1:] else lengths[0] for name, lengths in ways.items()}


def _costs(network: "netbuild.Network", typed: list[str] | None) -> str | dict[str, Any] | None:
    if not typed or (len(typed) == 1 and ("=" not in typed[0] or typed[0] in network.details.attributes)):
        return typed[0] if typed else None
    pairs = _pairs(typed, "--costs takes one attribute's name, or pairs such as Ann=2")
    return {name: _number(number) for name, number in pairs.items()}


def _pairs(typed: list[str], expected: str) -> dict[str, str]:
    if wrong := [pair for pair in typed if "=" not in pair]:
        raise InputError(f"{expected}, not {wrong[0]!r}.")
    return {name: value for name, _, value in (pair.rpartition("=") for pair in typed)}


def _number(text: str) -> float | str | None:
    """Other text is passed on, for the message to name."""
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return text or None


def _lines(advice: "netbuild.Advice") -> list[str]:
    from netbuild.advice.question import WITH_TARGETS
    from netbuild.views.advice import cards, measures, words

    network, nearest = advice.network, words.nearest_goal(advice)
    lines = [f"{words.headline(advice)}.", words.outcome(advice), words.certainty(advice)]
    if advice.nearest:
        flags = " ".join(f"--{name} {value}" for name, value in advice.nearest.items())
        lines.append(f"The nearest goal that is possible: {nearest} ({flags}).")
    stand_ins = cards.first_stand_ins(advice, _EXPLAINED)
    for card in cards.of(advice, _EXPLAINED):
        others = cards.stand_in_names(network, card.node, stand_ins)
        told = (f"{card.gain} {card.loss}".strip(), card.introduction, f"Just as good: {others}")
        lines += [f"  {card.name} ({card.traits})", *(f"    {line}" for line in told if line)]
    lines += [f"  {name}" for name in network.names(advice.tied[_EXPLAINED:])]
    lines += [
        f"{title}: {f'{before} → ' if before else ''}{after}" for title, before, after in words.all_figures(advice)
    ]
    if measured := measures.described(advice.situation):
        lines.append(f"What counts as close: {measured}")
    if advice.goal in WITH_TARGETS and (unused := measures.weights_unused(advice.situation)):
        lines.append(f"{unused} If more means closer, use --lengths strength.")
    return list(filter(None, lines))
