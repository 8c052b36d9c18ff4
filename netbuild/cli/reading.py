"""The FILE argument, and the options that say how to read it."""

import argparse
import re
import shlex
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

import netbuild
from netbuild.errors import InputError

if TYPE_CHECKING:
    from netbuild.api.reading import Component
    from netbuild.graph.draft import Draft
    from netbuild.sources.files import Preview, ReadOptions, UnclearColumns

_SIGNS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " ", "colon": ":", "newline": "\n"}
_SHAPES = ("edges", "nominations", "lists", "matrix", "two-kinds")
_ROLES = {
    "person": "whose row it is; beside --event, those who share it",
    "names": "in which the person names others",
    "rejects": "in which the person rejects others",
    "roster": "whose titles are people, and whose cells are answers about them",
    "event": "the paper, meeting or club",
    "weight": "the weights, answers, or yes and no; 0 means no tie",
    "sign": "in which a minus means a rejection",
    "relation": "the relation types",
    "group": "the class, school or respondent within which ids count",
    "attributes": "what describes the people",
    "ignore": "what to leave out",
}
_SINGLE_ROLES = ("weight", "sign", "relation")
_AS_GIVEN = "node_table min_weight types mutual negative_ties label merge_names header encoding shape missing"
_WAYS_SHOWN = 3


def add_file(parser: argparse.ArgumentParser, member: bool = True) -> None:
    parser.add_argument("file", metavar="FILE", help="a network file, or a sample's name such as figure-1")
    add_reading(parser, member)


def add_reading(parser: argparse.ArgumentParser, member: bool = True) -> None:
    """Without `member`, the flag --member is left for the command to use; --sheet does its work."""
    add = parser.add_argument_group("what to keep").add_argument
    add("--node-table", metavar="FILE", help="a table with a row for each person: names and attributes")
    add("--component", type=_component, metavar="N", help="the piece to work on, counted from the largest; or all")
    add("--min-weight", type=float, metavar="W", help="only ties of at least this weight")
    add("--types", nargs="+", metavar="TYPE", help="only ties of these relation types")
    add("--mutual", action="store_true", help="only pairs that have a row each way")
    add("--negative-ties", action="store_true", help="count negative weights and rejections as ties too")
    add("--where", action="append", metavar="ATTRIBUTE=VALUE", help="only such people; repeat it for more values")
    add("--project", action="store_true", help="of people and events, tie the people who share one")
    add("--project-onto", dest="project", metavar="KIND", help="likewise, keeping this kind")
    add("--label", action="append", metavar="ATTRIBUTE", help="name the people by this; repeat it to join several")
    add("--merge-names", action="store_true", help="merge names that differ only in case, spacing or a full stop")

    about = "A column is a title, or a number from 1; 5-9 is a range. Roles that are not given are guessed."
    add = parser.add_argument_group("the roles of a table's columns", about).add_argument
    for role, meaning in _ROLES.items():
        add(f"--{role}", nargs=None if role in _SINGLE_ROLES else "+", metavar="COLUMN", help=meaning)
        if role in (*_SINGLE_ROLES, "group"):
            add(f"--no-{role}", dest=role, action="store_const", const=False, help=f"no column is the {role}")
    add(
        "--scale",
        nargs="+",
        metavar="ANSWER",
        help="from the lowest, which is no tie, upward; or each as ANSWER=WEIGHT",
    )

    add = parser.add_argument_group("overruling what the reader guesses").add_argument
    add("--shape", choices=_SHAPES, help="what a table holds")
    add("--columns", nargs=2, metavar=("A", "B"), help="the two columns of people: names, or numbers from 1")
    add("--more-columns", nargs="+", metavar="C", help="with --columns: further ones in which A names others")
    add("--separator", action="append", metavar="SIGN", help="what splits a list in a cell")
    add("--no-separator", dest="separator", action="store_const", const=[], help="each cell is one name")
    add("--missing", nargs="*", metavar="TEXT", help="what stands for nobody, such as NA; nothing, if none is given")
    add("--header", action=argparse.BooleanOptionalAction, help="whether the first row is one")
    add("--delimiter", help="comma, semicolon, tab, bar, space or colon, or the character itself")
    add("--encoding", help="for example cp1252")
    flags = ["--sheet", "--member"] if member else ["--sheet"]
    add(*flags, metavar="NAME", help="the sheet in a workbook, or the file in an archive")
    parser.set_defaults(sheet_flags=flags)


def _component(typed: str) -> int | str:
    try:
        return "all" if typed.lower() == "all" else int(typed)
    except ValueError:
        raise argparse.ArgumentTypeError(f"needs a number or the word all, not {typed!r}") from None


