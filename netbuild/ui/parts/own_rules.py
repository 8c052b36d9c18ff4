"""Users' rules in the app. They come from the server's command line, and from nowhere that a browser can reach."""

import sys
from dataclasses import replace

import streamlit as st

from netbuild.algorithms.catalog import ALGORITHMS, exact_for, heuristics_for
from netbuild.algorithms.own.files import RuleFiles, Shelf
from netbuild.errors import InputError
from netbuild.ui.server import rule_files_in
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import notice
from netbuild.wording import listing

FIRST_PATIENCE, PATIENCE = 5.0, 2.0  # seconds that a page waits for files to be read
POLL = 1.0
MOST_CHARTED = 4  # rules; a whole class's would hide the lines


@st.cache_resource(show_spinner=False)
def _files() -> RuleFiles | None:
    if not (paths := rule_files_in(sys.argv[1:])[0]):
        return None
    files = RuleFiles(paths)
    files.refresh(FIRST_PATIENCE)
    return files


def follow(space: Workspace) -> None:
    """Take up what was saved. A visit begins with the first rule, and a choice ends with its rule."""
    if not (files := _files()):
        return
    is_new, shelf = "own-rules" not in st.session_state, files.refresh(PATIENCE)
    st.session_state["own-rules"] = shelf
    if is_new and shelf.rules and space.algorithm == Workspace.algorithm:
        first = ALGORITHMS[shelf.rules[0].key]
        space.algorithm, space.compared = first.key, [first.key, exact_for(first.goal).key]
        space.set_goal(first.goal)
    if space.algorithm not in ALGORITHMS:
        space.algorithm = heuristics_for(space.goal)[0].key
    space.compared = [key for key in space.compared if key in ALGORITHMS]
    if any(space.goal not in ALGORITHMS[key].goals for key in (space.algorithm, *space.compared)):
        space.set_goal(space.goal)
    try:
        space.hunt = space.hunt and replace(space.hunt)  # with the rules as they are now
    except InputError:
        space.hunt = None


def show_news() -> None:
    """What is wrong with the files, if anything. The page reruns when one is saved."""
    if not (files := _files()):
        return
    shelf: Shelf = st.session_state["own-rules"]
    if len(shelf.problems) == 1:
        notice("error", shelf.problems[0])
    elif shelf.problems:  # folded, or a class's would push the player off the screen
        with st.expander(f":red[{len(shelf.problems)} rules could not be loaded]", type="compact"):
            notice("error", "Each is read again when it is saved.", shelf.problems)
    if shelf.unread:
        notice("info", f"Reading {listing(shelf.unread)}…")

    @st.fragment(run_every=POLL)
    def rerun_on_save() -> None:
        if files.refresh(POLL) != shelf:
            st.rerun()

    with st.container(key="unseen-own-rules"):
        rerun_on_save()
