"""Short lessons, each beside a live picture."""

import streamlit as st

from netbuild.ui import shell
from netbuild.ui.learn.lessons import LESSONS
from netbuild.ui.parts import widgets
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import lead


def show(space: Workspace) -> None:
    lesson = LESSONS[space.lesson - 1]
    options = {
        "options": range(1, len(LESSONS) + 1),
        "format_func": lambda number: f"{number} · {LESSONS[number - 1].label}",
        "label_visibility": "collapsed",
    }
    widgets.field(st.segmented_control, "Lesson", space, "lesson", required=True, wrap=True, **options)
    words, stage = st.columns([1, 2.8], gap="medium")
    with words:
        lead(lesson.title)
        with st.container(key="lesson-text"):
            st.markdown(lesson.text)
        controls = st.container()
        if space.lesson < len(LESSONS):
            st.button("Next lesson", type="primary", on_click=setattr, args=(space, "lesson", space.lesson + 1))
        else:
            st.page_link(shell.page("advice"), label="Now get advice for your own situation")
            st.page_link(shell.page("explore"), label="Or explore any network")
    with stage:
        lesson.show(controls)
