"""The steps of a merger of two networks, as frames for the player."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from netbuild.algorithms.steps import Step
from netbuild.graph.network import Network
from netbuild.views.picture.drawing import Mode, mode_for
from netbuild.views.picture.frames import named, step_frame
from netbuild.views.picture.packet import Packet
from netbuild.views.verdict_text import VerdictText

_GLOSSARY = "The diameter is the most hops between any two people. A cross tie joins one side to the other."


def merger_packet(
    union: Network,
    sides: ArrayLike,
    steps: Sequence[Step],
    *,
    side_titles: tuple[str, str],
    delta: int,
    title: str,
    idea: str = "",
    pseudocode: Sequence[str] = (),
    verdict: VerdictText | None = None,
) -> Packet:
    """To be played on `picture(union, sides=sides)`. The union holds the cross ties that exist already."""
    sides, drawn = np.asarray(sides, np.uint8), mode_for(union) == Mode.DRAWN
    frames = [step_frame(step) | {"bridges": step.bridges, "diameter": step.diameter} for step in steps]
    sources, targets = union.graph.edges()
    legend = [
        ("crossing", "tie that crosses already", (sides[sources] != sides[targets]).any()),
        ("bridge", "new tie", True),
        ("looked", "examined", any(len(step.looked_at) for step in steps)),
        ("path", "farthest pair", drawn and any(step.path for step in steps)),
    ]
    content: dict[str, Any] = {
        "key": "merge",
        "goal": "merge",
        "title": title,
        "idea": idea,
        "delta": delta,
        "base": "plain",
        "alone": True,
        "people": True,
        "sides": list(zip(side_titles, np.bincount(sides).tolist(), strict=True)),
        "frames": frames,
        "rounds": sorted({0, len(steps) - 1, *(place for place, step in enumerate(steps) if step.bridges)}),
        "pseudocode": list(pseudocode) or None,
        "glossary": _GLOSSARY,
        "verdict": verdict and verdict._asdict(),
        "legend": [(kind, label) for kind, label, shown in legend if shown],
    }
    if not drawn:
        ends = {int(node) for step in steps for pair in step.bridges for node in pair}
        content |= named(union, ends) | {"sideOf": {node: int(sides[node]) for node in ends}}
    return Packet.of(content)
