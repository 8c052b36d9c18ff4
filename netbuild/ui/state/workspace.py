"""One user's network and settings, kept across pages."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any
from uuid import uuid4

import streamlit as st

from netbuild.algorithms.catalog import ALGORITHMS, algorithms_for, exact_for, heuristics_for
from netbuild.algorithms.diameter import allowed_deltas, default_delta
from netbuild.algorithms.steps import DEFAULT_TIME_LIMIT, Goal
from netbuild.errors import InputError
from netbuild.experiments.counterexamples import Hunt
from netbuild.graph.network import Network
from netbuild.sources.files import UnclearColumns, UnclearMember
from netbuild.sources.recipes import Recipe
from netbuild.ui.state import network_requests
from netbuild.ui.state.network_requests import Loaded, Request
from netbuild.ui.state.origins import Origin, Upload, files_of
from netbuild.ui.state.plan import FIRST_RECIPES, Plan
from netbuild.ui.state.wishes import Wishes
from netbuild.ui.work import waiting
from netbuild.ui.work.cached_runs import Run

DEFAULT_RECIPE = Recipe("figure-1")
MOST_COMPARED = 4
UNDO_STEPS = 100
MOST_OWN = 5
EARLIER_BYTES = 100 * 2**20  # of the files behind the undo steps, and again of those behind the list of own networks


@dataclass
class Workspace:
    current: Loaded | None = None
    pending: Request | None = field(default_factory=lambda: network_requests.from_recipe(DEFAULT_RECIPE))
    yours: list[Origin] = field(default_factory=list)  # the latest version of each own network, the last used last
    history: list[Origin] = field(default_factory=list)
    failure: InputError | None = None  # why the last request left the network as it was
    failed_upload: Upload | None = None
    warnings: list[str] = field(default_factory=list)  # about the link that was opened

    piece: int = 0  # for what needs one piece, counted from the largest
    goal: Goal = Goal.CENTER
    algorithm: str = "max"
    compared: list[str] = field(default_factory=lambda: ["max", "s-max"])
    delta: int | None = None  # None follows the network
    seed: int = 0
    time_limit: float = DEFAULT_TIME_LIMIT
    show_map: bool | None = None  # False asks for a large network's summary
    trying: bool = False
    hunt: Hunt | None = None  # on Compare, a counterexample in place of the network
    lesson: int = 1
    experiment: int = 1
    start: dict[str, object] | None = None  # a step for the player to go to, once
    ties: list[int] = field(default_factory=list)  # the user's own, in Try it yourself
    situations: dict[str, Wishes] = field(default_factory=dict)  # by the network's title before any edit
    offers_advice: bool = False  # from an upload until the next visit to Advice
    plan: Plan = field(default_factory=Plan)
    name: str = "network"  # keeps its controls and jobs apart from those of the Merge page's sides

    @cached_property
    def sides(self) -> list["Workspace"]:
        """The Merge page's networks. They choose from the same list as this one."""
        firsts = zip(("side-a", "side-b"), map(network_requests.from_recipe, FIRST_RECIPES), strict=True)
        return [Workspace(pending=request, yours=self.yours, name=name) for name, request in firsts]

    @property
    def origin(self) -> Origin:
        """Of the network that is shown or on its way."""
        holder = self.pending or self.current
        return holder.origin if holder else Origin(None)

    @property
    def recipe(self) -> Recipe | None:
        return self.origin.recipe

    @property
    def own(self) -> Origin | None:
        return self.yours[-1] if self.yours else None

    @property
    def is_asking(self) -> bool:
        """Whether a file waits for the user to say how it is read."""
        return isinstance(self.failure, UnclearColumns | UnclearMember)

    def latest(self, origin: Origin) -> Origin | None:
        """The user's own version of this network, if they have one."""
        return next(filter(origin.is_version_of, self.yours), None)

    @property
    def wishes(self) -> Wishes:
        """The user's situation in this network. Each network has its own, which its edits share."""
        return self.situations.get(self.origin.name, Wishes())

    def wish(self, **changes: Any) -> None:
        self.situations[self.origin.name] = replace(self.wishes, **changes)

    def request(self, request: Request) -> None:
        if not request.origin.is_version_of(self.origin):
            self.piece = 0
        self.pending, self.failure, self.failed_upload = request, None, None
        self.delta, self.start, self.hunt, self.warnings = None, None, None, []

    def open(self, wanted: Recipe | Origin) -> None:
        self.request(network_requests.opening(wanted if isinstance(wanted, Origin) else Origin(wanted)))

    def adopt(self, loaded: Loaded) -> None:
        origin, earlier = loaded.origin, self.latest(loaded.origin)
        shown = self.current.origin if self.current else None
        asked = self.pending if origin.is_version_of(self.origin) else None
        is_new_file = asked and asked.upload and not (earlier and earlier.files[0] is asked.upload.data)  # not reread
        if asked and asked.undoes:
            del self.history[-1:]
            if origin.recipe and earlier and earlier == shown:
                self.yours.remove(earlier)  # the sample is as it came
        elif not origin.recipe and origin != earlier:
            self.history += filter(None, dict.fromkeys([earlier, shown]))
            _trim(self.history, UNDO_STEPS)
        if not origin.recipe:
            self.yours[:] = [*(other for other in self.yours if other is not earlier), origin]
            _trim(self.yours, MOST_OWN)
        self.current, self.pending, self.failure, self.failed_upload = loaded, None, None, None
        self.offers_advice |= bool(is_new_file)
        saved = loaded.reading and loaded.reading.situation
        if saved is not None and (is_new_file or origin.name not in self.situations):
            self.situations[origin.name], self.warnings = Wishes.from_saved(saved)

    def dismiss(self) -> None:
        self.failure = self.failed_upload = None

    def undo(self) -> None:
        if self.history:
            self.request(network_requests.opening(self.history[-1])._replace(upload=None, undoes=True))

    def set_goal(self, goal: Goal) -> None:
        self.goal = goal
        offered = [entry.key for entry in algorithms_for(goal)]

        def counterpart(key: str) -> str | None:
            return exact_for(goal).key if ALGORITHMS[key].exact else key if key in offered else None

        self.algorithm = counterpart(self.algorithm) or offered[0]
        self.compared = list(dict.fromkeys(filter(None, map(counterpart, self.compared))))
        if len(self.compared) < 2:
            self.compared = [entry.key for entry in heuristics_for(goal)[:2]]

    def go_to_step(self, step: int) -> None:
        """−1 is the last."""
        self.start = {"step": step, "token": uuid4().hex}

    def delta_for(self, network: Network) -> int | None:
        if self.goal != Goal.DIAMETER:
            return None
        return self.delta if self.delta in allowed_deltas(network) else default_delta(network)

    def drops_delta(self, network: Network) -> bool:
        """A link can name a target that its network does not allow."""
        allowed = allowed_deltas(network)
        if self.delta is None or self.delta in allowed:
            return False
        self.warnings.append(f"delta must be from {allowed[0]} to {allowed[-1]} here, not {self.delta}.")
        self.delta = None
        return True

    def run(self, network: Network, key: str) -> Run:
        return self.run_to(network, key, self.delta_for(network))

    def run_to(self, network: Network, key: str, delta: int | None) -> Run:
        """A search that the user has stopped stays where it stood."""
        run = Run.of(network, key, delta, self.seed, self.time_limit)
        return run.stopped_at(waiting.kept(run.key))

    def best_run(self, network: Network) -> Run:
        return self.run(network, exact_for(self.goal).key)


