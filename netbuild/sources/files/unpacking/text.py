"""Any text file as UTF-8 with plain line ends. It stays bytes, which take the least memory."""

import codecs
import re
from collections.abc import Iterator

from netbuild.errors import InputError
from netbuild.progress import checkpoint, report
from netbuild.sources.files.labels import quoted
from netbuild.sources.files.unpacking.signatures import refuse_unread
from netbuild.wording import count

_BLOCK_BYTES = 2**20
_SAMPLE_BYTES = 2**16
MAX_LINE_BYTES = 2**24

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_LOST_LETTER = "\ufffd".encode()
_CODE_PAGES = [*(f"cp{page}" for page in range(1250, 1258)), "cp874", "cp932", "gbk", "cp949", "cp950"]
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1e]")
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]{1,40})["']""")
# Western names have few accents in a row, and no symbols between their letters.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}|\w[£¥¹³¼¾¿]\w|[\x81\x8d\x8f\x90\x9d\ufffd]")


def decode(data: bytes, encoding: str | None = None) -> tuple[bytes, list[str]]:
    """The text, and a note if its encoding was a guess or if it has lost letters."""
    refuse_unread(data)
    notes = []
    encoding = _marked_encoding(data) or encoding or _wide_encoding(data)
    if encoding is None:
        _refuse_binary(data)
        encoding = "utf-8" if _is_utf8(data) else _declared_encoding(data)
    if encoding is None:
        encoding, example = _guess_code_page(data)
        notes.append(
            f"The text is not UTF-8; assumed the code page {encoding}, which gives {quoted(example)}. "
            "If that looks wrong, set the encoding."
        )
    text = _to_utf8(data, encoding)
    if b"\r" in text:
        text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not text.isascii():
        # Files joined end to end keep their marks.
        text = text.replace(codecs.BOM_UTF8, b"")
        if lost := text.count(_LOST_LETTER):
            notes.append(f"An earlier program lost {count(lost, 'letter')} of the text, and wrote “\ufffd” instead.")
    text = _without_fence(text.removesuffix(b"\x1a"))
    refuse_unread(text)
    _refuse_binary(text)
    if not text or text.isspace():
        raise InputError("The file is empty.")
    return text, notes


def line_at(text: bytes, offset: int) -> int:
    return text.count(b"\n", 0, offset) + 1


def blocks(text: bytes, size: int, start: int = 0) -> Iterator[bytes]:
    """Whole lines, about `size` bytes at a time."""
    while start < len(text):
        end = text.find(b"\n", start + size) + 1 or len(text)
        if end - start > size + MAX_LINE_BYTES:
            raise InputError(
                f"Line {line_at(text, end - 1):,} is longer than the limit of {MAX_LINE_BYTES // 2**20} MB."
            )
        if start > _BLOCK_BYTES:
            report("Reading the file", start / len(text))
        yield text[start:end]
        start = end


def numbered_lines(text: bytes, start: int = 0, first: int = 1) -> Iterator[tuple[int, str]]:
    """The lines that are not empty, each with its number."""
    for block in blocks(text, _SAMPLE_BYTES, start):
        if not block.isspace():
            yield from (pair for pair in enumerate(block.decode().split("\n"), first) if pair[1])
        first += block.count(b"\n")


def whole_number(word: str, line: int) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 30):
        raise InputError(f"Line {line}: expected a whole number, not {quoted(word)}.")
    return int(word)


def _without_fence(text: bytes) -> bytes:
    """Text pasted from Markdown comes between ``` lines. The line numbers stay as they were."""
    opening = re.match(rb"\s*```\w*[ \t]*(?=\n)", text[:100])
    if opening and text[-100:].rstrip().endswith(b"\n```"):
        return b"\n" * opening[0].count(b"\n") + text[opening.end() : text.rindex(b"```")]
    return text


def _marked_encoding(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 without a mark shows in the zero bytes of its separators, all on one side."""
    sample = data[:_SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > max(len(sample) / 16, 4 * min(even, odd), 1):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _declared_encoding(data: bytes) -> str | None:
    declared = _DECLARED.match(data[:1000])
    return declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None


def _refuse_binary(data: bytes) -> None:
    sample = data[:_SAMPLE_BYTES]
    if sample.count(0) > 2 or len(_CONTROL.findall(sample)) > max(len(sample) / 20, 2):
        raise InputError("The file holds binary data, not a network in a known format.")
    if (zero := data.find(b"\0")) >= 0:
        raise InputError(f"Line {line_at(data, zero)} holds a NUL character; the file may be damaged.")


def _is_utf8(data: bytes) -> bool:
    """True for damaged UTF-8 too, which a code page would garble without a word."""
    if data.isascii():
        return True
    lines = _lines_beyond_ascii(data)
    sample = lines.decode(errors="replace")
    damaged = sample.count("\ufffd") - lines.count(_LOST_LETTER)
    return len(sample) - len(sample.encode("ascii", "ignore")) - damaged >= damaged


def _lines_beyond_ascii(data: bytes) -> bytes:
    found = bytearray()
    for start in range(0, len(data), _SAMPLE_BYTES):
        if not (block := data[start : start + _SAMPLE_BYTES]).isascii():
            found += b"".join(line for line in block.splitlines(keepends=True) if not line.isascii())
            if len(found) > _SAMPLE_BYTES:
                return bytes(found[: found.rfind(b"\n") + 1] or found)
    return bytes(found)


def _guess_code_page(data: bytes) -> tuple[str, str]:
    """The encoding, and a word as it reads in it."""
    sample = _lines_beyond_ascii(data)
    encoding = "cp1252"
    if re.search(rb"[a-z][\x87-\x90\x9a\x9f][a-z]", sample) and b"\r" in sample and b"\n" not in sample:
        encoding = "mac_roman"
    elif _NOT_WESTERN.search(sample.decode(encoding, "replace")):
        from charset_normalizer import from_bytes

        best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
        encoding = best.encoding if best else encoding
    words = re.split(r'[\s,;|"<>]', sample.decode(encoding, "replace"))
    return encoding, next((word for word in words if not word.isascii()), "")


def _to_utf8(data: bytes, encoding: str) -> bytes:
    try:
        b" ".decode(encoding, "ignore")  # refuses codecs that are not for text, such as zlib
        decoder = codecs.getincrementaldecoder(encoding)()
    except (LookupError, ValueError):
        raise InputError(f"{quoted(encoding)} is not a known encoding; try utf-8 or cp1252.") from None
    unchanged = codecs.lookup(encoding).name == "utf-8"
    if unchanged and data.isascii():
        return data
    parts, line = [], 1
    for start in range(0, len(data), _BLOCK_BYTES):
        checkpoint()
        try:
            part = decoder.decode(data[start : start + _BLOCK_BYTES], start + _BLOCK_BYTES >= len(data))
            if not unchanged:
                parts.append(part.encode())
        except UnicodeError as error:
            if isinstance(error, UnicodeDecodeError):
                line += error.object[: error.start].decode(encoding, "replace").count("\n")
            raise InputError(
                f"Line {line} is not valid {encoding} text: the file is damaged, cut short, or in another encoding."
            ) from None
        line += part.count("\n")
    return data if unchanged else b"".join(parts)
