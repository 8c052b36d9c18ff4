"""The first rows of a table, with a choice of role above each column."""

from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st
from streamlit import runtime

from netbuild.paths import ASSETS
from netbuild.sources.files import Preview
from netbuild.sources.files.labels import short

_ROLES = (
    ("person", "Person", "Whose row it is; or those who share an event"),
    ("names", "Names others", "Whom the person names: one a cell, or a list"),
    ("rejects", "Rejects others", "Whom the person would rather be without"),
    ("roster", "Roster answers", "The title is a person, and the cells are answers about them"),
    ("event", "Event or paper", "What people share"),
    ("weight", "Weight", "How strong the tie is; 0 and no mean none"),
    ("sign", "Sign", "A minus means a rejection"),
    ("relation", "Type of tie", "Such as friend or advice"),
    ("group", "Group of ids", "A class, school or respondent within which ids count anew"),
    ("attributes", "Attribute", "Describes the person"),
    ("ignore", "Ignore", ""),
)
_ROWS = 4
_SHOWN_OF_GRID = 3
_MOST_BLOCKS = 300


@cache
def _component(_server: int) -> Any:
    """Registered once for each Streamlit runtime."""
    js, css = ((ASSETS / f"roles.{kind}").read_text(encoding="utf-8") for kind in ("js", "css"))
    return st.components.v2.component("netbuild_roles", js=js, css=css)


def table(preview: Preview, key: str, take: Callable[[tuple[str, ...]], None]) -> None:
    """Hands `take` the role of every column, when the user changes one."""
    blocks = _blocks(preview)
    shown = [_shown(preview, block) for block in blocks]
    data = {"blocks": shown, "roles": _ROLES, "header": preview.header, "width": len(preview.roles)}
    chosen = _component(id(runtime.get_instance()))(key=key, data=data, on_chosen_change=lambda: None).get("chosen")
    if chosen and chosen["serial"] != st.session_state.get(f"{key}-taken"):
        st.session_state[f"{key}-taken"] = chosen["serial"]
        roles = list(preview.roles)
        for block, role in zip(blocks, chosen["roles"], strict=False):
            roles[block.start : block.stop] = [role] * len(block)
        take(tuple(roles))
        st.rerun()


def _blocks(preview: Preview) -> list[range]:
    """The columns, from 0, that share a choice: a grid has one for all."""
    blocks: list[range] = []
    ends, column = dict(preview.grids), 0
    while column < len(preview.roles) and len(blocks) < _MOST_BLOCKS:
        blocks.append(range(column, ends.get(column + 1, column + 1)))
        column = blocks[-1].stop
    return blocks


def _shown(preview: Preview, block: range) -> dict[str, Any]:
    columns = block if len(block) <= _SHOWN_OF_GRID + 1 else block[:_SHOWN_OF_GRID]
    more = [f"and {len(block) - len(columns):,} more"] * (len(block) > len(columns))
    titles = [" ".join(preview.column_names[column][:300].split()) for column in columns]
    return {
        "name": short(titles[0]) + (f" and {len(block) - 1:,} more" if len(block) > 1 else ""),
        "role": preview.roles[block.start],
        "titles": [*(_without_question(titles) if len(titles) > 1 else titles), *more],
        "rows": [[short(row[column]) for column in columns] + ["…"] * len(more) for row in preview.rows[:_ROWS]],
    }


def _without_question(titles: list[str]) -> list[str]:
    """
    >>> _without_question(["Whom do you ask? [Ila]", "Whom do you ask? [Ida]"]), _without_question(["Ila", "Ida"])
    (['Whom do … [Ila]', 'Whom do … [Ida]'], ['Ila', 'Ida'])
    """
    words = [title.split() for title in titles]
    shared = next((place for place, alike in enumerate(zip(*words, strict=False)) if len(set(alike)) > 1), 0)
    return [" ".join([*own[:2], "…", *own[shared:]] if shared > 3 else own) for own in words]
