"""A result as files to take away."""

import json
from typing import Any

import numpy as np

from netbuild.algorithms.result import Result
from netbuild.algorithms.steps import Goal
from netbuild.algorithms.verdict import Verdict
from netbuild.graph.details import unused_name
from netbuild.graph.network import Network
from netbuild.views.graph_files import NEWCOMER, Pairs, csv_bytes, joined_gexf, joined_graphml
from netbuild.views.picture import mode_for, pages, picture
from netbuild.views.picture.frames import run_packet


def as_json(content: dict[str, Any]) -> bytes:
    return json.dumps(content, ensure_ascii=False, indent=1, default=str).encode("utf-8", "backslashreplace")


def ties_csv(verdict: Verdict) -> bytes:
    network = verdict.network
    traits = [network.details.attributes[name] for name in network.traits]
    rows = [
        (place, network.labels[node], int(network.degrees[node]), *(values[node] for values in traits))
        for place, node in enumerate(verdict.tied, 1)
    ]
    header = ["order", "name", "degree"]
    return csv_bytes([*header, *(unused_name(name, header) for name in network.traits)], rows)


def ties_json(result: Result) -> bytes:
    return as_json(result.as_dict())


def steps_csv(result: Result) -> bytes:
    rows = [
        (
            step["step"],
            step["pseudocode"],
            step["reason"],
            "; ".join(map(str, step["picked"])),
            len(step["covered"]),
            "" if step["diameter"] is None else step["diameter"],
        )
        for step in _steps(result)
    ]
    return csv_bytes(["step", "pseudocode", "reason", "picked", "newly_covered", "diameter"], rows)


def steps_json(result: Result) -> bytes:
    return as_json(result.as_dict() | {"steps": _steps(result)})


def _steps(result: Result) -> list[dict[str, Any]]:
    labels_of = result.network.labels_of
    return [
        {
            "step": place,
            "pseudocode": result.algorithm.pseudocode[step.line].strip(),
            "reason": step.reason,
            "picked": labels_of(step.picked),
            "covered": labels_of(step.covered),
            "diameter": step.diameter,
        }
        for place, step in enumerate(result.steps)
    ]


def _joined(verdict: Verdict) -> tuple[Network, Pairs, list[str]]:
    hops, network = verdict.hops_to_ties, verdict.network
    roles = np.select([hops == 0, hops < verdict.radius_before], ["broker", "covered"], "uncovered").tolist()
    return network, [(network.node_count, tie) for tie in verdict.tied], [*roles, NEWCOMER]


def graphml(verdict: Verdict) -> bytes:
    return joined_graphml(*_joined(verdict))


def gexf(verdict: Verdict) -> bytes:
    return joined_gexf(*_joined(verdict))


def offline_page(result: Result, goal: Goal, network_title: str, look: pages.Look | None = None) -> bytes:
    """One HTML file that plays the run."""
    run = run_packet(result, goal, mode_for(result.network))
    return pages.page(picture(result.network), [run], f"{result.algorithm.title} on {network_title}", look)
