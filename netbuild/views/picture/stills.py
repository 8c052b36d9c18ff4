"""Pictures that are not an algorithm's run: advice, the user's own ties, a node's rings, a network's landmarks."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from netbuild.algorithms.steps import Goal
from netbuild.algorithms.verdict import Verdict
from netbuild.graph.network import Network
from netbuild.graph.search import UNREACHED, descend, distances
from netbuild.search.situation import Situation
from netbuild.views.picture import bundle, frames, ways
from netbuild.views.picture.drawing import Mode, mode_for
from netbuild.views.picture.packet import Packet
from netbuild.wording import count, listing

SUMMARISED = 30  # ties, in a network too large to draw; each takes a search


def answer(situation: Situation, ties: Sequence[int], title: str = "", text: str = "") -> Packet:
    """New `ties`, with everyone coloured by the tie through which they are nearest.

    `title` and `text` go under a saved picture and to a screen reader.
    """
    network, member, ties = situation.network, situation.member, list(map(int, ties))
    subject = "newcomer" if member is None else network.name(member)
    content: dict[str, Any] = {"key": "advice", "title": title or f"Ties for {subject}", "base": "plain", "still": True}
    content |= {"bare": True, "people": True, "frames": [{"text": text, "picked": ties}]}
    content["colouring"] = "hops" if len(situation.friends) and not ties else "territory"
    if mode_for(network) == Mode.SUMMARY:
        return Packet.of(content | _summary(situation, ties, subject))
    targets = np.flatnonzero(situation.is_target) if (situation.is_target != situation.everyone).any() else None
    legend = [
        ("newcomer", subject, member is None),
        ("bridge", "new tie", ties),
        ("known", "known already", len(situation.friends)),
        ("avoided", "cannot be approached", len(situation.avoid)),
        ("target", "has to be reached", targets is not None),
    ]
    content |= {"legend": [(kind, label) for kind, label, shown in legend if shown], "measure": ways.content(situation)}
    return Packet.of(
        content | {"member": member, "known": situation.friends, "avoided": situation.avoid, "targets": targets}
    )


def _summary(situation: Situation, ties: list[int], subject: str) -> dict[str, Any]:
    """One row a tie, with those to whom it is nearer than any tie before it. Only the first are searched from."""
    nearest, owner = situation.hops(), np.full(situation.network.node_count, -1)
    for tie in ties[:SUMMARISED]:
        hops = situation.hops([tie])
        owner[hops < nearest], nearest = tie, np.minimum(nearest, hops)
    rows = [{"nodes": [tie], "gain": int((owner == tie).sum())} for tie in ties[:SUMMARISED]]
    return {
        "rows": rows,
        "unreached": int((situation.hops(ties)[situation.is_target] >= UNREACHED).sum()) if ties else 0,
        "legend": [("newcomer", subject), ("broker", "new tie")],
        "subject": subject,
        **frames.named(situation.network, ties[:SUMMARISED]),
    }


def attempt(
    network: Network,
    verdict: Verdict | None,
    goal: Goal,
    delta: int | None,
    mode: Mode,
    hinted: int | None = None,
    title: str = "Your ties",
    idea: str = "click a node to tie or untie",
) -> Packet:
    """What a set of ties achieves; `verdict` is None before the first."""
    ties = verdict.tied if verdict else ()
    frame: frames.Frame = {"picked": list(ties)} if ties else {}
    frame |= {
        "looked": [] if hinted is None else [hinted],
        "text": "The newcomer has no ties yet. Choose a first friend.",
    }
    if delta is not None:
        graph, measures = (verdict.joined, verdict.measures) if verdict else (network.graph, network.eccentricities)
        covered = np.flatnonzero(~frames.too_far(network, measures, delta))
        frame["diameter"] = measures.diameter()
        if measures.diameter() > delta:
            frame["path"] = frames.longest_path(graph, measures)
    else:
        covered = np.flatnonzero(distances(network.graph, ties) < network.radius)
        if ties and mode == Mode.SUMMARY:
            frame["far"] = frames.path_to_farthest(network, ties)
    frame |= {"covered": covered, "gain": len(covered), "left": network.node_count - len(covered)}
    outcome = None
    if verdict:
        outcome = frames.verdict_content(verdict, goal, delta)
        frame["text"] = f"The newcomer is tied to {listing(network.names(ties))}."
    used = {"path"} if delta is not None else set()
    legend = frames.legend(goal, False, used, rival=delta is None) + [("looked", "hint")] * (hinted is not None)
    content = frames.run_content(network, goal, delta, [frame], mode, outcome)
    content |= {"key": "ties", "title": title, "idea": idea, "still": True, "legend": legend}
    return Packet.of(content)


def rings(network: Network, node: int) -> Packet:
    """Everyone's distance from one node."""
    depths, name = distances(network.graph, node), network.name(node)
    eccentricity, farthest = int(depths.max()), np.flatnonzero(depths == depths.max())
    role = "It is neither in the center nor on the periphery."
    if eccentricity == network.radius:
        role = "Nobody does better, so it is in the center."
    elif eccentricity == network.diameter:
        role = "Nobody does worse, so it is on the periphery."
    frame = {
        "text": f"{name} reaches everyone within {count(eccentricity, 'hop')}: that is its eccentricity. {role}",
        "depths": depths,
        "marks": {"center": network.eccentricities.center(), "pick": [node]},
        "path": descend(network.graph, depths, int(farthest[0])),
    }
    facts = [("Farthest from it", listing(network.names(farthest), 4)), *landmark_facts(network)]
    legend = [
        ("pick", "your node"),
        ("plain", "number and colour: hops from it"),
        ("center", "center"),
        ("path", "a shortest path to the farthest"),
    ]
    return _still("rings", name, "click another node", frame, facts, legend)


