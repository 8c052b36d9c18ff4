"""A merger in words, as a picture, and as files to take away."""

import math
from collections.abc import Sequence

import numpy as np

from netbuild.graph.details import unused_name
from netbuild.graph.network import Network
from netbuild.kernels.compiling import Array
from netbuild.merging.merger import Merger
from netbuild.merging.sides import LETTERS, Sides
from netbuild.sources.selection import value_text
from netbuild.views import people, sheet
from netbuild.views.graph_files import csv_bytes, joined_gexf, joined_graphml
from netbuild.views.picture import Mode, Packet, Picture, mode_for, pages, picture
from netbuild.views.picture.layout import layout
from netbuild.views.picture.merging import merger_packet
from netbuild.views.sheet import Html, Point, tag
from netbuild.views.verdict_text import VerdictText
from netbuild.wording import count

CREDIT = (
    "The problem is Moskvina and Liu's: their paper leaves it open, and they took it up in “Integrating Networks of "
    "Equipotent Nodes”. The algorithms here were written for netbuild, and may or may not agree with theirs."
)
LISTED = 30  # introductions; the CSV has all
TRAITS = 3


def headline(merger: Merger) -> str:
    within = f"everybody within {merger.delta} hops of everybody"
    if merger.feasible is False:
        return f"With at most {count(merger.per_person or 0, 'new tie')} a person, nothing puts {within}."
    if not merger.feasible:
        return f"{merger.algorithm.title} found no ties that put {within}."
    if not merger.size:
        return f"No new tie is needed to keep {within}."
    return f"{count(merger.size, 'introduction')} put{'s' * (merger.size == 1)} {within}."


def certainty(merger: Merger) -> str:
    if merger.feasible is False:
        return "Proven impossible. Raise the target, or the limit for each person."
    if merger.feasible and not merger.size:
        return ""
    if merger.optimal:
        return "Proven: fewer will not do."
    if merger.lower_bound is None:
        return "A quick rule proves nothing: Exact may do better."
    return f"Not proven: at least {merger.lower_bound:,} {'is' if merger.lower_bound == 1 else 'are'} needed."


def what_is_ignored(networks: Sequence[Network]) -> str:
    """Empty unless they have weights or a direction."""
    has = {
        "weight": any(each.has_weights for each in networks),
        "direction": any(each.has_direction for each in networks),
    }
    parts = [part for part, is_there in has.items() if is_there]
    return f"Merge counts hops: every tie is one, whatever its {' or '.join(parts)}." if parts else ""


def _busiest(merger: Merger) -> str:
    if merger.whole is None or (most := merger.whole.loads.max()) < 2:
        return ""
    names = [merger.sides.name(node) for node in np.flatnonzero(merger.whole.loads == most).tolist()]
    return (
        f"{'All' if most == merger.size else most} of them fall to one person: {names[0]}."
        if len(names) == 1
        else f"Nobody takes more than {most:,}."
    )


def _titles(sides: Sides) -> tuple[str, str]:
    """With the letters, where these tell namesakes apart."""
    a, b = (f"{letter}: {title}" for letter, title in zip(LETTERS, sides.titles, strict=True))
    return (a, b) if sides.needs_letters and sides.titles != LETTERS else sides.titles


