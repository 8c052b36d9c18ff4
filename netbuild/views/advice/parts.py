"""The parts of an answer on the page, as HTML with buttons."""

from collections.abc import Sequence

from netbuild.advice.answer import Advice
from netbuild.advice.reasons import Nearness
from netbuild.graph.network import Network
from netbuild.views import sheet
from netbuild.views.advice import words
from netbuild.views.advice.cards import STAND_INS_SHOWN, Card, StandIns, stand_in_names
from netbuild.views.picture import Mode, Packet, mode_for, stills
from netbuild.views.sheet import Html, Point, button, tag
from netbuild.wording import count, separator

COLOURED = 8  # ties; of more, the picture colours only the largest
SUMMARISED = 30  # ties, in a network too large to draw; each takes a search


def still(advice: Advice) -> Packet:
    situation = advice.situation
    return stills.answer(
        advice.network,
        advice.tied if mode_for(advice.network) == Mode.DRAWN else advice.tied[:SUMMARISED],
        member=situation.member,
        known=situation.known.tolist(),
        avoid=situation.avoid.tolist(),
        targets=situation.is_target.nonzero()[0].tolist() if words.has_targets(situation) else None,
        title=words.headline(advice),
        text=words.outcome(advice),
    )


def heading(advice: Advice, outcome: str) -> Html:
    certainty = words.certainty(advice)
    proof = sheet.proof(certainty, advice.optimal) if certainty else None
    return tag("header", tag("h2", words.headline(advice)), tag("p", outcome), proof)


def people(advice: Advice, cards: Sequence[Card], stand_ins: StandIns | None) -> Html | None:
    """`stand_ins` is None while they are being looked for."""
    if not cards:
        return None
    rest = len(advice.tied) - len(cards)
    more = tag("p.soft", f"And {rest:,} more. The list under Export has them all.") if rest else None
    return sheet.joined([tag("ol.people", *(_person(advice, card, stand_ins) for card in cards)), more])


def dot(advice: Advice, node: int) -> Html | None:
    """The tie's colour in the picture."""
    if len(advice.tied) > COLOURED:
        return None
    return tag("span.swatch", style=f"background: {stills.tie_colour(advice.tied.index(node))}")


def _person(advice: Advice, card: Card, stand_ins: StandIns | None) -> Html:
    node, kept = card.node, card.node in advice.question.keep
    keeping = "Let the answer change here again" if kept else "Hold on to this person, whatever else changes"
    top = tag(
        "div.top",
        dot(advice, node),
        button("name", ("show", node), card.name, title="Show in the picture"),
        button("pill", ("keep", node), "Kept" if kept else "Keep", aria_pressed=str(kept).lower(), title=keeping),
        button("pill", ("avoid", node), "Not this person"),
    )
    return tag(
        "li",
        top,
        tag("p.traits", card.traits, title=card.traits),
        tag("p", tag("b", card.gain, title="Closer than with your other ties alone"), " ", tag("span.loss", card.loss)),
        tag("p", card.introduction) if card.introduction else None,
        tag("p.soft", *_stand_ins(advice.network, node, stand_ins)),
        aria_label=card.name,
    )


def _stand_ins(network: Network, tie: int, stand_ins: StandIns | None) -> list[str]:
    if stand_ins is None:
        return ["Looking for others who would do as well…"]
    nodes, parts = stand_ins[0][tie], ["Just as good: "]
    if not nodes:
        return [*parts, stand_in_names(network, tie, stand_ins)]
    between = separator(network.names(nodes[:STAND_INS_SHOWN]))
    for node in nodes[:STAND_INS_SHOWN]:
        parts += [button("link", (f"swap {tie}", node), network.name(node), title="Take this one instead"), between]
    return parts[:-1] + [" and others"] * (len(nodes) > STAND_INS_SHOWN)


def points(answers: Sequence[Advice]) -> list[Point]:
    """The curve of `Advice.curve`, after how things are now."""
    first = answers[0] if answers else None
    now = _measured("now", first.goal, first.before) if first and first.before and first.question.limit == 1 else None
    return [point for point in (now, *map(_point, answers)) if point]


def _point(advice: Advice) -> Point | None:
    if advice.after is None:
        return None
    budget = advice.question.limit or 0
    point = _measured(count(budget, "tie"), advice.goal, advice.after)
    return point._replace(proven=advice.optimal, action=("budget", budget))


def _measured(label: str, goal: str, nearness: Nearness) -> Point:
    if goal == "average":
        return Point(label, nearness.average, f"{nearness.average:.2f}")
    return Point(label, nearness.farthest, f"{nearness.farthest:,}")


def curve(points: Sequence[Point], goal: str, shown: Advice | None) -> Html:
    """The answer that is `shown` has had a longer search, so its own point replaces the curve's."""
    if shown and (own := _point(shown)):
        points = [own._replace(chosen=True) if point.action == own.action else point for point in points]
    measure = "Your average hops" if goal == "average" else "The hops to the farthest person"
    unproven = " A hollow point is the best found, not proven." * any(not point.proven for point in points)
    reading = f"{measure} with the best choice of so many new ties. Click one to see who they are.{unproven}"
    whom = tag("p", tag("b", f"{words.headline(shown)}."), " ", words.outcome(shown)) if shown else None
    return sheet.joined([tag("p.small", reading), sheet.curve(points), whom])
