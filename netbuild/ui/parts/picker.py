"""Choosing the current network, on any page."""

from collections.abc import Callable

import streamlit as st

from netbuild.algorithms.steps import Goal
from netbuild.errors import InputError
from netbuild.graph.network import Network
from netbuild.sources import snap
from netbuild.sources.generators import MODELS, SEED, Parameter
from netbuild.sources.recipes import TITLES, Recipe
from netbuild.ui import shell
from netbuild.ui.parts import keeping, pieces
from netbuild.ui.parts.widgets import bound, file_input
from netbuild.ui.state.network_requests import Loaded
from netbuild.ui.state.origins import Origin, Upload
from netbuild.ui.state.workspace import Workspace, settle
from netbuild.ui.text import notice, small
from netbuild.ui.work import slow_measures, waiting
from netbuild.views import people


def source(space: Workspace, label: str = "Network", take: Callable[[Origin], None] | None = None) -> None:
    """For a toolbar: the list of networks, a model's size, and Upload. `take` opens what is chosen or uploaded."""
    take = take or space.open
    _network_list(space, label, take)
    _generator_form(space, take)
    with st.popover("Upload", icon=":material/upload:", key=f"upload-{space.name}"), st.container(width=380):
        formats = "CSV, Excel, text, GraphML, GEXF, GML, Pajek and more"
        file_input(formats, f"{space.name}-file", lambda file: take(Origin(Upload(*file))))
        keeping.explain(space.name)


def _network_list(space: Workspace, label: str, take: Callable[[Origin], None]) -> None:
    offered = _own_titles(space)
    for key, title in TITLES.items():
        fetch = key in snap.SNAP_NETWORKS and not snap.is_cached(key)
        offered[f"{title} (model)" if key in MODELS else f"{title} (download)" if fetch else title] = Origin(
            Recipe(key)
        )

    def choose(title: str) -> None:
        origin = offered[title]
        take(Origin(Recipe.of(origin.recipe.key)) if origin.recipe else origin)

    shown = Origin(Recipe(space.recipe.key)) if space.recipe else space.origin
    chosen = next(title for title, origin in offered.items() if origin == shown)
    bound(st.selectbox, label, space.name, chosen, choose, options=list(offered), width=245)


def _own_titles(space: Workspace) -> dict[str, Origin]:
    """The newest first. What is shown stands for its network, even while it is on its way."""
    shown = [] if space.recipe else [space.origin]
    others = [origin for origin in reversed(space.yours) if not any(map(origin.is_version_of, shown))]
    titles: dict[str, Origin] = {}
    for place, origin in enumerate([*shown, *others], 1):
        title = f"Yours: {origin.title}"
        titles[f"{title} ({place})" if title in titles else title] = origin
    return titles


def parameter_input(parameter: Parameter, value: float, key: str) -> float:
    step, form = (1, "%d") if parameter.whole else (0.05 if parameter.most <= 1 else 0.5, "%g")
    return st.number_input(parameter.label, parameter.least, parameter.most, value, step, form, key=key)


def _generator_form(space: Workspace, take: Callable[[Origin], None]) -> None:
    """The parameters of the current network, if it is a generated one."""
    recipe = space.recipe
    if recipe is None or recipe.key not in MODELS:
        return
    model, now = MODELS[recipe.key], dict(recipe.values) | {"seed": recipe.seed}
    parameters = [*model.parameters, *([SEED] if model.random else [])]
    keys = {parameter.name: f"generator-{space.name}-{hash(recipe)}-{parameter.name}" for parameter in parameters}

    def generate() -> None:
        values = {name: st.session_state[key] for name, key in keys.items()}
        seed = values.pop("seed", 0)
        try:
            take(Origin(Recipe.of(recipe.key, values, seed)))
        except InputError as error:
            space.failure, space.failed_upload = error, None

    with (
        st.popover("Size", icon=":material/tune:", key=f"size-{space.name}"),
        st.form(f"generator-{space.name}", border=False),
    ):
        for parameter in parameters:
            parameter_input(parameter, now[parameter.name], keys[parameter.name])
        if model.random:
            st.caption("Millions of ties can take a minute or two.")
        st.form_submit_button("Generate", type="primary", on_click=generate)


def current_network(space: Workspace, *, needs_diameter: bool | None = None) -> Network | None:
    """The piece to run an algorithm on. By default it `needs_diameter` if that is the algorithms' goal."""
    needs_diameter = space.goal == Goal.DIAMETER if needs_diameter is None else needs_diameter
    network = everyone(space)
    return network and one_piece(space, network, needs_diameter=needs_diameter, noun="node")


def one_piece(
    space: Workspace, whole: Network, subject: int | None = None, *, needs_diameter: bool = False, noun: str = "person"
) -> Network | None:
    """The piece that holds `subject`; if they have no tie, the one that the user chose. None while it is measured."""
    network = pieces.chosen(space, whole, subject, noun)
    if network is None or not needs_diameter:
        waiting.release(slow_measures.DIAMETER_SLOT)
    elif not slow_measures.has_diameter(network):
        return None
    elif space.drops_delta(network):
        st.rerun()  # the warning belongs above
    return network


def everyone(space: Workspace) -> Network | None:
    """The whole network, if there is one to work on. Shows how loading goes, and what went or looks wrong."""
    loaded = opened(space)
    if loaded is None or loaded.network is None:
        waiting.release(slow_measures.DIAMETER_SLOT)
        if loaded:
            notice("info", "Your network has no ties yet.")
            st.page_link(shell.page("network"), label="Add some on the Network page")
        return None
    show_warnings(loaded, with_link=True)
    return loaded.network


def opened(space: Workspace, *, asks_here: bool = False) -> Loaded | None:
    """None while it loads. A reader's question leads to the Network page, unless the caller `asks_here`."""
    settle(space)
    if space.warnings:
        holder = "link" if space.recipe else "file"
        notice("warning", f"Part of this {holder} could not be used, so defaults stand in:", space.warnings)
    asks, asked = space.is_asking, f"asked-{space.name}"
    is_new, st.session_state[asked] = st.session_state.get(asked) is not space.failure, space.failure
    if space.failure and not (asks and asks_here):
        if asks and is_new:
            st.switch_page(shell.page("network"))
        name = space.failed_upload and (space.failed_upload.name or "The pasted text")
        kept = f" You still have {space.current.title}." if space.current and name else ""
        with st.container(horizontal=True, vertical_alignment="center"):
            notice("error", f"{f'{name} was not opened. ' if name else ''}{space.failure}{kept}")
            st.button("Dismiss", key=f"dismiss-{space.name}", on_click=space.dismiss)
    return None if space.pending else space.current


def show_warnings(loaded: Loaded, with_link: bool = False) -> None:
    if loaded.network is None or not loaded.network.warnings:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        notice("warning", f"Check {loaded.title} before you rely on it.", loaded.network.warnings)
        if with_link:
            st.page_link(shell.page("network"), label="See how it was read", icon=":material/table_view:")


def about_network(space: Workspace, network: Network, noun: str = "node") -> None:
    spans = (
        f", radius {network.radius}, diameter {network.eccentricities.diameter_span()}" if network.is_connected else ""
    )
    story = [space.recipe.blurb] if space.recipe else []
    notes = (note for note in network.notes if note not in network.warnings)
    small(" ".join([*story, *notes]), f"{people.size(network, noun)}{spans}.")
