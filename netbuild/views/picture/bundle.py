"""The player's code, joined from assets/player and the vis-network build that pyvis ships."""

from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from netbuild.paths import ASSETS

FOLDER = ASSETS / "player"
_PARTS = (
    "theme",
    "dom",
    "drawing/pens",
    "model/scene",
    "model/summary",
    "drawing/paint",
    "drawing/map",
    "drawing/pane",
    "drawing/snapshot",
    "controls/panel",
    "controls/predict",
    "player",
)


@cache
def asset(name: str) -> str:
    return (FOLDER / name).read_text(encoding="utf-8")


@cache
def script() -> str:
    """Defines the global NetbuildPlayer."""
    library = distribution("pyvis").locate_file("pyvis/lib/vis-9.1.2/vis-network.min.js")
    vis = Path(str(library)).read_text(encoding="utf-8").replace("//# sourceMappingURL=", "// ")
    player = "\n".join(asset(f"{part}.js") for part in _PARTS)
    announce = 'globalThis.NetbuildPlayer = Player;\ndispatchEvent(new Event("netbuild-player-ready"));'
    return f"{vis}\n;(() => {{\n{player}\n{announce}\n}})();\n"
