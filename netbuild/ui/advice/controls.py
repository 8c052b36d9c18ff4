"""The controls in which the user says who they are and what they want."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from netbuild.advice.inputs import is_cost, node_of
from netbuild.advice.question import LIMIT_NAMES, WITH_BUDGET, WITH_TARGETS
from netbuild.advice.reasons import best_connected_first
from netbuild.algorithms.diameter import default_delta
from netbuild.errors import InputError
from netbuild.graph.network import Network
from netbuild.limits import MAX_NODES
from netbuild.ui.advice import closeness
from netbuild.ui.advice.roster import LISTED, Roster, default_hops
from netbuild.ui.parts.widgets import bound
from netbuild.ui.state.wishes import Pick
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import small

COMPLAINT = "advice-complaint"  # in the session: why the last entry was refused
GOALS = {
    "closeness": "the best few ties",
    "reach": "everyone within a few hops",
    "farthest": "the farthest person nearer",
    "center": "to be in the center",
    "diameter": "a tighter network",
}
_GOAL_HELP = """A **tie** is knowing someone. A friend is one **hop** from you, and a friend's friend two.

**The best few ties**: you say how many, and they bring you as close to everyone as can be.

**Everyone within a few hops** of you, with the fewest new ties, or the least effort.

**The farthest person nearer**: so many ties, chosen for whoever is farthest from you.

**To be in the center**: nobody reaches everyone in fewer hops than you, with the fewest new ties, or the least effort.

**A tighter network**: everyone within a few hops of everyone else, by way of you."""
_BEST_BY = {"closeness": "closeness", "average": "the average"}
_BEST_BY_HELP = """**Closeness**: a friend counts 1, a friend's friend 1/2, the next 1/3, and someone out of reach 0.

