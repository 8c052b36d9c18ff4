"""What counts as close, in the file's own words."""

import numpy as np

from netbuild.graph.network import Network
from netbuild.graph.ways.measure import are_lengths
from netbuild.search.situation import Situation
from netbuild.sources.files.labels import quoted
from netbuild.wording import count, listing

STRENGTH_SCALE = "The strongest 5% of the ties have length 1, the next 15% length 2, the next 30% 4, and the rest 8."
STRENGTH_IN_SHORT = "The strongest ties have length 1, the weakest 8."


def strength_text(network: Network) -> str:
    return (
        f"more {quoted(network.weight_name)} means closer" if network.has_weights else "listed more often means closer"
    )


def weight_text(network: Network) -> str:
    return f"more {quoted(network.weight_name)} means farther"


def kinds_of_length(network: Network) -> dict[str, str]:
    """Those that the file allows, each in words."""
    can_be_lengths = network.has_weights and bool(are_lengths(network.listed.filled("weights")).all())
    offered = {
        "hops": "every tie is one hop",
        "strength": (network.has_weights or network.has_repeats) and strength_text(network),
        "weight": can_be_lengths and weight_text(network),
        "types": len(network.type_names) > 1 - network.has_direction and "it depends on the type of tie",
    }
    return {kind: text for kind, text in offered.items() if text}


def one_way_types(network: Network) -> set[str]:
    """The types of which some row runs one way, and can so have two lengths."""
    rows = network.listed
    codes = set(rows.filled("types")[rows.filled("one_way")].tolist())
    return {name for code, name in enumerate(rows.names) if code in codes}


def has_lengths(situation: Situation) -> bool:
    return situation.measure.lengths is not None


def distance(situation: Situation, number: float) -> str:
    """As it stands after "within"."""
    return f"a distance of {number:,}" if has_lengths(situation) else count(int(number), "hop")


def average(situation: Situation, number: float) -> str:
    return f"a distance of {number:.2f}" if has_lengths(situation) else f"{number:.2f} hops"


def near_limit(situation: Situation) -> int:
    """A friend's friend is near: a new tie, and then one that is a little shorter than the median."""
    arcs = situation.ways.ahead
    upward = np.cumsum(arcs.counts().sum(axis=1))
    return 1 + int(arcs.lengths[np.searchsorted(upward, 0.4 * upward[-1])])


def in_short(situation: Situation) -> str:
    """Empty where every tie is one hop, either way."""
    network, lengths = situation.network, situation.measure.lengths
    if isinstance(lengths, tuple):
        how = listing([_type_text(*row) for row in lengths], 8)
    else:
        how = {"strength": strength_text, "weight": weight_text}[lengths](network) if lengths else ""
    way = {"along": "ties lead only the way they were named", "against": "ties are followed backward"}
    text = "; ".join(filter(None, [how, way.get(situation.measure.direction) if network.has_direction else ""]))
    return text and f"{text[0].upper()}{text[1:]}."


def described(situation: Situation) -> str:
    """With what a distance means."""
    scale = STRENGTH_SCALE if situation.measure.lengths == "strength" else ""
    return " ".join(filter(None, [in_short(situation), scale, "A new tie has length 1." * has_lengths(situation)]))


def _type_text(name: str, lengths: tuple[int, int]) -> str:
    along, against = lengths
    return f"{quoted(name)} has length {along}" + f" ({against} the other way)" * (along != against)


def weights_unused(situation: Situation) -> str:
    """Empty unless a weighted file is counted in hops."""
    network = situation.network
    if has_lengths(situation) or not network.has_weights:
        return ""
    return f"Every tie counts as one hop, whatever its {quoted(network.weight_name)}."
