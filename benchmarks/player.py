"""In Chromium: how long a step takes, and how long from upload to the first picture."""

import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.timing import heading, outcome, row, seconds
from netbuild.sources import snap
from tests.browser.harness import Visitor, launch, serve

# From the click until the frame after the one that shows it.
STEP_TIMES = """async (root) => {
  const frame = () => new Promise(requestAnimationFrame), times = [];
  for (let step = 0; step < Math.min(root.player.lastStep, 20); step++) {
    await new Promise((done) => setTimeout(done, 100));
    const began = performance.now();
    root.querySelector("button.next").click();
    await frame();
    await frame();
    times.push((performance.now() - began) / 1000);
  }
  return times;
}"""


def main():
    for key in snap.SNAP_NETWORKS:
        snap.load(key)
    with (
        tempfile.TemporaryDirectory() as folder,
        serve(Path(folder) / "log") as (address, _),
        sync_playwright() as driver,
    ):
        visitor = Visitor(launch(driver), address).open().click("Upload")
        began = time.perf_counter()
        visitor.page.locator("input[type=file]").set_input_files(
            snap.data_folder() / snap.SNAP_NETWORKS["enron"].file_name
        )
        visitor.page.wait_for_selector(".badge")
        taken = time.perf_counter() - began

        heading("A step of Max in Chromium, without a GPU", "Network", "Picture", "Median", "Slowest", "Under 100 ms")
        views = [("Fig. 1", "figure-1", "drawn"), ("BA, 1,000 nodes, m = 5", "ba&n=1000&m=5", "drawn")]
        views += [
            (entry.title, key + more, kind)
            for key, entry in snap.SNAP_NETWORKS.items()
            for more, kind in (("", "summary"), ("&map=1", "map"))
        ]
        for title, network, kind in views:
            visitor.open(f"?network={network}").page.wait_for_timeout(2000)
            times = visitor.player.evaluate(STEP_TIMES)
            row(title, kind, seconds(statistics.median(times)), seconds(max(times)), outcome(max(times) < 0.1))
        print(f"\nEnron, from upload to the first picture: {seconds(taken)}. Under 5 s: {outcome(taken < 5)}.")


if __name__ == "__main__":
    main()
