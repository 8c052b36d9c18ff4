"""What else the file has to say about an answer: a line each, with the click that acts on it."""

from collections.abc import Callable

from netbuild.advice.answer import Advice
from netbuild.advice.question import ONE_PIECE
from netbuild.graph.ways.measure import HOPS
from netbuild.sources.files.labels import quoted
from netbuild.ui.advice.roster import Roster
from netbuild.ui.state.workspace import Workspace
from netbuild.views.advice import measures, words
from netbuild.views.sheet import Html, button, tag
from netbuild.wording import listing


def on_measure(space: Workspace, roster: Roster, advice: Advice, by_hops: Advice | None) -> Html | None:
    """Whether a big number means near or far is never guessed, so both are offered."""
    situation, kinds = advice.situation, roster.kinds_of_length
    unused = measures.weights_unused(situation)
    if advice.goal in ONE_PIECE:
        is_ignored = unused or space.wishes != space.wishes.by_hops()
        return tag("p.small", "This goal counts every tie as one hop, either way.") if is_ignored else None
    parts: list[str | None] = []
    if situation.measure != HOPS:
        parts += [
            measures.in_short(situation),
            measures.STRENGTH_IN_SHORT if situation.measure.lengths == "strength" else None,
            words.against_hops(advice, by_hops),
            _link("hops", "Count plain hops."),
        ]
    if unused:
        parts += [
            "Counted in hops.",
            f"Does more {quoted(roster.network.weight_name)} mean",
            _link("strength", "closer"),
        ]
        parts += ["or", _link("weight", "farther")] * ("weight" in kinds)
    spaced = [each for part in parts if part for each in (" ", part)]
    return tag("p.small", *spaced[1:], "?" if unused else None) if parts else None


def on_rejections(space: Workspace, roster: Roster) -> Html | None:
    if not (rejected := roster.rejected(space.wishes)):
        return None
    return tag("p.small", f"In the file, you reject {listing(rejected, 4)}. ", _link("reject", "Avoid them"))


def _link(action: str, text: str) -> Html:
    return button("link", (action, 0), text)


ACTIONS: dict[str, Callable[[Workspace, Roster], None]] = {
    "hops": lambda space, _: space.wish(lengths=None, direction="both"),
    "strength": lambda space, _: space.wish(lengths="strength"),
    "weight": lambda space, _: space.wish(lengths="weight"),
    "reject": lambda space, roster: space.wish(avoid=(*space.wishes.avoid, *roster.rejected(space.wishes))),
}
