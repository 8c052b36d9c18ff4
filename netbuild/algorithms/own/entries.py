"""Putting rules in the catalog."""

import colorsys
import zlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from netbuild.algorithms.catalog import ALGORITHMS, BUILT_IN, COVER_AND_CENTER, Algorithm
from netbuild.algorithms.own.rule import Function, Rule, decorator
from netbuild.algorithms.own.running import PSEUDOCODE, steps_of
from netbuild.algorithms.steps import Goal
from netbuild.errors import InputError


def algorithm(key: str, goal: str = "cover", *, title: str = "", idea: str = "") -> Callable[[Function], Function]:
    """Make an algorithm of a function that names the next tie. netbuild calls it until the goal holds.

    key: what `solve` knows it by. Defining it again replaces it.
    goal: "cover", or "diameter".
    title, idea: its name and a few plain words for the pages; by default the key and the docstring's first line.

    The function takes a state, and returns a node's label or a `Pick`. The state has
        graph, radius, delta: the network as a frozen NetworkX graph, its radius r, and the target diameter;
        ties: the labels picked so far;
        uncovered: the set of nodes that no tie covers; for "diameter", the untied that are too far from someone;
        ball(label): the set of nodes within r−1 hops;
        joined, newcomer: the graph with the newcomer and the ties so far, and the newcomer's label in it;
        random: a seeded `random.Random`.

    Raises InputError for a key that is taken. `solve` raises it, with the line and the step, for a mistake in the
    rule, and for a call that outlasts its `time_limit`.

    >>> import netbuild
    >>> @netbuild.algorithm("my-rule", goal="cover")
    ... def my_rule(state):
    ...     return max(state.uncovered, key=state.graph.degree)
    >>> netbuild.solve(netbuild.read("figure-1"), "my-rule").ties
    [3, 13]
    >>> del netbuild.ALGORITHMS["my-rule"]
    """
    if isinstance(key, str) and key in BUILT_IN:
        raise InputError(f"The key “{key}” is taken by a built-in algorithm.")
    return decorator(enter, key, goal, title=title, idea=idea)


def enter(rule: Rule) -> None:
    """Charts tell algorithms apart by their titles, so one that is taken gets the key beside it."""
    titles = {entry.title for entry in ALGORITHMS.entries() if entry.key != rule.key}
    ALGORITHMS[rule.key] = entry_of(replace(rule, title=f"{rule.title} ({rule.key})") if rule.title in titles else rule)


def entry_of(rule: Rule) -> Algorithm:
    hue = 0.12 + 0.75 * zlib.crc32(rule.key.encode()) / 2**32  # red is the baseline's
    colour = "#" + bytes(round(255 * part) for part in colorsys.hls_to_rgb(hue, 0.42, 0.6)).hex()
    return Algorithm(
        rule.key,
        rule.title or rule.key,
        rule.idea or "your own rule",
        partial(steps_of, rule),
        PSEUDOCODE[rule.goal],
        colour,
        COVER_AND_CENTER if rule.goal == Goal.COVER else (Goal.DIAMETER,),
        random=rule.random,
        in_paper=False,
        rule=rule,
    )
