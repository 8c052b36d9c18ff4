"""How a file was read: one sentence, which opens to the role of each column and every other guess to overrule."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from netbuild.sources.files import Preview, ReadOptions, UnclearColumns, UnclearMember, Way
from netbuild.sources.files.labels import short
from netbuild.sources.files.rereading import with_option, with_roles
from netbuild.ui.network import roles
from netbuild.ui.parts import widgets
from netbuild.ui.state import network_requests
from netbuild.ui.state.network_requests import Loaded, Upload
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import as_label, notice, small

_WAYS_SHOWN = 3
_MOST_ANSWERS = 20
_BESIDE = 176  # pixels, for the controls beside the first rows
_GUESS = "Guess"
_OPEN = "reading-is-open"
_CHOICES: dict[str, tuple[str, dict[str, Any]]] = {
    "header": ("First row", {"A header": True, "Data": False}),
    "shape": ("The table holds", {"Pairs": "edges", "A matrix": "matrix", "Two kinds": "two-kinds"}),
    "delimiter": (
        "Between cells",
        {"Comma": ",", "Semicolon": ";", "Tab": "\t", "Bar": "|", "Spaces": " ", "Colon": ":"},
    ),
    "separator": (
        "Between listed names",
        {
            "No lists": (),
            "Comma": (",",),
            "Semicolon": (";",),
            "Bar": ("|",),
            "The word and": (" and ",),
            "Space": (" ",),
            "New line": ("\n",),
        },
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

Rereader = Callable[[ReadOptions], None]


def ask(space: Workspace, key: str = "") -> None:
    """A file that was not opened: put the reader's question, or offer to read it another way."""
    failure, upload = space.failure, space.failed_upload
    if failure is None or upload is None:
        return

    def reread(options: ReadOptions) -> None:
        space.request(network_requests.reread(upload, options=options))

    if not isinstance(failure, UnclearColumns | UnclearMember):
        with st.expander("Tell netbuild how to read it"):
            _other_options(reread, upload.options, tuple(_CHOICES), (), f"{key}-retry")
        return
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            notice("warning", f"{upload.name or 'The pasted text'}: {failure}")
            st.button("Cancel", f"{key}-cancel", on_click=space.dismiss)
        if isinstance(failure, UnclearMember):
            _other_options(reread, upload.options, (), failure.members, f"{key}-ask")
            return
        # What the user changes is a change to the suggestion, not to a guess that would be asked about again.
        suggested = failure.ways[0].options if failure.ways else upload.options
        with _columns(reread, suggested, failure.preview, f"{key}-ask"):
            _more_options(reread, upload.options, failure.members, f"{key}-ask")
        for place, way in enumerate(failure.ways[:_WAYS_SHOWN]):
            with st.container(horizontal=True, vertical_alignment="center", gap="small"):
                _way_button(reread, way, f"{key}-ask-{place}", is_first=not place)
                small(way.sentence)


def review(space: Workspace, loaded: Loaded, key: str = "") -> None:
    """`key` tells apart two of these on one page."""
    upload, reading = loaded.upload, loaded.reading
    if space.failed_upload or not upload or not reading:
        return

    def change(**changes: Any) -> None:
        space.request(network_requests.still_selected(network_requests.reread(upload, **changes), loaded.selection))

    def reread(options: ReadOptions) -> None:
        change(options=options)

    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        is_open = st.session_state.get(_OPEN, False)
        st.button(
            "Reading options",
            f"{key}-reading",
            on_click=st.session_state.__setitem__,
            args=(_OPEN, not is_open),
            type="tertiary",
            icon=":material/expand_less:" if is_open else ":material/expand_more:",
        )
        taken = reading.ways[0] if reading.ways else Way(reading.format, "", "", upload.options)
        why = f" because {taken.why}" if taken.why and is_open else ""
        small(f"Read as {_in_sentence(taken) if reading.ways else taken.title}{why}.", taken.sentence)
        for place, way in enumerate([way for way in reading.ways[1:] if way.why][:_WAYS_SHOWN]):
            _way_button(reread, way, f"{key}-way-{place}")
    if is_open:
        with st.container(border=True, gap="xsmall"):
            if reading.preview:
                with (room := _columns(reread, upload.options, reading.preview, f"{key}-review")):
                    _more_options(reread, upload.options, reading.members, f"{key}-review")
            else:
                room = _other_options(reread, upload.options, ("encoding",), reading.members, f"{key}-review")
            with room:
                _node_table(change, upload, key)


