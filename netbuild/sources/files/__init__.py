"""Read a network from any ordinary file. `docs/formats.md` lists the formats and the guesses.

Bytes are unpacked to text or sheets (`unpacking`), which hold a graph format (`formats`) or a table (`tables`).
Each reader returns a `RawGraph`, which becomes a `Draft` once its nodes have their names.
"""

from netbuild.sources.files.labels import parse_label
from netbuild.sources.files.options import Preview, Reading, ReadOptions, UnclearColumns, UnclearMember, Way
from netbuild.sources.files.read import read_bytes, read_path

__all__ = [
    "Preview",
    "ReadOptions",
    "Reading",
    "UnclearColumns",
    "UnclearMember",
    "Way",
    "parse_label",
    "read_bytes",
    "read_path",
]
