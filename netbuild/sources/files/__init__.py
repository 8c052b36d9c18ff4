"""Read a network from any ordinary file. `docs/formats.md` lists the formats and the guesses.

Bytes are unpacked (`archives`), decoded (`text`) and recognised (`formats`). Each format's reader
returns a `RawGraph`, which becomes a `Draft` once its nodes have their names.
"""

from netbuild.sources.files.labels import parse_label
from netbuild.sources.files.options import Preview, Reading, ReadOptions, UnclearColumns, UnclearMember
from netbuild.sources.files.read import read_bytes, read_path

__all__ = [
    "Preview",
    "ReadOptions",
    "Reading",
    "UnclearColumns",
    "UnclearMember",
    "parse_label",
    "read_bytes",
    "read_path",
]
