"""In Chromium: how long a step takes, and how long from upload to the first picture."""

import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.timing import heading, outcome, row, seconds
from netbuild.sources import snap
from tests.browser.harness import Visitor, launch, serve

# From the click until the frame after the one that shows it: the first steps, and the last, which recolours everyone.
# On a large network the edges take their new colours after that.
STEP_TIMES = """async (root) => {
  const { player } = root, frame = () => new Promise(requestAnimationFrame), times = [];
  const settled = async () => { while (!player.panes[0].edgeImage.settled) await frame(); };
  let began;
  for (const button of [...Array(Math.min(player.lastStep - 1, 15)).fill("next"), "last"]) {
    await settled();
    await new Promise((done) => setTimeout(done, 100));
    began = performance.now();
    root.querySelector(`button.${button}`).click();
    await frame();
    await frame();
    times.push((performance.now() - began) / 1000);
  }
  await settled();
  return [times, (performance.now() - began) / 1000];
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
        visitor.page.wait_for_selector(".picture[aria-label*='33,696']")
        taken = time.perf_counter() - began

        columns = "Network", "Median", "Slowest", "Under 100 ms", "Last step with its edges"
        heading("A step of Max in Chromium, without a GPU", *columns)
        views = {"Fig. 1": "figure-1", "BA, 1,000 nodes, m = 5": "ba&n=1000&m=5"}
        for title, network in (views | {entry.title: key for key, entry in snap.SNAP_NETWORKS.items()}).items():
            visitor.open(f"?network={network}").page.wait_for_timeout(2000)
            times, whole = visitor.player.evaluate(STEP_TIMES)
            row(
                title, seconds(statistics.median(times)), seconds(max(times)), outcome(max(times) < 0.1), seconds(whole)
            )
        print(f"\nEnron, from upload to the first picture: {seconds(taken)}. Under 5 s: {outcome(taken < 5)}.")


if __name__ == "__main__":
    main()
