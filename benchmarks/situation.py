"""In Chromium: from a changed situation to the new advice, beside a change of algorithm on Explore."""

import re
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.timing import heading, row, seconds
from netbuild.warmup import compile_kernels
from tests.browser.harness import Visitor, launch, serve

NETWORKS = {
    "Les Misérables": "les-miserables",
    "BA, 1,000 nodes, m = 2": "ba&n=1000&m=2",
    "NWS, 1,000 nodes": "nws&n=1000&k=4&p=0.1",
}
GOALS = ("closeness", "center", "reach", "average", "farthest", "diameter")
ALGORITHMS = ("S-Max", "ML", "S-ML", "Center", "Imp-Center")

# From the click until the frame after the one in which the player has its new picture.
UNTIL_REDRAWN = """async (target, root) => {
  const frame = () => new Promise(requestAnimationFrame), shown = () => root.player.runs[0];
  const [before, began] = [shown(), performance.now()];
  const isAdvice = (run) => run.avoided.length > before.avoided.length && run.frames[0].picked.length;
  target.click();
  while (!(before.avoided ? isAdvice(shown()) : shown() !== before)) {
    if (performance.now() - began > 20000) throw new Error("The click changed nothing.");
    await frame();
  }
  await frame();
  return (performance.now() - began) / 1000;
}"""


def timed_click(visitor, target):
    player = visitor.player.element_handle()
    visitor.page.wait_for_timeout(1000)
    taken = target.evaluate(UNTIL_REDRAWN, player)
    visitor.settle()
    return taken


def change_of_algorithm(visitor, title):
    visitor.page.get_by_role("combobox", name="Algorithm").click()
    return timed_click(visitor, visitor.page.get_by_role("option").filter(has_text=re.compile(f"^{title}:")))


def main():
    compile_kernels()
    with (
        tempfile.TemporaryDirectory() as folder,
        serve(Path(folder) / "log") as (address, _),
        sync_playwright() as driver,
    ):
        visitor = Visitor(launch(driver), address)
        heading("“Not this person” until the new answer is drawn, in times Explore's", "Network", "Explore", *GOALS)
        for title, network in NETWORKS.items():
            visitor.open(f"?network={network}")
            usual = statistics.median(change_of_algorithm(visitor, algorithm) for algorithm in ALGORITHMS)
            ratios = []
            for goal in GOALS:
                refusal = (
                    visitor.open(f"advice?network={network}&goal={goal}").page.get_by_text("Not this person").first
                )
                ratios.append(statistics.median(timed_click(visitor, refusal) for _ in range(3)) / usual)
            row(title, seconds(usual), *(f"{ratio:.1f}" for ratio in ratios))


if __name__ == "__main__":
    main()
