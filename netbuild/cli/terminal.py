"""What the commands show on the terminal."""

import argparse
import re
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from netbuild.graph.network import Network
from netbuild.progress import Progress, watching


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def printable(text: str) -> str:
    """Control characters in a name must not act on the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda match: ascii(match[0])[1:-1], text)


@contextmanager
def progress_bar() -> Iterator[None]:
    """Shown on a terminal, once the work has taken a second."""
    with tqdm(total=1.0, delay=1, leave=False, disable=None, miniters=0, bar_format="{desc} {bar} {elapsed}") as bar:

        def show(progress: Progress | None) -> None:
            if progress:
                bar.set_description_str(progress.text, refresh=False)
                bar.update((progress.fraction or 0) - bar.n)

        with watching(show):
            yield


def print_lines(lines: list[str], network: Network) -> None:
    print(printable("\n".join([*lines, *(f"note: {note}" for note in network.notes)])))