def _on_the_right(sides: Sides) -> Array:
    """People of both sides stand with A, unless B would then have nobody."""
    choices = (~sides.on_side[0], sides.on_side[1], np.arange(sides.size) >= sides.size // 2)
    return next((right for right in choices if right.any() and not right.all()), choices[0])


def picture_of(sides: Sides) -> Picture:
    """Sides that share people are arranged as one, since either may fall apart without those."""
    is_one = sides.same_people and sides.namesakes and mode_for(sides.union) == Mode.DRAWN
    return picture(sides.union, places=layout(sides.union) if is_one else None, sides=_on_the_right(sides))


def packet(merger: Merger) -> Packet:
    sides, method = merger.sides, merger.algorithm
    proven = merger.optimal or merger.feasible is False
    checks = [(None, _busiest(merger)), (proven or None, certainty(merger))]
    return merger_packet(
        sides.union,
        _on_the_right(sides),
        merger.steps,
        side_titles=_titles(sides),
        delta=merger.delta,
        title=method.title,
        idea=method.idea,
        pseudocode=method.pseudocode,
        verdict=VerdictText(bool(merger.feasible), headline(merger), [check for check in checks if check[1]]),
    )


def _rows(merger: Merger) -> list[tuple[int, int, int | None]]:
    """Each tie's ends, and the diameter from then on, where it was measured."""
    return [
        (a, b, step.diameter if place == len(step.bridges) else None)
        for step in (merger.steps if merger.whole else ())
        for place, (a, b) in enumerate(step.bridges, 1)
    ]


def introductions(merger: Merger) -> Html | None:
    sides, rows = merger.sides, _rows(merger)

    def person(side: int, node: int) -> Html:
        network = sides.networks[side]
        own = network.number_of(sides.label(node))
        known = [(name, text) for name in network.traits if (text := value_text(network.details.attributes[name][own]))]
        traits = [f"{name}: {text[:40]}" for name, text in known if text != sides.titles[side]][:TRAITS]
        about = " · ".join([count(int(network.degrees[own]), "tie"), *traits])
        return sheet.joined([tag("b", network.name(own)), " ", tag("span.small", f"({about})")])

    if not rows:
        return None
    body = [(person(0, a), person(1, b), str(diameter or "")) for a, b, diameter in rows[:LISTED]]
    more = tag("p.small", f"And {len(rows) - LISTED:,} more: the CSV has them all.") if len(rows) > LISTED else None
    return sheet.joined([sheet.table((*sides.titles, "Diameter then"), body), more])


def points(mergers: Sequence[Merger], chosen: int) -> list[Point]:
    """From the loosest Δ to the tightest. An answer also serves a looser one, and a bound a tighter one."""
    top = 2 * max(*(merger.size for merger in mergers), 1)
    found = []
    for delta in sorted({merger.delta for merger in mergers}, reverse=True):
        size = min((each.size for each in mergers if each.feasible and each.delta <= delta), default=math.inf)
        bound = max(each.bound or 0 for each in mergers if each.delta >= delta)
        known = f"{size:,}" if size == bound else f"{bound:,.0f}–{size:,}"
        text = "impossible" if bound == math.inf else f"{bound:,.0f}+" if size == math.inf else known
        height = math.log1p(min(size, top))
        found.append(Point(f"Δ = {delta}", height, text, size == bound, ("delta", delta), delta == chosen))
    return found


def ties_csv(merger: Merger) -> bytes:
    sides = merger.sides
    header = ["order", "a", "b", "diameter_then"]
    columns = [(side, name) for side, network in enumerate(sides.networks) for name in network.traits]
    for side, name in columns:
        header.append(unused_name(f"{LETTERS[side].lower()}_{name}", header))

    def value(side: int, name: str, label: object) -> str:
        network = sides.networks[side]
        return value_text(network.details.attributes[name][network.number_of(label)])

    rows = (
        [place, *tie, diameter or "", *(value(side, name, tie[side]) for side, name in columns)]
        for place, (tie, (*_, diameter)) in enumerate(zip(merger.ties, _rows(merger), strict=True), 1)
    )
    return csv_bytes(header, rows)


def _roles(merger: Merger) -> list[str]:
    is_tied = merger.whole.loads > 0 if merger.whole else False
    return np.where(is_tied, "broker", np.where(merger.sides.on_side[0], "side A", "side B")).tolist()


def graphml(merger: Merger) -> bytes:
    return joined_graphml(merger.sides.union, merger.whole.ties if merger.whole else (), _roles(merger))


def gexf(merger: Merger) -> bytes:
    return joined_gexf(merger.sides.union, merger.whole.ties if merger.whole else (), _roles(merger))


def about(sides: Sides) -> str:
    parts = [
        f"{title}: {people.size(side)}, diameter {side.diameter}."
        for title, side in zip(_titles(sides), sides.networks, strict=True)
    ]
    crossing = f"{count(len(sides.existing), 'tie')} cross{'es' * (len(sides.existing) == 1)} already."
    return " ".join(parts + [crossing] * bool(sides.existing))


def merger_report(merger: Merger, graph: Picture | None = None, look: pages.Look | None = None) -> bytes:
    """One page: the question, the answer, the picture and the introductions."""
    sides, proven = merger.sides, merger.optimal or merger.feasible is False
    limit = f" Nobody may take more than {count(merger.per_person, 'new tie')}." if merger.per_person else ""
    change = sheet.Change("Diameter", str(merger.diameter_before or "no path"), str(merger.diameter_after))
    return sheet.report(
        f"Merging {sides.titles[0]} and {sides.titles[1]}",
        tag("p.soft", about(sides) + limit),
        tag(
            "header",
            tag("h2", headline(merger)),
            tag("p", _busiest(merger)),
            sheet.proof(certainty(merger), proven) if certainty(merger) else None,
        ),
        sheet.changes([change]) if merger.feasible else None,
        Html(pages.figure(graph or picture_of(sides), packet(merger), look)),
        introductions(merger),
        tag("p.small", f"Algorithm: {merger.algorithm.title}. {CREDIT}"),
        notes=merger.notes,
    )
