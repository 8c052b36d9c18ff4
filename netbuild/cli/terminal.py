"""What the commands show on the terminal."""

import argparse
import codecs
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from netbuild.errors import InputError
from netbuild.progress import Progress, watching
from netbuild.wording import Caution

_IN_ASCII = {
    "→": "->",
    "−": "-",
    "–": "-",
    "≤": "<=",
    "≥": ">=",
    "Δ": "delta",
    "…": "...",
    "“": '"',
    "”": '"',
    "·": "-",
}


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def tolerate_any_encoding() -> None:
    """What the console cannot show comes out in ASCII: our own symbols in words, a name's letters as escapes."""

    def stand_in(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        symbol = _IN_ASCII.get(error.object[error.start : error.end])
        return (symbol, error.end) if symbol else codecs.backslashreplace_errors(error)  # type: ignore[return-value]

    codecs.register_error("netbuild", stand_in)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="netbuild")


def announce_compiling() -> None:
    """A machine's first command is otherwise silent for many seconds."""
    from netbuild.kernels.compiling import on_next_compile

    on_next_compile(lambda: tell("compiling the kernels that this needs; later runs are quick."))


def tell(text: str) -> None:
    """A message beside the output, and clear of any progress bar."""
    from tqdm import tqdm

    tqdm.write(f"netbuild: {printable(text)}", file=sys.stderr)


def printable(text: str) -> str:
    """Control characters in a name must not act on the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda match: ascii(match[0])[1:-1], text)


@contextmanager
def progress_bar() -> Iterator[None]:
    """Shown on a terminal, once the work has taken a second."""
    from tqdm import tqdm

    with tqdm(total=1.0, delay=1, leave=False, disable=None, miniters=0, bar_format="{desc} {bar} {elapsed}") as bar:

        def show(progress: Progress | None) -> None:
            if progress:
                bar.set_description_str(progress.text, refresh=False)
                bar.update((progress.fraction or 0) - bar.n)

        with watching(show):
            yield


def print_lines(lines: list[str], notes: Iterable[str]) -> None:
    """Warnings come last, where the eye rests."""
    marked = sorted(
        (f"WARNING: {n}" if isinstance(n, Caution) else f"note: {n}" for n in notes), key=lambda n: n[0] == "W"
    )
    print(printable("\n".join([*lines, *marked])), flush=True)


def write_file(path: str, content: bytes) -> None:
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error
