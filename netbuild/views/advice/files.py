"""Advice to take away: the report, and the list."""

from collections.abc import Mapping
from textwrap import shorten

from netbuild.advice import reasons
from netbuild.advice.answer import Advice
from netbuild.advice.nearness import Nearness
from netbuild.advice.stability import Choice, Stability
from netbuild.graph.details import unused_name
from netbuild.sources.selection import value_text
from netbuild.views import sheet
from netbuild.views.advice import cards, measures, parts, trials, words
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
    stability: Stability | None = None,
    by_hops: Advice | None = None,
) -> bytes:
    """One page: the question, the answer, the picture and the reasons."""
    network, situation, nearest = advice.network, advice.situation, words.nearest_goal(advice)
    size = f"{words.people(network.node_count)} and {count(network.edge_count, 'tie')}"
    if network.left_out:
        size += f", in a piece that leaves out {len(network.left_out):,}"
    figures, height = words.all_figures(advice), 520 if len(advice.tied) <= 4 else 400
    counted = [
        measures.described(situation),
        measures.weights_unused(situation),
        words.against_hops(advice, by_hops),
    ]
    return sheet.report(
        words.title(advice.question),
        tag("p.soft", f"{network_title}: {size}. “{words.asked(advice.question, wording or {})}”"),
        parts.heading(advice, words.outcome(advice)),
        tag("p", f"The nearest goal that is possible: {nearest}.") if nearest else None,
        sheet.changes(figures) if figures else None,
        tag("p.small", tag("b", "What counts as close: "), " ".join(filter(None, counted))) if any(counted) else None,
        Html(pages.figure(graph or picture(network), parts.still(advice), look, height=height)),
        _people(advice, stability),
        parts.how_sure(advice, stability),
        tag("p.small", words.caveat(situation)),
        notes=[*network.notes, *advice.notes],
    )


def _people(advice: Advice, stability: Stability | None) -> Html | None:
    if not advice.tied:
        return None
    network, stand_ins = advice.network, cards.first_stand_ins(advice, REASONED)
    room = 160 if len(advice.tied) <= 6 else 55

    def row(card: cards.Card) -> tuple[str, ...]:
        traits = tag("p.small", shorten(card.traits, room, placeholder=" …"))
        how = " ".join(filter(None, [trials.of_person(advice, stability, card.node), card.introduction]))
        why = sheet.joined([tag("p", f"{card.gain} {card.loss}"), tag("p", how)])
        who = sheet.joined([parts.dot(advice, card.node), tag("b", card.name), traits])
        return who, why, cards.stand_in_names(network, card.node, stand_ins)

    rows = map(row, cards.of(advice, REASONED))
    rest = listing(network.names(advice.tied[REASONED:]), NAMED)
    also = tag("p", tag("b", "Also: "), rest, ".") if rest else None
    return tag("section.reasons", sheet.table(("Who", "Why", "Just as good"), rows), also)


def people_csv(advice: Advice, stability: Stability | None = None) -> bytes:
    """A row for each new tie. There is no farthest or average where someone would be out of reach."""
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
        "opens",
        *([f"good_in_{stability.trials}_trials", "replaced_by"] if stability else []),
    ]
    rows = (
        [
            network.labels[effect.tie],
            int(network.degrees[effect.tie]),
            f"{situation.costs[effect.tie]:.10g}",
            len(effect.closer),
            *_distances(effect.without),
            "; ".join(network.names(effect.introducers)),
            "; ".join(network.names(stand_ins[effect.tie])),
            effect.opens,
            *(_fared(stability.people[network.labels[effect.tie]]) if stability else ()),
            *(value_text(network.details.attributes[name][effect.tie]) for name in network.traits),
        ]
        for effect in reasons.effects(situation, advice.tied)
    )
    for name in network.traits:
        header.append(unused_name(name, header))
    return csv_bytes(header, rows)


def _distances(nearness: Nearness | None) -> tuple[object, object]:
    return (nearness.farthest, round(nearness.average, 4)) if nearness and not nearness.unreached else ("", "")


def _fared(choice: Choice) -> tuple[int, str]:
    return choice.good, "; ".join(map(str, choice.replaced_by))
