"""The address bar holds the view: network, algorithm, settings and step."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from netbuild.algorithms.catalog import ALGORITHMS
from netbuild.algorithms.steps import DEFAULT_TIME_LIMIT, Goal
from netbuild.errors import InputError
from netbuild.limits import MAX_NODES, MAX_SEED
from netbuild.merging.merger import method_of
from netbuild.sources import snap
from netbuild.sources.generators import MODELS, Parameter
from netbuild.sources.recipes import Recipe
from netbuild.ui.state import hunt_link
from netbuild.ui.state.plan import FIRST_RECIPES, WAYS, Plan
from netbuild.ui.state.wishes import Wishes
from netbuild.ui.state.workspace import DEFAULT_RECIPE, MOST_COMPARED, Workspace
from netbuild.wording import listing

# Opening a link must not set the server to minutes of work.
LINKED_NODES, LINKED_EDGES = 20_000, 200_000
MOST_TIME_LIMIT = 600.0
FIRST_ON_ADVICE = "les-miserables"  # advice reads better with names than with numbers

_NUMBERS = {
    "delta": Parameter("delta", "delta", 2, 1, MAX_NODES),
    "seed": Parameter("seed", "seed", 0, 0, MAX_SEED),
    "time_limit": Parameter("time_limit", "time_limit", DEFAULT_TIME_LIMIT, 0.0, MOST_TIME_LIMIT),
    "lesson": Parameter("lesson", "lesson", 1, 1, 10),
    "experiment": Parameter("experiment", "experiment", 1, 1, 5),
}
_STEP = Parameter("step", "step", 0, 0, 10 * MAX_NODES)
_PIECE = Parameter("piece", "piece", 1, 1, MAX_NODES)
_GRAPH_SEED = Parameter("graph_seed", "graph_seed", 0, 0, MAX_SEED)
_MERGE_DELTA = Parameter("delta", "delta", 2, 2, 2 * MAX_NODES)
_PER_PERSON = Parameter("per_person", "per_person", 1, 1, MAX_NODES)
_OTHER = "other_"  # before the parameters of the Merge page's second network
_SWITCH = {"0": False, "1": True}
_TIE = Parameter("ties", "Each of ties", 0, 0, MAX_NODES)

Reader = Callable[[str, Any, Any], Any]  # a parameter's name, its parser and its default


def query_of(space: Workspace, page: str) -> dict[str, str]:
    if page in ("learn", "experiments"):
        return {"lesson": str(space.lesson)} if page == "learn" else {"experiment": str(space.experiment)}
    if page == "compare" and space.hunt:
        return hunt_link.query_of(space.hunt)
    if page == "merge":
        return _merge_query(space)
    if not (query := _network_query(space)):
        return {}
    if page == "advice":
        query |= space.wishes.query()
        if space.time_limit != DEFAULT_TIME_LIMIT:
            query["time_limit"] = space.time_limit
    elif page != "network":
        query |= settings_of(space, page)
    return {name: str(value) for name, value in query.items()}


def settings_of(space: Workspace, page: str) -> dict[str, str]:
    """Of Explore or Compare, whatever the network."""
    query: dict[str, Any] = {"goal": space.goal.value}
    if page == "compare":
        query["algorithms"] = ",".join(space.compared)
    elif space.trying:
        query["ties"] = ",".join(map(str, space.ties[:200])) or "none"
    else:
        query["algorithm"] = space.algorithm
    defaults = {"delta": None, "seed": 0, "time_limit": DEFAULT_TIME_LIMIT}
    query |= {name: getattr(space, name) for name, usual in defaults.items() if getattr(space, name) != usual}
    if space.show_map is not None:
        query["map"] = int(space.show_map)
    return {name: str(value) for name, value in query.items()}


def _network_query(space: Workspace) -> dict[str, Any]:
    """Empty if no link can give this network."""
    if space.recipe is None:
        return {}
    seed = {"graph_seed": space.recipe.seed} if space.recipe.seed else {}
    piece = {"piece": space.piece + 1} if space.piece else {}
    return {"network": space.recipe.key, **dict(space.recipe.values), **seed, **piece}


def _merge_query(space: Workspace) -> dict[str, str]:
    plan, (query, other) = space.plan, map(_network_query, space.sides)
    if not query or (plan.way == "networks" and not other):
        return {}
    query["sides"] = plan.way
    if plan.way == "networks":
        query |= {f"{_OTHER}{name}": value for name, value in other.items()} | {"same_people": plan.same_people}
    else:
        query |= dict(zip("ab", plan.chosen, strict=False))
    if plan.way == "attribute":
        query |= {"by": plan.attribute, "keep": plan.keeps_ties}
    query |= {"algorithm": plan.algorithm, "delta": plan.delta, "per_person": plan.per_person}
    query |= {
        "seed": space.seed or None,
        "time_limit": None if space.time_limit == DEFAULT_TIME_LIMIT else space.time_limit,
    }
    return {
        name: str(int(value) if isinstance(value, bool) else value)
        for name, value in query.items()
        if value is not None
    }


def follow(space: Workspace, page: str) -> None:
    """Take the view from the address, on arrival and after the browser's Back or Forward within a page.

    At any other time the address may be older than the workspace: on a slow line, a click can leave before it changes.
    """
    query, written, run = st.query_params.to_dict(), st.session_state.get("link"), get_script_run_ctx()
    travelled = run and run.is_history_navigation
    if written is None and query == query_of(space, page):
        return  # after a reload the workspace knows more than its address, which is empty for a user's own network
    if page == "advice" and written is None:
        query.setdefault("network", FIRST_ON_ADVICE)
    if query and (written is None or (travelled and written[0] == page and _view(query) != written[1])):
        apply(space, query, page)


def publish(space: Workspace, page: str) -> None:
    """Only a change is written: each write adds to the browser's history, which Back must be able to leave."""
    query = query_of(space, page)
    if st.session_state.get("link") != (page, query) and _view(st.query_params.to_dict()) != query:
        st.query_params.from_dict(query)
    st.session_state.link = (page, query)


