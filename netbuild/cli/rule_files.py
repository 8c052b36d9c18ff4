"""The flag `--algorithms`, which names files of users' rules."""

import argparse
from collections.abc import Sequence
from typing import TYPE_CHECKING

from netbuild.cli.terminal import tell
from netbuild.errors import InputError

if TYPE_CHECKING:
    from netbuild.algorithms.own.rule import Rule


def add_rule_files(parser: argparse.ArgumentParser) -> None:
    about = "a file of your own rules, or a folder of them; repeat it for more"
    parser.add_argument("--algorithms", action="append", default=[], metavar="FILE", help=about)


def load_rules(paths: Sequence[str]) -> "tuple[Rule, ...]":
    """A broken file is told of, and is an error only if no rule is left."""
    from netbuild.algorithms.own.files import RuleFiles

    shelf = RuleFiles(paths).refresh()
    if paths and not shelf.rules:
        raise InputError("\n".join(shelf.problems))
    for problem in shelf.problems:
        tell(problem)
    return shelf.rules