def landmarks(network: Network, title: str, noun: str = "person") -> Packet:
    """The largest piece's center and periphery, beside a table of everyone. Neither while they are only bounded."""
    largest, nodes = network.piece(0), network.piece_nodes(0)
    measures, diameter = largest.eccentricities, largest.eccentricities.diameter_span()
    marks = {"periphery": nodes[measures.periphery()], "center": nodes[measures.center()]} if diameter.exact else {}
    text = (
        f"A {noun}'s eccentricity is the hops to whoever is farthest from them. The center has the "
        "smallest, called the radius; the periphery has the largest, the diameter."
    )
    facts = size_facts(network, noun)
    legend = [("center", "center"), ("periphery", "periphery"), ("plain", "in between")]
    if not network.is_connected:
        facts += [("Pieces", f"{len(network.piece_sizes):,}"), ("In the largest", f"{largest.node_count:,}")]
        legend.append(("covered", "outside the largest piece"))
        marks["covered"] = np.flatnonzero(network.pieces)
    its = "" if network.is_connected else "Its "
    measured = landmark_facts(largest) if diameter.exact else [("Diameter", str(diameter))]
    facts += [(f"{its}{name}".capitalize(), value) for name, value in measured]
    frame = {"text": text, "marks": marks}
    return _still("network", title, "", frame, facts, legend, table=True, people=noun == "person")


def size_facts(network: Network, noun: str) -> list[tuple[str, str]]:
    return [("People" if noun == "person" else "Nodes", f"{network.node_count:,}"), ("Ties", f"{network.edge_count:,}")]


def landmark_facts(network: Network) -> list[tuple[str, str]]:
    measures = network.eccentricities
    return [
        ("Radius", str(network.radius)),
        ("Diameter", str(network.diameter)),
        ("Center", listing(network.names(measures.center()), 5)),
        ("Periphery", listing(network.names(measures.periphery()), 5)),
    ]


def _still(key: str, title: str, idea: str, frame: frames.Frame, facts: object, legend: object, **more: Any) -> Packet:
    content: dict[str, Any] = {"key": key, "title": title, "idea": idea, "base": "plain", "still": True}
    return Packet.of(content | {"alone": True, "frames": [frame], "facts": facts, "legend": legend} | more)


def marked(network: Network, title: str, nodes: Sequence[int], label: str, text: str) -> Packet:
    """A set of nodes, and nothing else."""
    frame = {"text": text, "marks": {"pick": list(nodes)}}
    return _still("set", title, "", frame, None, [("pick", label)])


def tie_colour(place: int) -> str:
    """The CSS colour that `answer` gives the new tie at this place in its list, in either theme."""
    light, dark = (re.findall(r"#\w+", row) for row in re.findall(r"groups: \[(.*?)\]", bundle.asset("theme.js")))
    return f"light-dark({light[place]}, {dark[place]})" if place < len(light) else "grey"
