"""A page that uses the picture as Advice does, for test_picture.py."""

import streamlit as st

import netbuild
from netbuild.search.situation import Situation
from netbuild.ui.parts import player
from netbuild.views.picture import picture, stills

network, state = netbuild.read("les-miserables"), st.session_state
player.load_code()
ties = ["Myriel", "Marius" if st.toggle("Another answer") else "Gavroche"]
st.button("Select Cosette", on_click=state.__setitem__, args=("selected", network.number_of("Cosette")))
selected = state.get("selected")
st.text(f"The page has {'nobody' if selected is None else network.name(selected)}.")
answer = stills.answer(Situation(network, network.number_of("Fantine")), list(map(network.number_of, ties)))
actions = {"Forget them": lambda node: state.update(selected=None, forgotten=network.name(node))}
st.text(f"Forgotten: {state.get('forgotten')}.")
player.show(
    "advice",
    picture(network),
    [answer],
    node_actions=actions,
    selected=selected,
    on_select=lambda node: state.update(selected=node),
)