def _view(query: dict[str, str]) -> dict[str, str]:
    """The player itself keeps `step` up to date."""
    return {name: value for name, value in query.items() if name != "step"}


def apply(space: Workspace, query: Mapping[str, str], page: str) -> None:
    """A value that cannot be used leaves a warning and the default."""
    wishes, warnings = Wishes.from_query(query) if page == "advice" else (None, [])
    query = {name: value if name == "ties" or len(value) <= 80 else value[:40] + "…" for name, value in query.items()}

    def read(name: str, parse: Any, default: Any) -> Any:
        try:
            return parse(query[name]) if name in query else default
        except InputError as error:
            warnings.append(str(error))
            return default

    if page == "merge":
        _apply_merge(space, query, read)
        query.pop("delta", None)
    elif "network" in query:
        _apply_network(space, query, read, DEFAULT_RECIPE)
    if wishes:
        space.wish(**vars(wishes))
        query.pop("delta", None)  # the situation's, not the algorithms'
    fresh = Workspace(pending=None)
    for name, parameter in _NUMBERS.items():
        if name in query or page in ("explore", "compare"):
            setattr(space, name, read(name, lambda text, p=parameter: _number(p, text), getattr(fresh, name)))
    if page in ("explore", "compare"):
        goal = read("goal", _goal, None)
        keys = read("algorithms" if page == "compare" else "algorithm", lambda text: _algorithms(text, goal, page), [])
        if keys:
            space.algorithm, space.compared = keys[0], keys if page == "compare" else space.compared
        implied = [goal for goal in Goal if all(goal in ALGORITHMS[key].goals for key in keys)]
        space.set_goal(goal or implied[0])
        space.show_map, space.trying = _SWITCH.get(query.get("map", "")), "ties" in query
        space.ties = read("ties", _ties, [])
        space.hunt = read("find", lambda _: hunt_link.hunt_of(query, space.seed), None)
        space.go_to_step(read("step", lambda text: _number(_STEP, text), 0))
    space.warnings = warnings


