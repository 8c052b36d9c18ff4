"""One piece of a network that falls into several, for what needs one."""

from itertools import takewhile

import streamlit as st

from netbuild.graph.network import Network
from netbuild.sources.files.labels import short
from netbuild.ui.parts.widgets import bound
from netbuild.ui.state.network_requests import measured
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import small
from netbuild.ui.work import waiting
from netbuild.wording import count

MOST_OFFERED = 300


def chosen(
    space: Workspace, whole: Network, subject: int | None = None, noun: str = "person", of: str = "the network"
) -> Network | None:
    """Says in a line which piece it is, beside the choice of another. None while that is measured."""
    if whole.is_connected:
        return whole
    sizes = whole.piece_sizes
    ranks = list(takewhile(lambda rank: sizes[rank] > 1, range(min(len(sizes), MOST_OFFERED))))
    is_given = subject is not None and whole.degrees[subject] > 0
    if subject is not None and is_given:
        rank, which = int(whole.pieces[subject]), f"the piece that holds {whole.name(subject)}"
    else:
        rank = space.piece if space.piece in ranks else 0
        which = f"piece {rank + 1}" if rank else "the largest"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        share = f"{sizes[rank]:,} of {count(whole.node_count, noun)}"
        line = f"This needs one piece, and {of} has {len(sizes):,}. Using {which}: {share}."
        small(line + " In another, you are a newcomer." * (is_given and len(ranks) > 1), width="content")
        if len(ranks) > 1:
            _chooser(space, whole, sorted({*ranks, rank}), rank, noun, is_given)
    if not rank:
        return whole.piece()
    # The network itself is the key, since an equal one would keep its own measures.
    key = ("piece", whole, rank)
    return waiting.wait_for(f"piece-{space.name}", key, lambda: measured(whole.piece(rank)), "Opening the piece")


def title(whole: Network, rank: int, noun: str = "person") -> str:
    """A piece is known by its best-connected member."""
    nodes = whole.piece_nodes(rank)
    hub = whole.name(int(nodes[whole.degrees[nodes].argmax()]))
    return f"Piece {rank + 1}: {count(len(nodes), noun)}, with {short(hub)}"


def _chooser(space: Workspace, whole: Network, ranks: list[int], rank: int, noun: str, holds_subject: bool) -> None:
    def choose(other: int) -> None:
        space.piece, space.delta, space.ties = other, None, []
        if holds_subject:
            space.wish(member=None, keep=())

    titles = {each: title(whole, each, noun) for each in ranks}
    options = {"options": ranks, "format_func": titles.__getitem__, "width": 300, "label_visibility": "collapsed"}
    bound(st.selectbox, "Piece", f"piece-{space.name}", rank, choose, **options)
