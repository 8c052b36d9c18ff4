"""Advice to take away: the report, and the list."""

from collections.abc import Mapping
from textwrap import shorten

from netbuild.advice import reasons
from netbuild.advice.answer import Advice
from netbuild.graph.details import unused_name
from netbuild.sources.selection import value_text
from netbuild.views import sheet
from netbuild.views.advice import cards, parts, words
from netbuild.views.graph_files import csv_bytes
from netbuild.views.picture import Picture, pages, picture
from netbuild.views.sheet import Html, tag
from netbuild.wording import count, listing

REASONED = 10  # people; after them, a page has room for names only
NAMED = 60


def report(
    advice: Advice,
    network_title: str,
    graph: Picture | None = None,
    look: pages.Look | None = None,
    wording: Mapping[str, str] | None = None,
) -> bytes:
    """One page: the question, the answer, the picture and the reasons."""
    network, nearest = advice.network, words.nearest_goal(advice)
    size = f"{count(network.node_count, 'person', 'people')} and {count(network.edge_count, 'tie')}"
    figures = words.all_figures(advice)
    return sheet.report(
        words.title(advice.question),
        tag("p.soft", f"{network_title}: {size}. “{words.asked(advice.question, wording or {})}”"),
        parts.heading(advice, words.outcome(advice)),
        tag("p", f"The nearest goal that is possible: {nearest}.") if nearest else None,
        sheet.changes(figures) if figures else None,
        Html(
            pages.figure(
                graph or picture(network), parts.still(advice), look, height=520 if len(advice.tied) <= 4 else 440
            )
        ),
        _people(advice),
        tag("p.small", words.LEFT_OUT),
        notes=network.notes,
    )


def _people(advice: Advice) -> Html | None:
    if not advice.tied:
        return None
    network, stand_ins = advice.network, cards.first_stand_ins(advice, REASONED)
    room = 160 if len(advice.tied) <= 6 else 55

    def who(card: cards.Card) -> Html:
        traits = tag("p.small", shorten(card.traits, room, placeholder=" …"))
        return sheet.joined([parts.dot(advice, card.node), tag("b", card.name), traits])

    rows = [
        (who(card), f"{card.gain} {card.loss} {card.introduction}", cards.stand_in_names(network, card.node, stand_ins))
        for card in cards.of(advice, REASONED)
    ]
    rest = listing(network.names(advice.tied[REASONED:]), NAMED)
    also = tag("p", tag("b", "Also: "), rest, ".") if rest else None
    return tag("section.reasons", sheet.table(("Who", "Why", "Just as good"), rows), also)


def people_csv(advice: Advice) -> bytes:
    """A row for each new tie."""
    network, situation = advice.network, advice.situation
    stand_ins, _ = advice.find_stand_ins(each=10)
    header = [
        "name",
        "degree",
        "cost",
        "brings_closer",
        "farthest_without",
        "average_without",
        "introducers",
        "stand_ins",
    ]
    rows = (
        [
            network.labels[effect.tie],
            int(network.degrees[effect.tie]),
            f"{situation.costs[effect.tie]:.10g}",
            len(effect.closer),
            *((effect.without.farthest, round(effect.without.average, 4)) if effect.without else ("", "")),
            "; ".join(network.names(effect.introducers)),
            "; ".join(network.names(stand_ins[effect.tie])),
            *(value_text(network.details.attributes[name][effect.tie]) for name in network.traits),
        ]
        for effect in reasons.effects(situation, advice.tied)
    )
    for name in network.traits:
        header.append(unused_name(name, header))
    return csv_bytes(header, rows)
