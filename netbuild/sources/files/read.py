"""From bytes to a Reading: open the wrappers, pick the reader, and name the nodes."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from netbuild import limits
from netbuild.errors import InputError
from netbuild.progress import report
from netbuild.sources.files.cautions import cautions
from netbuild.sources.files.formats.recognition import Reader, reader_for
from netbuild.sources.files.labels import quoted
from netbuild.sources.files.node_table import attach, is_node_table
from netbuild.sources.files.options import GUESS, Preview, Reading, ReadOptions, UnclearColumns, Way
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.tables.chooser import read_table
from netbuild.sources.files.unpacking import archives, members, workbook
from netbuild.sources.files.unpacking.delimited import DelimitedTable
from netbuild.sources.files.unpacking.parquet import ParquetTable, is_parquet
from netbuild.sources.files.unpacking.signatures import refuse_unread
from netbuild.sources.files.unpacking.table import Table
from netbuild.sources.files.unpacking.text import decode
from netbuild.wording import Caution

_MOST_WRAPPERS = 3

FilePath = str | os.PathLike[str]


@dataclass
class _Content:
    """What is left when the wrappers are off: a table, or a text with its reader."""

    body: Table | tuple[Reader, bytes]
    notes: list[str] = field(default_factory=list)
    wrappers: list[str] = field(default_factory=list)
    choices: tuple[str, ...] = ()
    node_table: Table | None = None


def read_path(path: FilePath, options: ReadOptions = GUESS, node_table: FilePath | None = None) -> Reading:
    """Read the network in a file; see `read_bytes`."""
    names = None if node_table is None else _file_bytes(node_table)
    return read_bytes(_file_bytes(path), Path(path).name, options, names)


def read_bytes(data: bytes, name: str = "", options: ReadOptions = GUESS, node_table: bytes | None = None) -> Reading:
    """Read a network in any supported format, or raise InputError with the cause.

    >>> read_bytes(b"Source;Target\\nAda;Bo\\nBo;7\\n").draft.labels
    (7, 'Ada', 'Bo')
    """
    _check_file_size(max(len(data), len(node_table or b"")))
    report("Reading the file")
    content = _Opener().open(data, name, options)
    preview: Preview | None = None
    ways: tuple[Way, ...] = ()
    if isinstance(content.body, Table):
        try:
            graph, preview, ways = read_table(content.body, options)
        except UnclearColumns as unclear:
            unclear.members = content.choices
            raise
    else:
        reader, text = content.body
        graph = reader(text)
    graph.notes[:0] = content.notes
    _attach_nodes(graph, node_table, content.node_table, options)
    draft = graph.to_draft()
    draft = draft.noting(*cautions(draft, from_table=preview is not None))
    wrappers = "".join(f", in {wrapper}" for wrapper in content.wrappers)
    return Reading(draft, graph.format + wrappers, preview, content.choices, graph.situation, ways)


def _file_bytes(path: FilePath) -> bytes:
    try:
        if os.path.isdir(path):
            raise InputError(f"{path} is a folder, not a file.")
        with open(path, "rb") as file:
            _check_file_size(os.fstat(file.fileno()).st_size)
            return file.read(limits.MAX_FILE_BYTES + 1)  # a pipe has no size to check
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"There is no file {path}.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be read: {getattr(error, 'strerror', None) or error}.") from None


def _check_file_size(size: int) -> None:
    if size > limits.MAX_FILE_BYTES:
        raise InputError(f"The file is larger than the limit of {limits.MAX_FILE_BYTES >> 20:,} MB.")


class _Opener:
    """Takes the wrappers off one file, looking for its network or else for its node table."""

    def __init__(self, for_names: bool = False) -> None:
        self._for_names = for_names
        self._allowance = archives.Allowance()

    def open(self, data: bytes, name: str, options: ReadOptions, depth: int = 0) -> _Content:
        if depth > _MOST_WRAPPERS:
            raise InputError(f"Archives are nested deeper than the limit of {_MOST_WRAPPERS}.")
        if kind := archives.compression(data):
            inner_name = re.sub(r"\.(gz|bz2|xz)$", "", name, flags=re.IGNORECASE)
            unpacked = archives.decompress(data, kind, self._allowance)
            content = self.open(unpacked, inner_name, options, depth + 1)
        elif is_parquet(data):
            return _Content(ParquetTable(data))
        elif workbook.is_xls(data):
            return self._open_workbook(workbook.sheets(data, {}), options)
        elif kind := archives.container(data):
            files = archives.members(data, kind, self._allowance)
            if workbook.is_workbook(files):
                return self._open_workbook(workbook.sheets(data, files), options)
            content = self._open_archive(files, options, depth + 1)
        else:
            text, notes = decode(data, options.encoding)
            reader = reader_for(text, name)
            suffix = Path(name).suffix.lower()
            return _Content((reader, text) if reader else DelimitedTable(text, options.delimiter, suffix), notes)
        content.wrappers.append(kind)
        return content

    def _open_workbook(self, sheets: dict[str, Table], options: ReadOptions) -> _Content:
        return self._pick(tuple(sheets), lambda title: _Content(sheets[title]), options.member, "sheet")

    def _open_archive(self, files: archives.Members, options: ReadOptions, depth: int) -> _Content:
        refuse_unread(members=files)
        names = members.candidates(files)
        # A lone file leaves the choice of member to what is inside it, such as a workbook.
        if len(names) == 1 and options.member not in (names[0], names[0].split("/")[-1]):
            return self.open(files[names[0]](), names[0], options, depth)
        inner = replace(options, member=None)
        return self._pick(names, lambda name: self.open(files[name](), name, inner, depth), options.member, "file")

    def _pick(
        self, names: tuple[str, ...], open_member: Callable[[str], _Content], wanted: str | None, noun: str
    ) -> _Content:
        chosen, node_table = members.choose(names, wanted, lambda name: self._kind(open_member, name), noun)
        content = open_member(chosen)
        if len(names) > 1:
            content.choices = names
            content.notes.insert(0, f"Read the {noun} {quoted(chosen)}, one of {len(names):,}.")
        if node_table is not None and isinstance((companion := open_member(node_table)).body, Table):
            content.node_table = companion.body
            content.notes += [f"Took the {noun} {quoted(node_table)} as the node table.", *companion.notes]
        return content

    def _kind(self, open_member: Callable[[str], _Content], name: str) -> members.Kind:
        try:
            body = open_member(name).body
            if isinstance(body, Table) and max(row.extent for row in body.sample) < 2:
                return "other"
            names_nodes = isinstance(body, Table) and is_node_table(body, members.is_named_for_nodes(name))
        except InputError:
            return "wanted"  # a damaged member may be the one meant
        if self._for_names:
            return "wanted" if names_nodes else "other"
        return "nodes" if names_nodes else "wanted"


def _attach_nodes(graph: RawGraph, data: bytes | None, packed: Table | None, options: ReadOptions) -> None:
    try:
        if data is not None:
            content = _Opener(for_names=True).open(data, "", ReadOptions(encoding=options.encoding))
            if not isinstance(content.body, Table):
                raise InputError("It must be a table with a row for each person.")
            graph.notes += [f"Node table: {note}" for note in content.notes]
            attach(content.body, graph)
        elif packed is not None:
            attach(packed, graph)
    except InputError as error:
        if data is not None:
            raise InputError(f"The node table cannot be used. {error}") from None
        graph.notes.append(Caution(f"The node table beside the network was not used. {error}"))
