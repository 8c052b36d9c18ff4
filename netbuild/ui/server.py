"""Starting the app from the command line."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from streamlit.web import cli


def serve(script: Path, options: list[str]) -> int:
    """Streamlit reads the theme and server settings from the .streamlit folder beside the script."""
    paths, others = rule_files_in([word for word in options if word != "--"])
    if missing := [path for path in paths if not path.expanduser().exists()]:
        _parser().error(f"there is no file or folder {missing[0]}")
    for_the_script = ["--", *(f"--algorithms={path}" for path in paths)] if paths else []
    cli.main(["run", str(script), *others, *for_the_script], prog_name="streamlit")
    return 0


def rule_files_in(words: Sequence[str]) -> tuple[list[Path], list[str]]:
    """What `--algorithms` names, and the other words."""
    options, others = _parser().parse_known_args(words)
    return options.algorithms, others


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("netbuild app", add_help=False, allow_abbrev=False)
    parser.add_argument("--algorithms", action="extend", nargs="+", type=Path, default=[], metavar="FILE")
    return parser
