"""Files that netbuild knows but does not read: what each is, and what to bring instead."""

import re
from collections.abc import Collection

from netbuild.errors import InputError

_HEAD_BYTES = 2**13
_GRAPH = "save the network as GraphML or CSV"
_TABLE = "export the table as CSV"
_PAPERS = "export the references as CSV, with a column of authors (Zotero can convert them)"
_MAIL = "export the messages as CSV, with the columns From, To and Cc"
_SLACK = "a Slack export", "make a CSV with a row for each person and channel, or for each reply and whom it answers"
_OFFICE = "an office document", "save the table as xlsx or CSV"
_PREAMBLE = rb"(?:%[^\n]*+\n|[^%\n,\t][^\n,\t]*+\n|\n){0,30}?\s*+"  # lines that are no table's rows

# How a file begins, what it then is, and what to do. A set names the members of an archive.
_SIGNATURES: list[tuple[bytes | set[str], str, str]] = [
    (rb"%PDF", "a PDF document", _TABLE),
    (rb"\x89PNG|\xff\xd8\xff", "a picture", "bring the table that it was drawn from"),
    (rb"\xd0\xcf\x11\xe0", "an Office document, or a workbook with a password", _OFFICE[1]),
    ({"content.xml"}, *_OFFICE),
    ({"word/document.xml"}, *_OFFICE),
    ({"Index/Document.iwa"}, *_OFFICE),
    (rb"\{\\rtf", "rich text", "save it as plain text"),
    (rb"7z\xbc\xaf", "a 7-Zip archive", "unpack it first"),
    (rb"Rar!\x1a", "a RAR archive", "unpack it first"),
    (rb"SQLite format", "a database", _TABLE),
    (rb"ARROW1\0", "an Arrow (Feather) file", "save the table as Parquet or CSV"),
    (rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\0", "a Stata data set", f"{_TABLE} (export delimited)"),
    (rb"\$FL[23]", "an SPSS data set", _TABLE),
    (rb"RD[ABX][23]\n|X\n\0\0\0[\x02\x03]", "an R data file (RData or RDS)", f"{_TABLE} (write.csv)"),
    (_PREAMBLE + rb"TY {1,2}- \w", "a list of references in RIS", _PAPERS),
    (_PREAMBLE + rb"@[A-Za-z]{3,20}\s*\{[^\n=,]*+,?\s*+[\w-]*+\s*[=}@]", "a list of references in BibTeX", _PAPERS),
    (rb"\s*PMID- \d", "a list of references in PubMed's format", "save the search as CSV"),
    (
        rb"\s*(?:FN [^\n]*+\s+VR \d|PT [A-Z]\s*\n(?:AU|TI) )",
        "a Web of Science plain text export",
        "export the records as a tab-delimited file, or for Excel",
    ),
    (rb"\s*From \S+ +(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),? ", "a mailbox (mbox)", _MAIL),
    (rb"!BDN", "an Outlook mailbox", _MAIL),
    (rb"\s*BEGIN:VCALENDAR", "a calendar (iCalendar)", "make a CSV with a row for each meeting and its attendees"),
    (rb"\s*BEGIN:VCARD", "a list of contacts (vCard)", "bring a table that says who knows whom"),
    (rb"\s*0 HEAD\s+1 [A-Z_]", "a family tree (GEDCOM)", "export a CSV with the columns Person, Father and Mother"),
    ({"Project_xml"}, "a Gephi project", "export the graph from Gephi as GEXF"),
    (rb"\s*(?:<\?xml[^>]*+>\s*)?<gephiFile\b", "a Gephi project", "export the graph from Gephi as GEXF"),
    ({"channels.json", "users.json"}, *_SLACK),
    (rb'\s*\[\s*\{(?=[^\0]*?"ts": ?"\d+\.\d+")(?=[^\0]*?"type": ?"message")(?![^\0]*?"(?:target|to)":)', *_SLACK),
    (rb"(?i)\s*\(tlp\s", "in Tulip's format", _GRAPH),
    (rb"(?i)\s*\*node data", "in NetDraw's VNA format", _GRAPH),
    (rb"(?:c\b[^\n]*+\n)*+p (?:edge|col|sp) \d", "in the DIMACS format", _GRAPH),
]


def refuse_unread(data: bytes = b"", members: Collection[str] = ()) -> None:
    """Given a file's bytes, or the names in an archive."""
    names = {*members, *(name.partition("/")[2] for name in members if name.endswith(".json"))}
    for sign, what, instead in _SIGNATURES:
        if sign <= names if isinstance(sign, set) else re.match(sign, data[:_HEAD_BYTES]):
            raise InputError(f"The file is {what}, which netbuild cannot read; {instead}.")
