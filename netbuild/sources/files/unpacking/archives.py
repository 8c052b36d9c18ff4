"""Unpack gzip, bzip2, xz, zip and tar, in memory and within the limits."""

import bz2
import gzip
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from typing import Protocol

from netbuild import limits
from netbuild.errors import InputError
from netbuild.progress import checkpoint

MAX_MEMBERS = 10_000
_CHUNK_BYTES = 2**20
_KEPT_UNMEASURED_BYTES = 2**26

Members = dict[str, Callable[[], bytes]]


class _Stream(Protocol):
    def read(self, size: int, /) -> bytes: ...


class Allowance:
    """Bounds all the unpacking that one file causes, however many archives it holds."""

    def __init__(self) -> None:
        # A member is unpacked once to see what it is, and again to read it.
        self._left = 3 * limits.MAX_UNPACKED_BYTES

    def spend(self, size: int) -> None:
        self._left -= size
        if self._left < 0:
            raise _too_large()


def compression(data: bytes) -> str | None:
    if data.startswith(b"\x1f\x8b"):
        return "gzip"
    if re.match(rb"BZh[1-9](1AY&SY|\x17rE8P)", data):
        return "bzip2"
    return "xz" if data.startswith(b"\xfd7zXZ\0") else None


def decompress(data: bytes, kind: str, allowance: Allowance) -> bytes:
    openers: dict[str, Callable[[BytesIO], _Stream]] = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
    return _unpack(lambda: openers[kind](BytesIO(data)), kind, allowance)


def container(data: bytes) -> str | None:
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return "zip"
    return "tar" if data[257:265] in (b"ustar\x0000", b"ustar  \0") else None


def members(data: bytes, kind: str, allowance: Allowance) -> Members:
    """Each file's name, and a function that unpacks it."""
    with _reporting_damage(kind):
        return _zip_members(data, allowance) if kind == "zip" else _tar_members(data)


def _zip_members(data: bytes, allowance: Allowance) -> Members:
    # Counted first: zipfile builds an object for every entry of the directory.
    _check_member_count(data.count(b"PK\x01\x02"))
    archive = zipfile.ZipFile(BytesIO(data))
    files = [file for file in archive.infolist() if not file.filename.endswith("/")]
    _check_unpacked(sum(file.file_size for file in files))
    if any(file.flag_bits & 1 for file in files):
        raise InputError("The zip file needs a password; unpack it first.")
    if any(file.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for file in files):
        # zipfile unpacks the other methods without any bound on their output.
        raise InputError("The zip file uses an unusual compression method; unpack it first.")
    return {file.filename: partial(_unpack, partial(archive.open, file), "zip", allowance) for file in files}


def _tar_members(data: bytes) -> Members:
    found: Members = {}
    with tarfile.open(fileobj=BytesIO(data), mode="r:") as archive:
        for number, file in enumerate(archive, 1):
            _check_member_count(number)
            if file.isfile() and not file.issparse():
                name = file.name.encode(errors="replace").decode()
                found[name] = partial(_part, data, file.offset_data, file.size)
    return found


def _part(data: bytes, start: int, size: int) -> bytes:
    return data[start : start + size]


def _unpack(open_stream: Callable[[], _Stream], kind: str, allowance: Allowance) -> bytes:
    """A long stream is measured before it is kept, so a bomb never fills the memory."""
    with _reporting_damage(kind):
        size, kept = 0, BytesIO()
        for chunk in _chunks(open_stream()):
            size += len(chunk)
            _check_unpacked(size)
            allowance.spend(len(chunk))
            if size <= _KEPT_UNMEASURED_BYTES:
                kept.write(chunk)
        if size > _KEPT_UNMEASURED_BYTES:
            kept = BytesIO()
            kept.writelines(_chunks(open_stream()))
        return kept.getvalue()


def _chunks(stream: _Stream) -> Iterator[bytes]:
    while chunk := stream.read(_CHUNK_BYTES):
        checkpoint()
        yield chunk


def _check_unpacked(size: int) -> None:
    if size > limits.MAX_UNPACKED_BYTES:
        raise _too_large()


def _too_large() -> InputError:
    return InputError(f"The file unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES >> 20:,} MB.")


def _check_member_count(number: int) -> None:
    if number > MAX_MEMBERS:
        raise InputError(f"The archive has more files than the limit of {MAX_MEMBERS:,}.")


@contextmanager
def _reporting_damage(kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except EOFError:
        raise InputError(f"The {kind} file is cut short.") from None
    except (
        OSError,
        OverflowError,
        RuntimeError,
        ValueError,
        lzma.LZMAError,
        tarfile.TarError,
        zipfile.BadZipFile,
        zlib.error,
    ):
        raise InputError(f"The {kind} file is damaged or cut short.") from None
