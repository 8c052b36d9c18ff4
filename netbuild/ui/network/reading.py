"""How a file was read: its preview, and the guesses that the user may overrule."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from netbuild.sources.files import Preview, UnclearColumns, UnclearMember
from netbuild.ui import picker, widgets
from netbuild.ui.loading import Loaded, Upload
from netbuild.ui.text import notice
from netbuild.ui.workspace import Workspace

_GUESS = "Guess"
_CHOICES: dict[str, tuple[str, dict[str, Any]]] = {
    "header": ("First row", {"A header": True, "An edge": False}),
    "delimiter": ("Separator", {"Comma": ",", "Semicolon": ";", "Tab": "\t", "Bar": "|", "Spaces": " "}),
    "shape": ("The table holds", {"Edges": "edges", "A matrix": "matrix"}),
    "encoding": (
        "Encoding",
        {
            "UTF-8": "utf-8",
            "UTF-16": "utf-16",
            "Western": "cp1252",
            "Central European": "cp1250",
            "Cyrillic": "cp1251",
            "Greek": "cp1253",
            "Turkish": "cp1254",
            "Hebrew": "cp1255",
            "Arabic": "cp1256",
            "Baltic": "cp1257",
            "Japanese": "cp932",
            "Chinese, simplified": "gb18030",
            "Chinese, traditional": "cp950",
            "Korean": "cp949",
            "Mac Roman": "mac_roman",
        },
    ),
}


def ask(space: Workspace) -> None:
    """A file that was not opened: put the reader's question, or offer to read it another way."""
    failure, upload = space.failure, space.failed_upload
    if failure is None or upload is None:
        return
    if isinstance(failure, UnclearColumns | UnclearMember):
        with st.container(border=True):
            notice("warning", f"{upload.name or 'The pasted text'}: {failure}")
            _options(space, upload, getattr(failure, "preview", None), failure.members, "ask")
    else:
        with st.expander("Tell netbuild how to read it"):
            _options(space, upload, None, (), "retry")


def review(space: Workspace, loaded: Loaded) -> None:
    upload, reading = loaded.upload, loaded.reading
    if upload is None or reading is None or space.failed_upload:
        return
    with st.expander("Preview, and what was guessed", expanded=reading.preview is not None):
        _options(space, upload, reading.preview, reading.members, "review")
        widgets.file_input(
            "Optional: a node table with Id and Label columns, to supply names",
            f"node-table-{hash(upload.data)}",
            lambda file: picker.reread(space, upload, node_table=file.getvalue()),
            removed=lambda: picker.reread(space, upload, node_table=None),
        )


def _options(space: Workspace, upload: Upload, preview: Preview | None, members: tuple[str, ...], name: str) -> None:
    prefix = f"{name}-{hash((upload.data, upload.options))}"
    titles = (
        [f"{at}: {title}" if preview.header else title for at, title in enumerate(preview.column_names, 1)]
        if preview
        else []
    )
    if preview:
        st.dataframe(pd.DataFrame(preview.rows, columns=titles), hide_index=True, height=178, alt="The first rows")
    suggested = preview.columns if preview else None

    def read_again() -> None:
        state = st.session_state
        changes = {option: values.get(state[f"{prefix}-{option}"]) for option, (_, values) in _CHOICES.items()}
        changes["member"] = state.get(f"{prefix}-member")
        ends = tuple(titles.index(end) + 1 for side in "ab" if (end := state.get(f"{prefix}-{side}")))
        # Columns that were only guessed are guessed again, since another option may change them.
        chosen = len(ends) == 2 and (name == "ask" or ends != suggested or upload.options.columns)
        changes["columns"] = ends if chosen else None
        picker.reread(space, upload, options=replace(upload.options, **changes))

    with st.form(prefix, border=False), widgets.toolbar():
        if members:
            index = members.index(upload.options.member) if upload.options.member in members else None
            st.selectbox("File or sheet", members, index, key=f"{prefix}-member", placeholder=_GUESS)
        for side, label, place in (("a", "From", 0), ("b", "To", 1)) if titles else ():
            st.selectbox(f"{label} column", titles, suggested[place] - 1 if suggested else None, key=f"{prefix}-{side}")
        for option, (label, values) in _CHOICES.items():
            index = [None, *values.values()].index(getattr(upload.options, option))
            st.selectbox(label, [_GUESS, *values], index, key=f"{prefix}-{option}", filter_mode=None)
        st.form_submit_button("Read it this way", type="primary" if name == "ask" else "secondary", on_click=read_again)