def _trim(origins: list[Origin], most: int) -> None:
    while len(origins) > most or sum(map(len, set(files_of(origins)) - set(files_of(origins[-1:])))) > EARLIER_BYTES:
        del origins[0]


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state.workspace = Workspace()
    return st.session_state.workspace


def settle(space: Workspace) -> None:
    """Finish the pending request, or show its progress. After a failure the earlier network stays."""
    request = space.pending
    if request is None:
        return
    job = waiting.watch(f"load-{space.name}", request.key, request.work)
    ended = job.ended.wait(waiting.PATIENCE)
    if space.pending is not request:
        return  # a newer run of the page took over during the wait, and its request must stand
    if not ended:
        waiting.show_progress(f"load-{space.name}", job, request.doing, lambda: _give_up(space))
    elif job.error:
        space.failure, space.failed_upload = job.error, request.upload
        _give_up(space)
        settle(space)
    else:
        failure = space.failure, space.failed_upload  # of a request that this one only stands in for
        space.adopt(job.value)
        space.failure, space.failed_upload = failure
        waiting.release(f"load-{space.name}")


def _give_up(space: Workspace) -> None:
    waiting.release(f"load-{space.name}")
    fall_back = space.current is None and space.recipe != DEFAULT_RECIPE
    space.pending = network_requests.from_recipe(DEFAULT_RECIPE) if fall_back else None
