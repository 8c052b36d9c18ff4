"""The computations that pages share. Call them inside a job; each is done once for a network."""

from collections.abc import Hashable
from dataclasses import fields, is_dataclass, replace
from typing import NamedTuple

import numpy as np

from netbuild.algorithms.catalog import Algorithm, lookup
from netbuild.algorithms.result import Result, run, settings_for
from netbuild.algorithms.steps import DETAIL_LIMIT, Goal, Settings
from netbuild.algorithms.verdict import Verdict
from netbuild.graph.draft import Draft
from netbuild.graph.network import Network
from netbuild.merging.sides import Sides
from netbuild.progress import Found
from netbuild.ui.work.job_board import JobBoard
from netbuild.views.picture import Mode, Packet, Picture, mode_for, picture
from netbuild.views.picture.frames import parting_round, run_packet

CACHED_JOBS = 600
CACHED_BYTES = 400 * 2**20


def footprint(value: object) -> int:
    """Roughly the bytes that a cached value keeps alive. A network counts for each value that holds it."""
    if isinstance(value, Network | Draft):
        return 130 * value.graph.size + 8 * value.graph.edge_count + value.details.nbytes
    if isinstance(value, Sides):
        return 3 * footprint(value.networks)
    if isinstance(value, Verdict):
        return 2 * footprint(value.network)
    if isinstance(value, Result):
        return footprint(value.verdict) + 600 * len(value.steps)
    if isinstance(value, str | bytes):
        return len(value)
    if isinstance(value, np.ndarray):
        return value.nbytes
    if isinstance(value, tuple | list):
        return sum(map(footprint, value))
    if is_dataclass(value):
        return sum(footprint(getattr(value, field.name)) for field in fields(value))
    return 1000


BOARD = JobBoard(footprint, CACHED_JOBS, CACHED_BYTES)


class Run(NamedTuple):
    """An algorithm with its settings on a network, not yet carried out."""

    network: Network
    algorithm: Algorithm
    settings: Settings

    @classmethod
    def of(
        cls,
        network: Network,
        key: str | Algorithm,
        delta: int | None = None,
        seed: int = 0,
        time_limit: float | None = None,
    ) -> "Run":
        algorithm = key if isinstance(key, Algorithm) else lookup(key)
        settings = settings_for(network, algorithm, None if algorithm.keeps_diameter else delta, seed, time_limit)
        return cls(network, algorithm, replace(settings, alternatives=network.node_count <= DETAIL_LIMIT))

    @property
    def key(self) -> Hashable:
        return "result", self.network.fingerprint, self.algorithm.identity, self.settings

    def stopped_at(self, found: Found | None) -> "Run":
        return self._replace(settings=replace(self.settings, kept=found))

    @property
    def expected_seconds(self) -> float:
        is_ready = self.key in BOARD or self.settings.kept
        return 0 if is_ready else self.algorithm.expected_seconds(self.network, self.settings)

    def result(self) -> Result:
        """Its verdict is measured when first read, so read that in a job too."""
        return BOARD.compute(self.key, lambda: run(*self))

    def packet(self, goal: Goal, mode: Mode) -> Packet:
        result = self.result()
        key = ("frames", self.key, goal, mode, *result.verdict.unsettled())
        return BOARD.compute(key, lambda: run_packet(result, goal, mode))


def verdict_of(network: Network, ties: tuple[int, ...]) -> Verdict:
    return BOARD.compute(("verdict", network.fingerprint, ties), lambda: Verdict(network, ties))


def picture_of(network: Network, mode: Mode | None = None) -> Picture:
    mode = mode or mode_for(network)
    return BOARD.compute(("picture", network.fingerprint, mode), lambda: picture(network, mode))


def side_by_side(runs: list[Run], goal: Goal, want_map: bool | None = None) -> tuple[Picture, list[Packet], int | None]:
    """The picture, the runs on it, and the step at which they part."""
    network = runs[0].network
    mode = mode_for(network, want_map)
    packets = [each.packet(goal, mode) for each in runs]
    return picture_of(network, mode), packets, parting_round([each.result() for each in runs])
