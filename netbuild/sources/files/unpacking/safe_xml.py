"""XML as a stream of tags: no tree, no entities, and a bounded depth."""

from xml.parsers import expat

from netbuild import limits
from netbuild.errors import InputError
from netbuild.progress import report

_BLOCK_BYTES = 2**20
_MOST_TAG_BYTES = 2**24
_CUT_SHORT = {
    expat.errors.codes[message]
    for message in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
        expat.errors.XML_ERROR_PARTIAL_CHAR,
    )
}


class XmlReader:
    """Subclasses override `start`, `end` and `text`. Tags come without their namespace prefix."""

    def __init__(self) -> None:
        self.path: list[str] = []
        self._lines_skipped = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        """`path` holds the tags around this one."""

    def end(self, tag: str) -> None:
        pass

    def text(self, text: str) -> None:
        pass

    @property
    def where(self) -> str:
        return f"Line {self._parser.CurrentLineNumber + self._lines_skipped}"

    def required(self, tag: str, attributes: dict[str, str], name: str) -> str:
        if name not in attributes:
            raise InputError(f"{self.where}: the {tag} has no {name}.")
        return attributes[name].strip()

    def parse(self, data: bytes, encoding: str | None = "utf-8") -> None:
        # Pasted XML often starts with an empty line, which the standard forbids.
        first = len(data[:_BLOCK_BYTES]) - len(data[:_BLOCK_BYTES].lstrip())
        self._lines_skipped = data.count(b"\n", 0, first)
        parser = self._parser = expat.ParserCreate(encoding)
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self.text
        parser.EntityDeclHandler = parser.AttlistDeclHandler = self._refuse_declaration
        try:
            for start in range(first, len(data), _BLOCK_BYTES):
                if start > first:
                    report("Reading the file", start / len(data))
                if start - parser.CurrentByteIndex > _MOST_TAG_BYTES:
                    raise InputError(f"{self.where}: a tag is longer than {_MOST_TAG_BYTES >> 20} MB.")
                parser.Parse(data[start : start + _BLOCK_BYTES], False)
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            cause = "cut short" if error.code in _CUT_SHORT else f"damaged ({expat.ErrorString(error.code)})"
            raise InputError(f"Line {error.lineno + self._lines_skipped}: the XML is {cause}.") from None
        except InputError:
            raise
        except (LookupError, ValueError):
            raise InputError("The XML declares an encoding that cannot be read.") from None

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self.path) >= limits.MAX_NESTING:
            raise InputError(f"{self.where}: the XML is nested deeper than the limit of {limits.MAX_NESTING}.")
        tag = name.rpartition(":")[2]
        self.start(tag, attributes)
        self.path.append(tag)

    def _end(self, name: str) -> None:
        self.end(self.path.pop())

    def _refuse_declaration(self, *_: object) -> None:
        raise InputError(f"{self.where}: XML that declares entities or attributes is refused as unsafe.")
