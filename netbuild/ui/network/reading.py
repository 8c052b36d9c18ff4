"""How a file was read: in a sentence beside its first rows, with the other readings and every guess to overrule."""

from collections.abc import Sequence
from dataclasses import replace
from html import escape
from typing import Any

import streamlit as st

from netbuild.sources.files import Preview, UnclearColumns, UnclearMember, Way
from netbuild.sources.files.labels import short
from netbuild.ui.parts import widgets
from netbuild.ui.state import network_requests
from netbuild.ui.state.network_requests import Loaded, Request, Requester, Upload
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import as_label, notice, small

_WAYS_SHOWN = 3
_ROWS_BESIDE = 2
_NONE = "None"
_GUESS = "Guess"
_CHOICES: dict[str, tuple[str, dict[str, Any]]] = {
    "header": ("First row", {"A header": True, "An edge": False}),
    "delimiter": (
        "Between cells",
        {"Comma": ",", "Semicolon": ";", "Tab": "\t", "Bar": "|", "Spaces": " ", "Colon": ":"},
    ),
    "shape": (
        "The table holds",
        {
            "Pairs": "edges",
            "Nominations": "nominations",
            "Lists of names": "lists",
            "A matrix": "matrix",
            "Two kinds of node": "two-kinds",
        },
    ),
    "separator": (
        "Between listed names",
        {"Comma": (",",), "Semicolon": (";",), "Bar": ("|",), "Space": (" ",), "New line": ("\n",)},
    ),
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


def ask(space: Workspace, key: str = "") -> None:
    """A file that was not opened: put the reader's question, or offer to read it another way."""
    failure, upload = space.failure, space.failed_upload
    if failure is None or upload is None:
        return
    if not isinstance(failure, UnclearColumns | UnclearMember):
        with st.expander("Tell netbuild how to read it"):
            _options(space.request, upload, None, (), f"{key}-retry")
        return
    preview = failure.preview if isinstance(failure, UnclearColumns) else None
    with st.container(border=True, gap="xsmall"):
        notice("warning", f"{upload.name or 'The pasted text'}: {failure}")
        if isinstance(failure, UnclearColumns):
            _table(failure.preview, 4)
            for place, way in enumerate(failure.ways):
                with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                    _way_button(space.request, upload, way, f"{key}-ask-{place}")
                    small(way.sentence)
        _options(space.request, upload, preview, failure.members, f"{key}-ask", is_asked=True)


def review(space: Workspace, loaded: Loaded, key: str = "") -> None:
    """`key` tells apart two of these on one page."""
    upload, reading = loaded.upload, loaded.reading
    if space.failed_upload or not (
        reading or loaded.choices.has_filters or loaded.choices.look_alikes or loaded.source
    ):
        return

    def reread(request: Request) -> None:
        space.request(network_requests.still_selected(request, loaded.selection))

    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        if reading and reading.preview:
            with st.container(width="content"):
                _table(reading.preview, _ROWS_BESIDE, "beside")
        with st.container(gap="xsmall"):
            if reading and reading.ways:
                taken = reading.ways[0]
                why = f" because {taken.why}" if taken.why else ""
                small(f"Read as {taken.title[0].lower()}{taken.title[1:]}{why}.", taken.sentence)
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                if upload and reading:
                    for place, way in enumerate(reading.ways[1 : 1 + _WAYS_SHOWN]):
                        _way_button(reread, upload, way, f"{key}-way-{place}")
                    with st.popover("Reading options", icon=":material/tune:"):
                        _options(reread, upload, reading.preview, reading.members, f"{key}-review")
                        if reading.preview:
                            _table(reading.preview, len(reading.preview.rows))
                    with st.popover("Node table", icon=":material/person_add:"):
                        _node_table(reread, upload, key)


def _table(preview: Preview, rows: int, style: str = "") -> None:
    """Plain HTML, since a data frame's library holds up the picture below it."""

    def line(cells: Sequence[str], tag: str) -> str:
        nodes = preview.columns or ()
        boxes = (f"<{tag}{' class=node' * (at in nodes)}>{escape(short(c))}</{tag}>" for at, c in enumerate(cells, 1))
        return f"<tr>{''.join(boxes)}</tr>"

    lines = [line(preview.column_names, "th"), *(line(row, "td") for row in preview.rows[:rows])]
    table = f'<table aria-label="The first rows">{"".join(lines)}</table>'
    st.html(f'<div class="nb-preview {style}" tabindex="0">{table}</div>')


def _way_button(request: Requester, upload: Upload, way: Way, key: str) -> None:
    def take() -> None:
        request(network_requests.reread(upload, options=way.options))

    st.button(as_label(f"Read as {way.title[0].lower()}{way.title[1:]}"), key, as_label(way.sentence), take)


def _node_table(request: Requester, upload: Upload, key: str) -> None:
    widgets.file_input(
        "A table with a row for each node, to supply names and attributes",
        f"{key}-node-table-{hash((upload.data, upload.node_table))}",
        lambda file: request(network_requests.reread(upload, node_table=file.getvalue())),
    )
    if upload.node_table is not None:
        st.button(
            "Remove the node table",
            f"{key}-remove",
            on_click=lambda: request(network_requests.reread(upload, node_table=None)),
        )


def _options(
    request: Requester,
    upload: Upload,
    preview: Preview | None,
    members: tuple[str, ...],
    key: str,
    is_asked: bool = False,
) -> None:
    prefix, now = f"{key}-{hash((upload.data, upload.options))}", upload.options
    names = enumerate(preview.column_names if preview else (), 1)
    columns = {f"{at}: {title}" if preview and preview.header else title: at for at, title in names}
    titles = list(columns)
    suggested = [titles[at - 1] for at in preview.columns or ()] if preview else []
    choices = dict(_CHOICES)
    if columns:
        choices["weight"] = "Weight, or yes and no", {_NONE: False, **columns}
        choices["relation"] = "Type of tie", {_NONE: False, **columns}

    def read_again() -> None:
        state = st.session_state
        changes = {option: values.get(state[f"{prefix}-{option}"]) for option, (_, values) in choices.items()}
        changes["member"] = state.get(f"{prefix}-member")
        typed = state[f"{prefix}-missing"].strip()
        changes["missing"] = None if not typed else () if typed == "none" else tuple(map(str.strip, typed.split(",")))
        ends = state.get(f"{prefix}-columns", [])
        # Columns that were only guessed are guessed again, since another option may change them.
        is_chosen = ends and (is_asked or ends != suggested or now.columns) and changes["member"] == now.member
        changes["columns"] = tuple(columns[end] for end in ends) if is_chosen else None
        request(network_requests.reread(upload, options=replace(now, **changes)))

    with st.form(prefix, border=False), widgets.toolbar():
        if members:
            index = members.index(now.member) if now.member in members else None
            st.selectbox("File or sheet", members, index, key=f"{prefix}-member", placeholder=_GUESS, width=200)
        if columns:
            label = "Node columns: two, or a respondent's and those that name others"
            st.multiselect(label, titles, suggested, key=f"{prefix}-columns", placeholder=_GUESS, width=472)
        for option, (label, values) in choices.items():
            index = next((at for at, value in enumerate(values.values(), 1) if value == getattr(now, option)), 0)
            st.selectbox(label, [_GUESS, *values], index, key=f"{prefix}-{option}", width=152)
        missing = "" if now.missing is None else ", ".join(now.missing) or "none"
        hint = "Texts that stand for nobody, such as NA, with commas between them. Type none if all are names."
        st.text_input("Missing values", missing, key=f"{prefix}-missing", placeholder=_GUESS, help=hint, width=152)
        st.form_submit_button("Read it this way", type="primary", on_click=read_again)
