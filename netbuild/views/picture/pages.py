"""The picture outside the app: as a page that plays offline, and as a figure for a report."""

import base64
import json
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from netbuild.views.picture import bundle, extras
from netbuild.views.picture.drawing import Picture
from netbuild.views.picture.packet import Packet

Look = Mapping[str, str]  # the choices in the picture's menu, as `ui.parts.player.look` gives them


def page(graph: Picture, runs: Sequence[Packet], heading: str, look: Look | None = None) -> bytes:
    """One HTML file that plays the runs offline."""
    return player_html(graph, runs, heading, {"keys": True, "look": look}).encode("utf-8", "backslashreplace")


def figure(graph: Picture, run: Packet, look: Look | None = None, width: int = 960, height: int = 520) -> str:
    """HTML for a report: the run's last step and its legend, with no controls. It scales to the width around it."""
    content: dict[str, Any] = {
        "graph": graph.packet.json,
        "run": run.json,
        "look": look,
        "width": width,
        "height": height,
    }
    content["extras"] = [packet.json for packet in _extras(graph, _needed_for(look))]
    draw = f"({{ drawFigure }}) => drawFigure(place, {bundle.script_json(content)})"
    script = f"((place) => {bundle.modules('drawing/figure.js')}.then({draw}))(document.currentScript.parentElement);"
    return (
        f'<div class="netbuild-figure"><style>{_font()}</style>'
        f"<noscript>The picture needs JavaScript.</noscript><script>{script}</script></div>"
    )


def _needed_for(look: Look | None) -> list[str]:
    return list((look or {}).values())


def _extras(graph: Picture, names: Sequence[str]) -> list[Packet]:
    return [extras.extra(graph.network, name) for name in graph.extras if name in names]


def player_html(graph: Picture, runs: Sequence[Packet], heading: str, options: dict[str, Any]) -> str:
    """`options` go to assets/player/player.js. Our own template stands in for pyvis's, which calls a CDN."""
    from pyvis.network import Network as PyvisPage  # slow to import, and rarely needed

    # No server can be asked later, so the page takes along what is quick and what the look needs.
    taken = _extras(graph, extras.quick(graph.extras) + _needed_for(options.get("look")))
    content = json.loads(graph.packet.json) | {"later": [], "quick": []}
    data = {
        "graph": Packet.of(content)._asdict(),
        "extras": [packet._asdict() for packet in taken],
        "runs": [run._asdict() for run in runs],
        "options": options,
    }
    pyvis = PyvisPage(heading=heading, cdn_resources="in_line")
    pyvis.set_template_dir(str(bundle.FOLDER), "page.html")
    pyvis.templateEnv.globals.update(
        script=bundle.script(), stylesheet=_font() + bundle.asset("player.css"), data=bundle.script_json(data)
    )
    return str(pyvis.generate_html())


@cache
def _font() -> str:
    """The app's typeface, which Streamlit ships, so that labels take the same room as on the screen."""
    folder = Path(str(distribution("streamlit").locate_file("streamlit/static/static/media")))
    face = '@font-face {{ font-family: "Source Sans"; font-weight: 200 900; src: url(data:font/woff2;base64,{}); }}\n'
    return "".join(
        face.format(base64.b64encode(file.read_bytes()).decode()) for file in folder.glob("SourceSansVF-Up*")
    )