**The average** of the hops to everyone. The far weigh more, and nobody may stay out of reach."""
_NEWCOMER = ("", "")


def _store(space: Workspace, change: Callable[[Any], dict[str, Any]]) -> Callable[[Any], None]:
    def store(value: Any) -> None:
        try:
            space.wish(**change(value))
            st.session_state.pop(COMPLAINT, None)
        except InputError as error:
            st.session_state[COMPLAINT] = str(error)

    return store


def _checked(roster: Roster, pick: Pick) -> Pick:
    """A name may have been typed."""
    return pick if roster.nodes(pick) or isinstance(pick, tuple) else roster.network.name(node_of(roster.network, pick))


def who_and_what(space: Workspace, roster: Roster, network: Network | None) -> None:
    """`network` is what the goal is about: everyone, or a piece, which is None while it is measured."""
    wishes = space.wishes
    member = next(iter(roster.present([] if wishes.member is None else [wishes.member])), _NEWCOMER)
    bound(
        st.selectbox,
        "I am" if roster.is_listed else "I am (or type a name)",
        "advice-member",
        member,
        _store(space, lambda pick: {"member": None if pick == _NEWCOMER else _checked(roster, pick), "keep": ()}),
        options=list(dict.fromkeys([_NEWCOMER, *roster.names, member])),
        format_func=lambda pick: "a newcomer" if pick == _NEWCOMER else pick,
        accept_new_options=not roster.is_listed,
    )
    options = {"options": list(GOALS), "format_func": GOALS.get, "filter_mode": None, "help": _GOAL_HELP, "width": 245}
    goal = "closeness" if wishes.goal in _BEST_BY else wishes.goal
    bound(st.selectbox, "I want", "advice-goal", goal, _store(space, lambda goal: {"goal": goal}), **options)
    if network and (name := LIMIT_NAMES.get(wishes.goal)):
        least = 1
        if name == "budget":
            least = max(len(roster.present(wishes.keep)), 1)
            label, value = "How many ties", max(wishes.budget, least)
        elif name == "hops":
            label, value = f"{'Distance' if wishes.lengths else 'Hops'}, at most", wishes.hops or default_hops(network)
        else:
            label, value = f"Hops apart (now {network.diameter})", wishes.delta or default_delta(network)
        store = _store(space, lambda number: {name: number})
        bound(st.number_input, label, f"advice-{name}", value, store, min_value=least, max_value=MAX_NODES, width=130)


def circumstances(space: Workspace, roster: Roster) -> None:
    how = ("choose names" if roster.is_listed else "type names") + " or groups" * roster.has_groups
    people = partial(_people, space, roster)
    people("I already know", "known", "Nobody yet" if space.wishes.member is None else "Only my ties in the network")
    people("I can't approach", "avoid", how.capitalize())
    if space.wishes.goal in WITH_TARGETS:
        people("Whom I need to reach", "targets", f"Everyone, or {how}")
    else:
        why = "This goal is about everyone. To name people, choose one of the first three under *I want*."
        st.multiselect("Whom I need to reach", [], placeholder="Everyone, for this goal", disabled=True, help=why)
    if space.wishes.goal in _BEST_BY:
        options = {"options": list(_BEST_BY), "format_func": _BEST_BY.get, "filter_mode": None, "help": _BEST_BY_HELP}
        store = _store(space, lambda goal: {"goal": goal})
        bound(st.selectbox, "Best by", "advice-best-by", space.wishes.goal, store, width=140, **options)
    elif space.wishes.goal not in WITH_BUDGET:
        _effort(space, roster)
    closeness.control(space, roster)


def _people(space: Workspace, roster: Roster, label: str, name: str, placeholder: str) -> None:
    chosen = roster.present(getattr(space.wishes, name))

    def change(picks: list[Pick]) -> dict[str, Any]:
        checked = tuple(dict.fromkeys(_checked(roster, pick) for pick in picks))
        settled = set() if name == "targets" else {node for pick in checked for node in roster.nodes(pick)}
        return {
            name: checked,
            "keep": tuple(kept for kept in space.wishes.keep if settled.isdisjoint(roster.nodes(kept))),
        }

    bound(
        st.multiselect,
        label,
        f"advice-{name}",
        chosen,
        _store(space, change),
        options=list(dict.fromkeys([*roster.picks, *chosen])),
        format_func=roster.title,
        placeholder=placeholder,
        select_all=False,
        accept_new_options=not roster.is_listed,
    )


def _effort(space: Workspace, roster: Roster) -> None:
    wishes = space.wishes
    effort = wishes.effort if wishes.effort in roster.efforts else None
    menu = st.popover("Effort", icon=":material/fitness_center:", key="advice-effort", on_change="rerun")
    if not menu.open:  # a table holds up a fresh browser
        return
    with menu, st.container(width=380):
        small("Some people take more effort to get to know. The advice then keeps the total as low as it can.")
        if roster.efforts:
            bound(
                st.selectbox,
                "Take the effort from",
                "advice-effort-from",
                effort or _NEWCOMER,
                lambda name: space.wish(effort=None if name == _NEWCOMER else name),
                options=[_NEWCOMER, *roster.efforts],
                format_func=lambda name: "nothing: 1 for everyone" if name == _NEWCOMER else name,
            )
        _effort_table(space, roster)


def _effort_table(space: Workspace, roster: Roster) -> None:
    import pandas as pd

    network, wishes = roster.network, space.wishes
    efforts = roster.efforts_of(wishes, best_connected_first(network, range(network.node_count))[:LISTED])
    names = network.names(efforts)
    key = f"advice-efforts-{hash((network.fingerprint, wishes.effort, wishes.costs))}"

    def change(edits: dict[int, dict[str, Any]]) -> dict[str, Any]:
        typed = dict(space.wishes.costs) | {names[int(row)]: edit.get("Effort") for row, edit in edits.items()}
        if wrong := [name for name, cost in typed.items() if cost is not None and not is_cost(cost)]:
            raise InputError(f"The effort for {wrong[0]} must be a number above 0.")
        return {"costs": tuple((name, float(cost)) for name, cost in typed.items() if cost is not None)}

    with st.form("advice-efforts", border=False):
        table = pd.DataFrame({"Person": names, "Effort": pd.Series(list(efforts.values()), dtype=float)})
        columns = {"Effort": st.column_config.NumberColumn(min_value=0, format="plain")}
        options: dict[str, Any] = {"hide_index": True, "disabled": ["Person"], "height": 250, "placeholder": ""}
        st.data_editor(table, key=key, column_config=columns, alt="Each person's effort", **options)
        with st.container(horizontal=True):
            store = _store(space, change)
            st.form_submit_button(
                "Use these", type="primary", on_click=lambda: store(st.session_state[key]["edited_rows"])
            )
            st.form_submit_button("Forget my changes", on_click=lambda: space.wish(costs=()), disabled=not wishes.costs)
