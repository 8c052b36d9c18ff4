"""The `netbuild` command.

Its modules import libraries inside the functions that run a command, so that `--help` is instant.
"""

import argparse
import os
import sys
from collections.abc import Sequence

import netbuild
from netbuild.cli import advise, analyse, experiment, merge, terminal
from netbuild.errors import InputError
from netbuild.paths import APP_ROOT

BAD_INPUT = 2
INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or words[0] == "app" or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        from netbuild.ui.server import serve

        return serve(APP_ROOT / "app.py", words[1:] if words[:1] == ["app"] else words)
    terminal.tolerate_any_encoding()
    options = _parser().parse_args(words, argparse.Namespace(words=words))
    try:
        terminal.announce_compiling()
        options.run(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"netbuild: {terminal.printable(str(error))}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("netbuild: interrupted", file=sys.stderr, flush=True)
        if arguments is None:
            # An orderly exit takes seconds, and aborts if the solver's thread is still at work.
            os._exit(INTERRUPTED)
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="netbuild", description="Whom should a newcomer befriend? With no command, the app starts."
    )
    parser.add_argument("--version", action="version", version=f"netbuild {netbuild.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    commands.add_parser("app", help="start the app; --algorithms FILE loads your rules, other options go to Streamlit")
    analyse.add_info(commands.add_parser("info", help="a network's size, radius and diameter"))
    analyse.add_solve(commands.add_parser("solve", help="choose the newcomer's ties"))
    advise.add_advise(commands.add_parser("advise", help="whom to get to know in your situation, and why"))
    merge.add_merge(commands.add_parser("merge", help="the fewest ties that join two networks"))
    experiment.add_experiment(commands.add_parser("experiment", help="run one of the paper's experiments to CSV"))
    return parser