def read_network(
    options: argparse.Namespace, file: str | None = None, component: "Component" = 1
) -> "netbuild.Network":
    """The network in `file`, by default the FILE argument. `component` holds unless the user chose one."""
    from netbuild.api.reading import chosen_component

    return chosen_component(read_draft(options, file), component if options.component is None else options.component)


def read_draft(options: argparse.Namespace, file: str | None = None) -> "Draft":
    from netbuild import api
    from netbuild.sources.files import UnclearColumns, UnclearMember

    if options.more_columns and not options.columns:
        raise InputError("--more-columns needs --columns A B before it.")
    try:
        return api.read_draft(
            file or options.file,
            columns=options.columns and (*options.columns, *(options.more_columns or ())),
            delimiter=_SIGNS.get(options.delimiter, options.delimiter),
            separator=options.separator and [_SIGNS.get(sign, sign) for sign in options.separator],
            scale=options.scale and [_answer(typed) for typed in options.scale],
            member=options.sheet,
            where=_conditions(options.where or []),
            project=options.project,
            **{name: getattr(options, name) for name in (*_AS_GIVEN.split(), *_ROLES)},
        )
    except UnclearColumns as error:
        raise InputError(_question(error, options)) from error
    except UnclearMember as error:
        raise InputError(f"{error} Name it with {' or '.join(options.sheet_flags)}.") from error


def _answer(typed: str) -> str | tuple[str, str]:
    answer, _, weight = typed.rpartition("=")
    return (answer, weight) if answer and re.fullmatch(r"-?[\d.]+", weight) else typed


def _question(error: "UnclearColumns", options: argparse.Namespace) -> str:
    """With the first rows, and the user's own command as it would be for each likely reading."""
    from netbuild.sources.files.labels import short

    preview = error.preview
    shown = sorted({*range(1, min(len(preview.column_names), 8) + 1), *preview.columns[:4]})
    top = [[f"{at}: {name}" for at, name in enumerate(preview.column_names, 1)], *preview.rows[:3]]
    more = " | …" * (len(shown) < len(preview.column_names))
    lines = [str(error), *("  " + " | ".join(short(row[at - 1]) for at in shown) + more for row in top)]
    for way in error.ways[:_WAYS_SHOWN]:
        # Of a flag that is given twice, the last counts.
        words = ["netbuild", *options.words, *_flags(way.options, preview, options)]
        lines += [f"{way.title}. {way.sentence}".strip(), f"  {shlex.join(words)}"]
    lines.append(f"To say otherwise, give the columns their roles: {', '.join(f'--{role}' for role in _ROLES)}.")
    return "\n".join(lines)


def _flags(way: "ReadOptions", preview: "Preview", typed: argparse.Namespace) -> Iterator[str]:
    from netbuild.sources.files.options import NODE_ROLES

    for role in _ROLES:
        if (columns := getattr(way, role)) is None or (typed.columns and role in NODE_ROLES):
            continue
        if columns:
            yield from (f"--{role}", *_column_words(columns if isinstance(columns, tuple) else (columns,), preview))
        elif role in (*_SINGLE_ROLES, "group"):
            yield f"--no-{role}"
    if way.shape:
        yield from ("--shape", way.shape)
    if way.separator == ():
        yield "--no-separator"
    if way.scale:
        # A space keeps "-1=0" from being taken for a flag.
        yield from ("--scale", *(f"{' ' * answer.startswith('-')}{answer}={weight:g}" for answer, weight in way.scale))


def _column_words(columns: Sequence[str | int], preview: "Preview") -> Iterator[str]:
    """Titles where they are short and plain, and else numbers."""
    numbers = [column for column in columns if isinstance(column, int)]
    yield from (column for column in columns if isinstance(column, str))
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        titles = [preview.column_names[number - 1] for number in run]
        if len(run) > 3:
            yield f"{run[0]}-{run[-1]}"
        else:
            are_plain = preview.header and all(re.fullmatch(r"[A-Za-z][A-Za-z0-9_. ]{0,24}", title) for title in titles)
            yield from titles if are_plain else map(str, run)


def _conditions(typed: list[str]) -> dict[str, list[str]]:
    wanted: dict[str, list[str]] = {}
    for condition in typed:
        name, equals, value = condition.partition("=")
        if not equals:
            raise InputError(f"--where needs an attribute and a value, as in Team=Lab, not {condition!r}.")
        wanted.setdefault(name.strip(), []).append(value.strip())
    return wanted
