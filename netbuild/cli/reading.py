"""The FILE argument, and the options that say how to read it."""

import argparse

import netbuild
from netbuild.errors import InputError

_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}


def add_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a network file, or a sample's name such as figure-1")
    reading = parser.add_argument_group("overruling what the reader guesses")
    reading.add_argument("--columns", nargs=2, metavar=("A", "B"), help="the node columns: names, or numbers from 1")
    reading.add_argument("--header", action=argparse.BooleanOptionalAction, help="whether the first row is one")
    reading.add_argument("--delimiter", help=f"the character, or one of {', '.join(_DELIMITERS)}")
    reading.add_argument("--encoding", help="for example cp1252")
    reading.add_argument("--shape", choices=("edges", "matrix"), help="what a table holds")
    reading.add_argument("--member", help="the file in an archive, or the sheet in a workbook")
    reading.add_argument("--node-table", metavar="FILE", help="a table of Id and Label that supplies names")
    reading.add_argument("--component", type=int, default=1, metavar="N", help="counted from the largest")


def read_network(options: argparse.Namespace) -> "netbuild.Network":
    from netbuild.sources.files import UnclearColumns, UnclearMember

    guesses = {name: getattr(options, name) for name in ("header", "encoding", "shape", "member")}
    guesses["columns"] = options.columns and tuple(options.columns)
    guesses["delimiter"] = _DELIMITERS.get(options.delimiter, options.delimiter)
    try:
        return netbuild.read(options.file, node_table=options.node_table, component=options.component, **guesses)
    except UnclearColumns as error:
        sample = "\n".join("  " + " | ".join(row) for row in (error.preview.column_names, *error.preview.rows[:3]))
        raise InputError(f"{error} Name them with --columns A B (names, or numbers from 1).\n{sample}") from error
    except UnclearMember as error:
        raise InputError(f"{error} Name it with --member.") from error
