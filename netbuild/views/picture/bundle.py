"""The player's code as one script: the modules of assets/player, and the vis-network build that pyvis ships."""

import json
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from netbuild.paths import ASSETS

FOLDER = ASSETS / "player"


@cache
def asset(name: str) -> str:
    return (FOLDER / name).read_text(encoding="utf-8")


def script_json(content: object) -> str:
    """JSON that cannot end the script element around it."""
    return json.dumps(content, separators=(",", ":")).replace("<", "\\u003c")


@cache
def modules(entry: str, folder: Path = FOLDER, borrowed: tuple[str, ...] = ()) -> str:
    """An expression: the promise of what the module `entry` exports. `borrowed` are modules of the player."""
    sources = {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in sorted(folder.rglob("*.js"))}
    sources |= {f"player/{name}": asset(name) for name in borrowed}
    loader = asset("load.js").replace("export default ", "")
    return f"({loader})({script_json(sources)}, {script_json(entry)})"


@cache
def script() -> str:
    """Defines the global `netbuild`, a promise of what dock.js exports."""
    library = distribution("pyvis").locate_file("pyvis/lib/vis-9.1.2/vis-network.min.js")
    vis = Path(str(library)).read_text(encoding="utf-8").replace("//# sourceMappingURL=", "// ")
    return f'{vis}\n;globalThis.netbuild = {modules("dock.js")};\ndispatchEvent(new Event("netbuild-ready"));\n'
