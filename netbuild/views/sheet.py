"""An answer as HTML, the same in the app and in a report. Any plain `str` goes in as text, never as markup."""

from collections.abc import Iterable, Sequence
from functools import cache
from html import escape
from typing import NamedTuple

from netbuild import __version__
from netbuild.paths import ASSETS

Action = tuple[str, int]  # what a click asks the page to do, and with which number


class Html(str):
    """Markup that is safe as it stands."""


def joined(parts: Iterable[str | None]) -> Html:
    return Html("".join(part if isinstance(part, Html) else escape(part) for part in parts if part))


def tag(name: str, *children: str | None, **attributes: str) -> Html:
    """A name may end in classes.

    >>> tag("p.soft", "Tom & ", tag("b", "<Jerry>"), None, aria_label='"x"')
    '<p class="soft" aria-label="&quot;x&quot;">Tom &amp; <b>&lt;Jerry&gt;</b></p>'
    """
    name, *classes = name.split(".")
    pairs = ({"class": " ".join(filter(None, classes))} if classes else {}) | attributes
    written = "".join(f' {key.replace("_", "-")}="{escape(value)}"' for key, value in pairs.items())
    return Html(f"<{name}{written}>{joined(children)}</{name}>")


def button(kind: str, action: Action | None, *children: str | None, **attributes: str) -> Html:
    """Without an action, as in a report, it is mere text."""
    if action is None:
        return tag(f"span.{kind}", *children)
    return tag(f"button.{kind}", *children, type="button", data_act=action[0], data_number=str(action[1]), **attributes)


def proof(text: str, proven: bool, beside: Html | None = None) -> Html:
    return tag("p.proof.proven" if proven else "p.proof", text, beside and " ", beside)


class Change(NamedTuple):
    title: str
    before: str  # empty if there is no such figure
    after: str


def changes(figures: Iterable[Change]) -> Html:
    """A row of figures, each before and after."""

    def tile(title: str, before: str, after: str) -> Html:
        was = tag("span.before", before, " → ") if before else None
        return tag("div", tag("dt", title), tag("dd", was, tag("strong", after)))

    return tag("dl.changes", *(tile(*figure) for figure in figures))


def table(header: Sequence[str], rows: Iterable[Sequence[str | None]]) -> Html:
    body = (tag("tr", *(tag("td", cell) for cell in row)) for row in rows)
    return tag("table", tag("thead", tag("tr", *(tag("th", title) for title in header))), tag("tbody", *body))


def section(title: str, *children: str | None) -> Html:
    return tag("section", tag("h3", title), *children)


def bullets(lines: Iterable[str]) -> Html:
    return tag("ul.bullets", *(tag("li", line) for line in lines))


class Point(NamedTuple):
    label: str  # under the axis
    value: float
    text: str  # the value, as it is written above the point
    proven: bool = True
    action: Action | None = None
    chosen: bool = False


def curve(points: Sequence[Point]) -> Html:
    """Evenly spaced points, each with its value. One that is not proven is hollow."""
    low, high = min(point.value for point in points), max(point.value for point in points)
    heights = [100 * (point.value - low) / (high - low) if high > low else 50 for point in points]
    corners = " ".join(f"{place + 0.5},{100 - height:.1f}" for place, height in enumerate(heights))
    line = tag("polyline", points=corners)
    columns = (
        button(
            "point" + ".open" * (not point.proven) + ".chosen" * point.chosen,
            point.action,
            tag("span.track", tag("span.dot", tag("span", point.text), style=f"bottom: {height:.1f}%")),
            tag("span", point.label),
            aria_label=f"{point.label}: {point.text}{'' if point.proven else ', not proven'}",
        )
        for point, height in zip(points, heights, strict=True)
    )
    drawing = tag("svg", line, viewBox=f"0 0 {len(points)} 100", preserveAspectRatio="none", aria_hidden="true")
    return tag("div.curve", drawing, *columns)


@cache
def asset(name: str) -> str:
    return (ASSETS / "sheet" / name).read_text(encoding="utf-8")


def report(title: str, *parts: str | None, notes: Sequence[str] = ()) -> bytes:
    """One HTML file that opens offline and prints. `notes` say what was guessed or dropped in reading the network."""
    dropped = tag("div.small", section("How the network was read", bullets(notes))) if notes else None
    footer = tag("footer", f"Made with netbuild {__version__}.")
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<link rel="icon" href="data:,">{tag("title", title)}<style>{asset("sheet.css")}{asset("report.css")}</style>'
    )
    body = tag("main.sheet", tag("h1", title), *parts, dropped, footer)
    page = f'<!doctype html>\n<html lang="en"><head>{head}</head><body>{body}</body></html>\n'
    return page.encode("utf-8", "backslashreplace")