def _apply_network(space: Workspace, query: Mapping[str, str], read: Reader, usual: Recipe, prefix: str = "") -> None:
    own = {name.removeprefix(prefix): value for name, value in query.items() if name.startswith(prefix)}
    if (recipe := read(f"{prefix}network", partial(_recipe, query=own), usual)) != space.recipe:
        space.open(recipe)
    space.piece = read(f"{prefix}piece", partial(_number, _PIECE), 1) - 1


def _apply_merge(space: Workspace, query: Mapping[str, str], read: Reader) -> None:
    for side, prefix, usual in zip(space.sides, ("", _OTHER), FIRST_RECIPES, strict=True):
        _apply_network(side, query, read, usual, prefix)
    space.plan = Plan(
        read("sides", _way, "networks" if f"{_OTHER}network" in query else "attribute"),
        query.get("by"),
        tuple(query[name] for name in "ab" if name in query),
        _SWITCH.get(query.get("keep", "")),
        _SWITCH.get(query.get("same_people", "")),
        read("algorithm", lambda key: method_of(key).key, "exact"),
        read("delta", partial(_number, _MERGE_DELTA), None),
        read("per_person", partial(_number, _PER_PERSON), None),
        follows=False,
        step=read("step", partial(_number, _STEP), -1),
    )


def _way(text: str) -> str:
    if text not in WAYS:
        raise InputError(f"sides must be {listing(list(WAYS), last='or')}, not “{text}”.")
    return text


def _number(parameter: Parameter, text: str) -> Any:
    try:
        value: object = int(text) if text.isdecimal() and len(text) < 20 else float(text)
    except ValueError:
        value = f"“{text[:40]}”"
    return parameter.check(value)


def _recipe(key: str, query: Mapping[str, str]) -> Recipe:
    if key in snap.SNAP_NETWORKS and not snap.is_cached(key):
        raise InputError(f"{snap.SNAP_NETWORKS[key].title} is not downloaded yet: choose it in the list to fetch it.")
    if key not in MODELS:
        return Recipe.of(key)
    values = {p.name: _number(p, query[p.name]) for p in MODELS[key].parameters if p.name in query}
    recipe = Recipe.of(key, values, _number(_GRAPH_SEED, query.get("graph_seed", "0")))
    nodes, edges = MODELS[key].size(**dict(recipe.values))
    if nodes > LINKED_NODES or edges > LINKED_EDGES:
        raise InputError(f"A link may generate up to {LINKED_NODES:,} nodes and {LINKED_EDGES:,} edges.")
    return recipe


def _goal(text: str) -> Goal:
    if text not in list(Goal):
        raise InputError(f"There is no goal “{text}”. Choose from {', '.join(Goal)}.")
    return Goal(text)


def _algorithms(text: str, goal: Goal | None, page: str) -> list[str]:
    keys = list(dict.fromkeys(text.split(",")))
    if unknown := [key for key in keys if key not in ALGORITHMS]:
        raise InputError(f"There is no algorithm “{unknown[0]}”.")
    if not any(all(each in ALGORITHMS[key].goals for key in keys) for each in ([goal] if goal else Goal)):
        raise InputError(f"{text} cannot be run for {f'the goal {goal}' if goal else 'one goal'}.")
    if len(keys) not in (range(2, MOST_COMPARED + 1) if page == "compare" else [1]):
        raise InputError(f"Name {f'2 to {MOST_COMPARED} algorithms' if page == 'compare' else 'one algorithm'}.")
    return keys


def _ties(text: str) -> list[int]:
    return [] if text in ("", "none") else list(dict.fromkeys(_number(_TIE, part) for part in text.split(",")[:200]))
