"""The FILE argument, and the options that say how to read it."""

import argparse
from typing import TYPE_CHECKING

import netbuild
from netbuild.errors import InputError

if TYPE_CHECKING:
    from netbuild.api.reading import Component
    from netbuild.graph.draft import Draft

_SIGNS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " ", "colon": ":", "newline": "\n"}
_SHAPES = ("edges", "nominations", "lists", "matrix", "two-kinds")
_AS_GIVEN = (
    "node_table min_weight types mutual negative_ties label merge_names header encoding shape weight relation missing"
)


def add_file(parser: argparse.ArgumentParser, member: bool = True) -> None:
    parser.add_argument("file", metavar="FILE", help="a network file, or a sample's name such as figure-1")
    add_reading(parser, member)


def add_reading(parser: argparse.ArgumentParser, member: bool = True) -> None:
    """Without `member`, the flag --member is left for the command to use; --sheet does its work."""
    add = parser.add_argument_group("what to keep").add_argument
    add("--node-table", metavar="FILE", help="a table with a row for each node: names and attributes")
    add("--component", type=_component, metavar="N", help="the piece to work on, counted from the largest; or all")
    add("--min-weight", type=float, metavar="W", help="only edges of at least this weight")
    add("--types", nargs="+", metavar="TYPE", help="only edges of these relation types")
    add("--mutual", action="store_true", help="only pairs that have a row each way")
    add("--negative-ties", action="store_true", help="count negative weights and rejections as ties too")
    add("--where", action="append", metavar="ATTRIBUTE=VALUE", help="only such nodes; repeat it for more values")
    add("--project", action="store_true", help="of people and events, tie the people who share one")
    add("--project-onto", dest="project", metavar="KIND", help="likewise, keeping this kind of node")
    add("--label", action="append", metavar="ATTRIBUTE", help="name the nodes by this; repeat it to join several")
    add("--merge-names", action="store_true", help="merge names that differ only in case, spacing or a full stop")

    add = parser.add_argument_group("overruling what the reader guesses").add_argument
    add("--shape", choices=_SHAPES, help="what a table holds")
    add("--columns", nargs=2, metavar=("A", "B"), help="the node columns: names, or numbers from 1")
    add("--more-columns", nargs="+", metavar="C", help="with --columns: further ones in which A names others")
    add("--weight", metavar="COLUMN", help="the weights, or yes and no; 0 means no tie")
    add("--no-weight", dest="weight", action="store_const", const=False, help="every row is a tie")
    add("--relation", metavar="COLUMN", help="the relation types")
    add("--no-relation", dest="relation", action="store_const", const=False, help="keep no relation types")
    add("--separator", action="append", metavar="SIGN", help="what splits a list in a cell")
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
            member=options.sheet,
            where=_conditions(options.where or []),
            project=options.project,
            **{name: getattr(options, name) for name in _AS_GIVEN.split()},
        )
    except UnclearColumns as error:
        sample = "\n".join("  " + " | ".join(row) for row in (error.preview.column_names, *error.preview.rows[:3]))
        advice = f"To say how to read it, use {error.flag} (a column is a name, or a number from 1)."
        raise InputError(f"{error} {advice}\n{sample}") from error
    except UnclearMember as error:
        raise InputError(f"{error} Name it with {' or '.join(options.sheet_flags)}.") from error


def _conditions(typed: list[str]) -> dict[str, list[str]]:
    wanted: dict[str, list[str]] = {}
    for condition in typed:
        name, equals, value = condition.partition("=")
        if not equals:
            raise InputError(f"--where needs an attribute and a value, as in Team=Lab, not {condition!r}.")
        wanted.setdefault(name.strip(), []).append(value.strip())
    return wanted
