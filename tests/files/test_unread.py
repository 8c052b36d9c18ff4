"""What is not read is named, with what to bring instead."""

import gzip
import io
import json

import pandas as pd
import pytest

from netbuild.errors import InputError
from tests.files.helpers import edges_of, pairs, read, zipped

RIS = "TY  - JOUR\nAU  - Voss, Ila\nER  - \n"
WOS = "FN Clarivate Analytics Web of Science\nVR 1.0\nPT J\nAU Voss, I\nER\n"
MESSAGES = json.dumps([{"user": "U1", "type": "message", "ts": "1700000000.000100", "text": "Hi"}], indent=4)


def stata(version):
    data = io.BytesIO()
    pd.DataFrame({"ego": [1, 2], "alter": [2, 3]}).to_stata(data, version=version)
    return data.getvalue()


UNREAD = {
    "ris": (RIS, "RIS.*column of authors"),
    "ris below a heading": ("Provider: A library\r\nContent: text/plain\r\n\r\n" + RIS, "RIS"),
    "bibtex": ("% Encoding: UTF-8, saved\n\n@Article{voss2010,\n  author = {Voss, Ila}\n}\n", "BibTeX.*CSV"),
    "bibtex below a heading": ("Scopus\nEXPORT DATE: 5 May\n\n@ARTICLE{Voss2010,\n\tauthor = {Voss, I.},\n}", "BibTeX"),
    "bibtex on one line": ("@book{k, author = {Voss, Ila}, year = 2010}", "BibTeX"),
    "web of science": (WOS.encode("utf-8-sig"), "Web of Science.*tab-delimited"),
    "web of science in utf-16": (WOS.encode("utf-16"), "Web of Science"),
    "mbox": ("From 17@xxx Mon Jan 06 09:00:00 +0000 2025\nTo: a@example.org\n", "mbox.*From, To and Cc"),
    "calendar": ("BEGIN:VCALENDAR\r\nVERSION:2.0\r\n", "iCalendar.*attendees"),
    "gedcom": ("0 HEAD\n1 SOUR X\n0 TRLR\n", "GEDCOM.*Father"),
    "stata 114": (stata(114), "Stata.*CSV"),
    "stata 118": (stata(118), "Stata"),
    "spss": (b"$FL2@(#) IBM SPSS STATISTICS" + bytes(150), "SPSS.*CSV"),
    "rdata": (gzip.compress(b"RDX3\nX\n\0\0\0\3" + bytes(50)), "RData.*write.csv"),
    "rds": (gzip.compress(b"X\n\0\0\0\3\0\4" + bytes(50)), "RDS"),
    "gephi": (zipped({"Project_xml": "<gephiFile/>", "Workspace_1_xml": "<workspace/>"}), "Gephi project.*GEXF"),
    "slack": (zipped({"x/channels.json": "[]", "x/users.json": "[]", "x/general/1.json": MESSAGES}), "Slack.*CSV"),
    "a day of slack": (MESSAGES, "Slack"),
}


@pytest.mark.parametrize("kind", UNREAD)
def test_the_refusal_names_the_format(kind):
    data, words = UNREAD[kind]
    with pytest.raises(InputError, match=words):
        read(data)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("From To\nIla Mon\n", [("Ila", "Mon")]),
        ("@ila @oren\n@oren @pax\n", [("@ila", "@oren"), ("@oren", "@pax")]),
        ("PT ES\nES FR\nFR PT\n", [("PT", "ES"), ("ES", "FR"), ("FR", "PT")]),
        ('[{"source": "a", "target": "b", "type": "message", "ts": "17.5"}]', [("a", "b")]),
    ],
)
def test_a_network_that_looks_like_one_of_them_is_read(text, edges):
    assert edges_of(read(text).draft) == pairs(edges)
