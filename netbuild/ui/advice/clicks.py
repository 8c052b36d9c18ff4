"""What a click on a person, in the list or in the picture, does to the situation."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from netbuild.graph.network import Network
from netbuild.ui.state.workspace import Workspace

_SELECTED = "advice-selected"
_LISTS = ("known", "avoid", "keep")


@dataclass(frozen=True)
class Clicks:
    space: Workspace
    network: Network

    @property
    def selected(self) -> int | None:
        owner, node = st.session_state.get(_SELECTED, ("", None))
        return node if owner == self.network.fingerprint else None

    def select(self, node: int | None) -> None:
        st.session_state[_SELECTED] = self.network.fingerprint, node

    def become(self, node: int) -> None:
        self.select(None)
        self.space.wish(member=self.network.name(node), keep=())

    def know(self, node: int) -> None:
        self._move(node, "known")

    def avoid(self, node: int) -> None:
        self._move(node, "avoid")

    def keep(self, node: int) -> None:
        """A second click lets go."""
        self._move(node, None if self.network.name(node) in self.space.wishes.keep else "keep")

    def swap(self, tied: tuple[int, ...], tie: int, stand_in: int) -> None:
        """A stand-in is as good only beside the same others, so they are kept too."""
        self.space.wish(keep=tuple(self.network.names(stand_in if node == tie else node for node in tied)))

    def _move(self, node: int, into: str | None) -> None:
        name, wishes = self.network.name(node), self.space.wishes
        self.select(None)  # a selection fades the picture, and would hide the new answer
        lists = {part: tuple(pick for pick in getattr(wishes, part) if pick != name) for part in _LISTS}
        self.space.wish(**lists | ({into: (*lists[into], name)} if into else {}))

    @property
    def on_card(self) -> dict[str, Callable[[int], None]]:
        return {"This is me": self.become, "I know them": self.know, "Not this person": self.avoid}