def _in_sentence(way: Way) -> str:
    return way.title[0].lower() + way.title[1:]


def _way_button(reread: Rereader, way: Way, key: str, is_first: bool = False) -> None:
    label = as_label(f"Read as {_in_sentence(way)}")
    st.button(label, key, as_label(way.sentence), reread, (way.options,), type="primary" if is_first else "secondary")


def _columns(reread: Rereader, options: ReadOptions, preview: Preview, key: str) -> Any:
    """Returns the room beside them."""

    def change(changed: ReadOptions) -> None:
        st.session_state[_OPEN] = True  # an answer to a question may be only the first of several changes
        reread(changed)

    def weigh(answer: str, weight: float) -> None:
        change(replace(options, scale=tuple((dict(options.scale or ()) | {answer: weight}).items())))

    with st.container(horizontal=True, gap="small"):
        with st.container():
            roles.table(preview, f"{key}-roles", lambda chosen: change(with_roles(options, preview, chosen)))
        beside = st.container(width=_BESIDE, gap="xsmall")
    if 1 < len(preview.scale) <= _MOST_ANSWERS:
        with widgets.toolbar():
            for answer, weight in preview.scale:
                widgets.bound(
                    st.number_input,
                    as_label(short(answer)),
                    f"{key}-answer-{answer}",
                    float(weight),
                    partial(weigh, answer),
                    step=1.0,
                    format="%g",
                    width=128,
                )
            small("What each answer is worth: 0 is no tie, and less is a rejection.")
    return beside


def _more_options(reread: Rereader, options: ReadOptions, members: tuple[str, ...], key: str) -> None:
    """Few files need these, and the picture needs their room."""
    given = sum(getattr(options, name) is not None for name in (*_CHOICES, "missing"))
    label = f"More options ({given})" if given else "More options"
    with st.popover(label, icon=":material/tune:", width=_BESIDE), st.container(width=480):
        _other_options(reread, options, tuple(_CHOICES), (), key)
    if members:
        _other_options(reread, options, (), members, key)


def _other_options(
    reread: Rereader, options: ReadOptions, offered: tuple[str, ...], members: tuple[str, ...], key: str
) -> Any:
    """Returns their row, which has room for more."""

    def choice(name: str, label: str, values: dict[str, Any], width: int = 152) -> None:
        shown = next((text for text, value in values.items() if value == getattr(options, name)), _GUESS)

        def store(text: str) -> None:
            reread(with_option(options, name, values.get(text)))

        widgets.bound(st.selectbox, label, f"{key}-{name}", shown, store, options=[_GUESS, *values], width=width)

    def store_missing(typed: str) -> None:
        texts = () if typed.strip() == "none" else tuple(map(str.strip, typed.split(",")))
        reread(replace(options, missing=texts if typed.strip() else None))

    with (row := widgets.toolbar()):
        if members:
            choice("member", "File or sheet", {member: member for member in members}, _BESIDE)
        for name in offered:
            choice(name, *_CHOICES[name])
        if "header" in offered:
            missing = "" if options.missing is None else ", ".join(options.missing) or "none"
            hint = "Texts that stand for nobody, such as NA, with commas between them. Type none if all are names."
            look = {"placeholder": _GUESS, "help": hint, "width": 152}
            widgets.bound(st.text_input, "Missing values", f"{key}-missing", missing, store_missing, **look)
    return row


def _node_table(change: Callable[..., None], upload: Upload, key: str) -> None:
    with st.popover("Node table", icon=":material/person_add:", width=_BESIDE):
        label = "A table with a row for each person, to supply names and attributes"
        widgets.file_input(label, f"{key}-node-table", lambda file: change(node_table=file.data))
        if upload.node_table is not None:
            st.button("Remove the node table", f"{key}-remove", on_click=change, kwargs={"node_table": None})
