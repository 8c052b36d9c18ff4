"""The server's end of assets/keeping: files that arrive from the browser, and the journal that goes back to it.

Streamlit's own uploader drops a file in flight when its popover closes or its page is left. Ours is sent by a script
that outlives both, and is then announced until `receive` has answered.
"""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any, Literal, NamedTuple

import streamlit as st
from starlette.formparsers import MultiPartParser
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from netbuild.paths import ASSETS
from netbuild.ui.state import journal
from netbuild.ui.state.plain import from_plain
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import notice, small
from netbuild.ui.work.waiting import session_id
from netbuild.views.graph_files import save_network
from netbuild.views.picture import bundle

KEY = "keeping"
COOKIE = "netbuild-kept"
RESTORE = "restore"  # the slot of a journal with its files
ANSWERS_KEPT = 50
MOST_PARTS = 50

MultiPartParser.spool_max_size = 2**40  # past its 1 MB, an upload would pass through a temporary file


class File(NamedTuple):
    name: str
    data: bytes


class Parcel(NamedTuple):
    id: str
    slot: str
    name: str
    parts: int


@dataclass
class _Line:
    """What one session knows of its browser."""

    is_waiting: bool  # for the journal, which a cookie says that there may be
    is_refused: bool = False  # the browser lets us store nothing
    takers: dict[str, Callable[[File], None]] = field(default_factory=dict)  # by slot
    answers: dict[str, dict[str, str]] = field(default_factory=dict)  # by parcel
    digests: dict[bytes, str] = field(default_factory=dict)
    warned: set[str] = field(default_factory=set)  # the networks whose warning was dismissed


def _line() -> _Line:
    if "line" not in st.session_state:
        st.session_state.line = _Line(is_waiting=st.context.cookies.get(COOKIE) == "1")
    return st.session_state.line


@cache
def _component(_server: int) -> Any:
    """Registered once for each Streamlit runtime."""
    folder = ASSETS / "keeping"
    code = bundle.modules("main.js", folder, borrowed=("dom.js",))
    script = f"const code = {code};\nexport default async (component) => (await code).mount(component);\n"
    return st.components.v2.component("netbuild_keeping", js=script, css=(folder / "fields.css").read_text("utf-8"))


def _mount(key: str, data: dict[str, Any], **options: Any) -> None:
    _component(id(runtime.get_instance()))(key=key, data=data, **options)


def show_field(kind: Literal["file", "paste"], label: str, slot: str, take: Callable[[File], None]) -> None:
    _line().takers[slot] = take
    _mount(f"brings-{slot}", {"field": kind, "slot": slot, "label": label})


def explain(key: str) -> None:
    small(
        "Your networks are kept in this browser for a week after their last use, so that a reload loses nothing. "
        "The server holds them in memory only."
    )
    _mount(f"forget-{key}", {"field": "forgetting", "label": "Forget my networks"})


def receive() -> bool:
    """Take what has arrived. False while the browser has yet to say where the user was."""
    line, told = _line(), st.session_state.get(KEY) or {}
    line.is_refused = bool(told.get("refused", line.is_refused))
    for parcel in _announced(told.get("news")):
        if parcel.id not in line.answers:
            line.answers[parcel.id] = _take(line, parcel)
            _discard(parcel)
    line.answers = dict(list(line.answers.items())[-ANSWERS_KEPT:])
    return not line.is_waiting


def _announced(news: Any) -> list[Parcel]:
    """A browser that reconnects repeats what it told an earlier session."""
    try:
        session, parcels, _ = from_plain(tuple[str, list[Parcel], str], news, {})
    except ValueError:
        return []
    return [parcel for parcel in parcels if parcel.parts <= MOST_PARTS] if session == session_id() else []


def _uploads() -> Any:
    context = get_script_run_ctx()
    assert context
    return context.uploaded_file_mgr


def _file_ids(parcel: Parcel) -> list[str]:
    return [f"{parcel.id}-{part}" for part in range(parcel.parts)]


def _discard(parcel: Parcel) -> None:
    for file_id in _file_ids(parcel):
        _uploads().remove_file(session_id(), file_id)


def _take(line: _Line, parcel: Parcel) -> dict[str, str]:
    parts = [upload.data for upload in _uploads().get_files(session_id(), _file_ids(parcel))]
    if parcel.slot == RESTORE:
        if parts:
            _restore(line, parts[0], parts[1:], wants_own=bool(parcel.name))
        line.is_waiting = False
        return {}
    if len(parts) != 1 or parcel.slot not in line.takers:
        return {"refusal": "The server was not ready for it. Please choose it again."}
    line.takers[parcel.slot](File(parcel.name, parts[0]))
    return {"digest": _digest(line, parts[0])}


def _restore(line: _Line, text: bytes, files: list[bytes], wants_own: bool) -> None:
    space = journal.read(text, {_digest(line, data): data for data in files})
    if wants_own and space.recipe and space.own:
        space.open(space.own)
    st.session_state.workspace = space
    line.takers.clear()  # they would hand their files to the workspace that was


def _digest(line: _Line, data: bytes) -> str:
    if data not in line.digests:
        line.digests[data] = hashlib.sha256(data).hexdigest()
    return line.digests[data]


def send(space: Workspace) -> None:
    """The answers and the journal. A session that waits sends no journal, which would overwrite the kept one."""
    line, record = _line(), None
    if not line.is_waiting:
        line.digests = {data: _digest(line, data) for data in journal.files_to_keep(space)}
        own = space.own if space.recipe else space.origin
        title = own.title if own and not journal.is_too_large(own) else ""
        record = {"journal": journal.write(space, line.digests), "files": list(line.digests.values()), "title": title}
    data = {"session": session_id(), "mostBytes": st.get_option("server.maxUploadSize") * 2**20}
    data |= {"answers": line.answers, "record": record, "refused": line.is_refused}
    _mount(KEY, data, on_news_change=lambda: None, on_refused_change=lambda: None)


def warn_if_unkept(space: Workspace) -> None:
    line = _line()
    in_use = [each.current for each in (space, *space.sides) if each.current and not each.current.recipe]
    for loaded in in_use:
        name, too_large = loaded.origin.name, journal.is_too_large(loaded.origin)
        if name in line.warned or not (too_large or line.is_refused):
            continue
        why = f"is over {journal.MOST_KEPT_BYTES >> 20} MB, too large to keep" if too_large else "cannot be kept"
        wishes = space.situations.get(name)
        with st.container(horizontal=True, vertical_alignment="center"):
            notice("warning", f"{loaded.title} {why} in this browser, so a reload would lose it.")
            saved = partial(save_network, loaded.draft, wishes.saved() if wishes else None)
            st.download_button("Save", saved, "network.json", key="save-unkept", type="primary", on_click="ignore")
            st.button("Dismiss", key="dismiss-unkept", on_click=line.warned.add, args=(name,))
        return
