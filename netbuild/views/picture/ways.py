"""What the player needs to draw lengths and direction, and to follow them."""

import base64
import hashlib
from typing import Any

import numpy as np

from netbuild.graph.ways.layers import shortest_by_slot
from netbuild.search.situation import Situation


def content(situation: Situation) -> dict[str, Any] | None:
    """For assets/player/model/measure.js. None where every tie is one hop, either way."""
    ways, measure, graph = situation.ways, situation.measure, situation.graph
    if ways.counts_hops:
        return None
    tails, heads, lengths = ways.rows()
    ends = np.column_stack(graph.edges())
    by_end = shortest_by_slot(graph, graph.slots(tails, heads), lengths)[
        graph.slots(ends.ravel(), ends[:, ::-1].ravel())
    ]
    near, far = ("strong tie", "weak tie") if measure.lengths == "strength" else ("short tie", "long tie")
    return {
        "id": hashlib.sha256(by_end.tobytes() + measure.direction.encode()).hexdigest()[:16],
        "lengths": base64.b64encode(by_end.tobytes()).decode(),
        "hops": measure.lengths is None,
        "against": measure.direction == "against",
        "near": near,
        "far": far,
        "arrow": "the shorter way" if measure.direction == "both" else "one-way tie",
    }
