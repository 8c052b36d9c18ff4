"""Takes the README's pictures from the running app: `make pictures`."""

import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.harness import ROOT, Visitor, launch, serve
from tests.shared_data import DATA

VIEWS = {
    "explore": ("?algorithm=s-max&step=3", "light"),
    "compare": ("compare?network=figure-2&goal=cover&algorithms=center,imp-center&step=4", "dark"),
    "merge": ("merge", "light"),
    "experiments": ("experiments?experiment=2", "light"),
}

if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        serve(Path(folder) / "log") as (address, _),
        sync_playwright() as driver,
    ):
        browser = launch(driver)
        for name, (path, theme) in VIEWS.items():
            visitor = Visitor(browser, address, theme=theme).open(path, ".player, .js-plotly-plot")
            visitor.page.wait_for_timeout(1500)
            visitor.page.screenshot(path=ROOT / "assets" / "pictures" / f"{name}.png")
        if (thrones := DATA / "files" / "got-edges.csv").exists():
            visitor = Visitor(browser, address).open("advice").click("Upload")
            visitor.upload(thrones.name, thrones.read_bytes()).sees("Get to know Tyrion")
            visitor.page.wait_for_timeout(3000)
            visitor.settle().page.screenshot(path=ROOT / "assets" / "pictures" / "advice.png")
