"""The parts of an answer on the page, as HTML with buttons."""

from collections.abc import Sequence

from netbuild.advice.answer import Advice
from netbuild.advice.nearness import Nearness
from netbuild.advice.question import Question
from netbuild.advice.stability import Stability
from netbuild.graph.network import Network
from netbuild.views import sheet
from netbuild.views.advice import measures, trials, words
from netbuild.views.advice.cards import STAND_INS_SHOWN, Card, StandIns, stand_in_names
from netbuild.views.picture import Packet, stills
from netbuild.views.sheet import Html, Point, button, tag
from netbuild.wording import count, separator

COLOURED = 8  # ties; of more, the picture colours only the largest


def still(advice: Advice) -> Packet:
    return stills.answer(advice.situation, advice.tied, words.headline(advice), words.outcome(advice))


def heading(advice: Advice, outcome: str, beside_proof: Html | None = None) -> Html:
    certainty = words.certainty(advice)
    proof = sheet.proof(certainty, advice.optimal, beside_proof) if certainty else None
    return tag("header", tag("h2", words.headline(advice)), tag("p", outcome), proof)


def people(
    advice: Advice, cards: Sequence[Card], stand_ins: StandIns | None, stability: Stability | None
) -> Html | None:
    """`stand_ins` is None while they are being looked for."""
    if not cards:
        return None
    rest = len(advice.tied) - len(cards)
    more = tag("p.soft", f"And {rest:,} more. “List”, above, has them all.") if rest else None
    return sheet.joined([tag("ol.people", *(_person(advice, card, stand_ins, stability) for card in cards)), more])


def how_sure(advice: Advice, stability: Stability | None) -> Html | None:
    return tag("p.small", tag("b", "How sure? "), trials.overall(advice, stability)) if stability else None


def dot(advice: Advice, node: int) -> Html | None:
    """The tie's colour in the picture."""
    if len(advice.tied) > COLOURED:
        return None
    return tag("span.swatch", style=f"background: {stills.tie_colour(advice.tied.index(node))}")


def _person(advice: Advice, card: Card, stand_ins: StandIns | None, stability: Stability | None) -> Html:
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
        tag("p.trials", trials.of_person(advice, stability, node)) if stability else None,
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
    now = _measured("now", first, first.before) if first and first.before and first.question.limit == 1 else None
    return [point for point in (now, *map(_point, answers)) if point]


def _point(advice: Advice) -> Point | None:
    budget = advice.question.limit or 0
    point = advice.after and _measured(count(budget, "tie"), advice, advice.after)
    return point and point._replace(proven=advice.optimal, action=("budget", budget))


def _measured(label: str, advice: Advice, nearness: Nearness) -> Point | None:
    if advice.goal == "closeness":
        share = nearness.closeness / max(int(advice.situation.is_target.sum()), 1)
        return Point(label, share, f"{share:.1%}")
    if nearness.unreached:
        return None
    if advice.goal == "average":
        return Point(label, nearness.average, f"{nearness.average:.2f}")
    return Point(label, nearness.farthest, f"{nearness.farthest:,}")


def curve(points: Sequence[Point], question: Question, advice: Advice) -> Html:
    """If `advice` has the `question`'s goal, it has had a longer search, so its own point replaces the curve's."""
    goal, situation = question.goal, question.situation
    own = _point(advice) if advice.goal == goal else None
    if own:
        points = [own._replace(chosen=True) if point.action == own.action else point for point in points]
    unit = "distance" if measures.has_lengths(situation) else "hops"
    measure = {"closeness": "Your closeness", "average": f"Your average {unit}"}.get(
        goal, f"The {unit} to the farthest person"
    )
    half = measures.distance(situation, 2)
    scale = f" Knowing everyone would be 100%; someone at {half} counts half." * (goal == "closeness")
    unproven = " A hollow point is the best found, not proven." * any(not point.proven for point in points)
    reading = f"{measure} with the best choice of so many new ties.{scale} Click one to see who they are.{unproven}"
    whom = tag("p", tag("b", f"{words.headline(advice)}."), " ", words.outcome(advice)) if own else None
    return sheet.joined([tag("p.small", reading), sheet.curve(points), whom])
