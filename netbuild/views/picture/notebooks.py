"""What a notebook shows for a value at the end of a cell."""

import html
from functools import singledispatch

from netbuild.advice.answer import Advice
from netbuild.algorithms.result import Result
from netbuild.graph.network import Network
from netbuild.merging.merger import Merger
from netbuild.views import merging
from netbuild.views.advice import parts, words
from netbuild.views.picture import pages, stills
from netbuild.views.picture.drawing import Mode, Picture, mode_for, picture
from netbuild.views.picture.frames import run_packet
from netbuild.views.picture.packet import Packet

HEIGHT = "540px"


def output(graph: Picture, run: Packet, heading: str = "") -> str:
    """A frame with all that it needs, so that it works offline, and any number of them can share a notebook."""
    options = {"height": HEIGHT, "start": {"step": -1, "token": "notebook"}}
    source = html.escape(pages.player_html(graph, [run], heading, options), quote=False).replace("'", "&#39;")
    style = f"display:block;width:100%;height:{HEIGHT};border:0"
    return f"<iframe title='A picture of the network' allow='fullscreen' style='{style}' srcdoc='{source}'></iframe>"


@singledispatch
def html_of(value: object) -> str | None:
    return None


@html_of.register
def _of_network(network: Network) -> str | None:
    """None, and so the plain text, for a network that is too large to draw."""
    if mode_for(network) == Mode.SUMMARY:
        return None
    return output(picture(network), stills.landmarks(network, "The network"))


@html_of.register
def _of_merger(merger: Merger) -> str:
    return output(merging.picture_of(merger.sides), merging.packet(merger))


@html_of.register
def _of_result(result: Result) -> str:
    return output(picture(result.network), run_packet(result, result.algorithm.goal, mode_for(result.network)))


@html_of.register
def _of_advice(advice: Advice) -> str:
    return output(picture(advice.network), parts.still(advice), f"{words.headline(advice)}. {words.outcome(advice)}")
