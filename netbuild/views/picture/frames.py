"""A result's steps as frames for the player. A frame holds only what changed."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from netbuild.algorithms.result import Result
from netbuild.algorithms.steps import Goal, Step
from netbuild.algorithms.verdict import Verdict
from netbuild.graph.csr import Csr
from netbuild.graph.eccentricity import Eccentricities
from netbuild.graph.network import Network
from netbuild.graph.search import descend, distances
from netbuild.kernels.compiling import Array
from netbuild.progress import report
from netbuild.views.picture.drawing import Mode
from netbuild.views.picture.packet import Packet
from netbuild.views.verdict_text import describe

Frame = dict[str, Any]

_GLOSSARY = {
    Goal.COVER: "G is the network and r its radius. U is the uncovered nodes; F is the part of G that they form.",
    Goal.DIAMETER: "The diameter is the most hops between any two nodes. The periphery is the nodes that far apart.",
}


def run_packet(result: Result, goal: Goal, mode: Mode) -> Packet:
    algorithm, network = result.algorithm, result.network
    frames = list(_frames(result, mode))
    used = {key for frame in frames for key in frame}
    verdict = verdict_content(result.verdict, goal, result.delta)
    content = {
        **run_content(network, goal, result.delta, frames, mode, verdict),
        "key": algorithm.key,
        "title": algorithm.title,
        "idea": algorithm.idea,
        "colour": algorithm.colour,
        "pseudocode": algorithm.pseudocode,
        "glossary": _GLOSSARY[Goal.DIAMETER if goal == Goal.DIAMETER else Goal.COVER],
        "deletes": algorithm.deletes_covered,
        "rounds": rounds(result.steps),
        "legend": legend(goal, algorithm.deletes_covered, used | {"pick"}, verdict["rival"] is not None),
    }
    return Packet.of(content)


def run_content(
    network: Network, goal: Goal, delta: int | None, frames: list[Frame], mode: Mode, verdict: Frame | None
) -> dict[str, Any]:
    content: dict[str, Any] = {
        "goal": goal,
        "delta": delta,
        "radius": network.radius,
        "base": "uncovered",
        "frames": frames,
    }
    if mode == Mode.SUMMARY:
        # A summary sends counts in place of node lists, and names only the nodes that it shows.
        shown = {verdict["rival"] if verdict else None}
        for frame in frames:
            for key in ("covered", "uncovered", "looked", "accept"):
                frame.pop(key, None)
            shown |= {frame.get("center"), *frame.get("picked", ())}
            for route in (frame.get("path", ()), frame.get("far", ())):
                shown |= {*route[:6], *route[-5:]}
        content |= named(network, [node for node in shown if node is not None and node < network.node_count])
    return content | {"verdict": verdict}


def named(network: Network, nodes: Iterable[int]) -> dict[str, Any]:
    """What a summary has to know of the few nodes that it shows."""
    names = {int(node): network.name(node) for node in nodes}
    return {"names": names, "degrees": {node: int(network.degrees[node]) for node in names}}


def verdict_content(verdict: Verdict, goal: Goal, delta: int | None) -> Frame:
    text = describe(verdict, goal, delta)
    rival = None if goal == Goal.DIAMETER or "radius_after" in verdict.unsettled() else verdict.more_central_node
    return text._asdict() | {"rival": rival}


def legend(goal: Goal, deletes: bool, used: set[str], rival: bool) -> list[tuple[str, str]]:
    on_diameter = goal == Goal.DIAMETER
    entries = [
        ("uncovered", "too far from someone" if on_diameter else "uncovered", True),
        ("pick", "current pick", "pick" in used),
        ("fresh", "now close" if on_diameter else "just covered", "pick" in used and not deletes),
        ("covered", "close enough" if on_diameter else "covered", True),
        ("deleted", "deleted from F", deletes),
        ("broker", "broker (tied)", True),
        ("newcomer", "newcomer", True),
        ("center", "center node", "center" in used or rival),
        ("looked", "examined", "looked" in used),
        ("path", "longest path" if on_diameter else "walk", "path" in used),
    ]
    return [(kind, label) for kind, label, shown in entries if shown]


def rounds(steps: Sequence[Step]) -> list[int]:
    """The steps that a side-by-side player stops at: the start, two for each pick, and the end."""
    stops = [0]
    for place, step in enumerate(steps):
        if step.picked:
            on_diameter = steps[0].diameter is not None
            lead_in = place - 1 if steps[place - 1].path else place
            stops += [lead_in, place] if on_diameter else [place, min(place + 1, len(steps) - 1)]
    return [*stops, len(steps) - 1]


def parting_round(results: Sequence[Result]) -> int | None:
    """The first stop of `rounds` at which the runs do not all do the same."""
    picks = [[set(step.picked) for step in result.steps if step.picked] + [set()] for result in results]
    for place, choices in enumerate(zip(*picks, strict=False)):
        if any(choice != choices[0] for choice in choices):
            return 1 + 2 * place
    return None


def current_graph(network: Network, ties: Sequence[int]) -> tuple[Csr, Eccentricities]:
    """G until the first tie, then G⊕u."""
    if not ties:
        return network.graph, network.eccentricities
    graph = network.graph.joined(ties)
    return graph, Eccentricities(graph)


def too_far(network: Network, measures: Eccentricities, delta: int) -> Array:
    """A mask of the members who are more than Δ hops from someone."""
    mask = np.zeros(network.node_count + 1, np.bool_)
    mask[measures.above(delta)] = True
    return mask[:-1]


def longest_path(graph: Csr, measures: Eccentricities) -> list[int]:
    distance = distances(graph, measures.periphery()[0])
    return descend(graph, distance, int(distance.argmax()))


def path_to_farthest(network: Network, ties: Sequence[int]) -> list[int]:
    hops = distances(network.graph, ties)
    return [network.node_count, *reversed(descend(network.graph, hops, int(hops.argmax())))]


def step_frame(step: Step) -> Frame:
    lists = {"picked": step.picked, "looked": step.looked_at, "path": step.path, "accept": step.equally_good}
    return {"line": step.line, "text": step.reason} | {key: nodes for key, nodes in lists.items() if len(nodes)}


def _frames(result: Result, mode: Mode) -> Iterator[Frame]:
    network, delta = result.network, result.delta
    ties: list[int] = []
    left = network.node_count
    stranded = np.ones(network.node_count, np.bool_)
    for place, step in enumerate(result.steps):
        report("Preparing the pictures", place / len(result.steps))
        ties += step.picked
        frame = step_frame(step)
        if step.center is not None:
            frame["center"] = step.center
        if delta is not None and (step.picked or not place):
            graph, measures = current_graph(network, ties)
            before, stranded = stranded, too_far(network, measures, delta)
            frame["covered"] = np.flatnonzero(before & ~stranded)
            frame["uncovered"] = np.flatnonzero(stranded & ~before)
            frame |= {"gain": len(frame["covered"]), "left": int(stranded.sum()), "diameter": measures.diameter()}
            if mode == Mode.SUMMARY:
                frame["far"] = longest_path(graph, measures)
        elif not place:
            frame["left"] = left
        elif delta is None and (len(step.covered) or _follows_pick(result.steps, place)):
            left -= len(step.covered)
            frame |= {"covered": step.covered, "gain": len(step.covered), "left": left}
            if mode == Mode.SUMMARY:
                frame["far"] = path_to_farthest(network, ties)
        yield frame


def _follows_pick(steps: Sequence[Step], place: int) -> bool:
    """A pick that covers nobody new still has its covering step."""
    return bool(steps[place - 1].picked) and place < len(steps) - 1
