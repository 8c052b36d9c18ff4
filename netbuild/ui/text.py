"""Text that may hold a user's words. Streamlit reads Markdown nearly everywhere, so it goes in as escaped HTML."""

import re
from collections.abc import Sequence
from html import escape
from typing import Literal

import streamlit as st


def lead(heading: str, line: str = "") -> None:
    below = f"<p>{escape(line)}</p>" if line else ""
    st.html(f'<div class="nb-lead"><h1>{escape(heading)}</h1>{below}</div>')


def small(text: str, opening: str = "", width: Literal["stretch", "content"] = "stretch") -> None:
    strong = f"<strong>{escape(opening)}</strong> " if opening else ""
    st.html(f'<p class="nb-small">{strong}{escape(text)}</p>', width=width)


def as_label(text: str) -> str:
    """For a button or a tooltip, which take only Markdown. The word joiner keeps :smile: and links from forming."""
    return re.sub(r"[!-/:-@\[-`{-~]", lambda sign: f"\\{sign[0]}\u2060", text)


def notice(tone: Literal["info", "warning", "error"], text: str, points: Sequence[str] = ()) -> None:
    items = "".join(f"<li>{escape(point)}</li>" for point in points)
    role = "status" if tone == "info" else "alert"
    st.html(f'<div class="nb-notice {tone}" role="{role}">{escape(text)}{items and f"<ul>{items}</ul>"}</div>')
