"""From a link to the picture in a fresh browser profile, and from a machine's very first start."""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.timing import heading, outcome, row, seconds
from netbuild.warmup import compile_kernels
from tests.browser.harness import ROOT, Visitor, launch, serve

ROUNDS = 3
PAGES = {"Explore": "", "Compare": "compare", "Network": "network"}
NOVEL_AND_FLORENCE = "merge?network=les-miserables&other_network=florentine"
TWO_NWS = "merge?network=nws&n=50&other_network=nws&other_n=50"
FIRST_STARTS = {
    "Explore": ("", ".player canvas"),
    "Advice": ("advice", ".people"),
    "Advice, 3-regular, 100 nodes, center, to the proof": ("advice?network=regular&n=100&d=3&goal=center", ".proven"),
    "Advice, 3-regular, 100 nodes, to the proof": ("advice?network=regular&n=100&d=3", ".proven"),
    "Merge": ("merge", ".player canvas"),
    "Merge, Les Misérables and Florence": (NOVEL_AND_FLORENCE, ".player canvas"),
    "… to the proof": (NOVEL_AND_FLORENCE, ".sheet table"),
    "Merge, two NWS of 50 nodes": (TWO_NWS, ".player canvas"),
    "… to their proof": (TWO_NWS, ".sheet table"),
}
BARE = 'import streamlit as st\nst.title("Bare")\n'
# Asked at every frame: Playwright's own wait for an element backs off to half a second.
IS_THERE = """(shown) => {
  const hosts = document.querySelectorAll("[data-testid=stBidiComponentIsolated]");
  return [document, ...[...hosts].map((host) => host.shadowRoot)].some((root) => root?.querySelector(shown));
}"""


def time_to(browser, address, path, shown):
    """Until the browser has painted `shown`."""
    visitor = Visitor(browser, address)
    began = time.perf_counter()
    visitor.page.goto(f"{address}/{path}", wait_until="commit")
    visitor.page.wait_for_function(IS_THERE, arg=shown, timeout=120_000)
    visitor.page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    taken = time.perf_counter() - began
    visitor.settle().context.close()
    return taken


def fresh_profiles(browser, folder):
    (folder / "bare.py").write_text(BARE)
    command = (sys.executable, "-m", "streamlit", "run", folder / "bare.py")
    with serve(folder / "bare.log", command, ROOT) as (bare, _), serve(folder / "log") as (app, _):
        visits = {"A bare Streamlit page": (bare, "", "h1")}
        visits |= {name: (app, path, ".player canvas") for name, path in PAGES.items()}
        time_to(browser, bare, "", "h1")
        time_to(browser, app, "", ".player canvas")
        rounds = [[time_to(browser, *visit) for visit in visits.values()] for _ in range(ROUNDS)]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    heading("First picture in a fresh profile", "Page", f"Median of {ROUNDS}", "Times the bare page")
    for name, median in zip(visits, medians, strict=True):
        row(name, seconds(median), f"{median / medians[0]:.2f}")


def start(browser, folder, path, shown, **environment):
    began = time.perf_counter()
    with serve(folder / "log", **environment) as (address, _):
        return time.perf_counter() - began + time_to(browser, address, path, shown)


def first_start(browser, folder):
    heading("From starting the server to the answer", "Page", "Compiled before", "Nothing compiled", "Ratio", "2.5x")
    for name, (path, shown) in FIRST_STARTS.items():
        warm = start(browser, folder, path, shown)
        cold = start(browser, folder, path, shown, NUMBA_CACHE_DIR=tempfile.mkdtemp(dir=folder))
        row(name, seconds(warm), seconds(cold), f"{cold / warm:.2f}", outcome(cold <= 2.5 * warm))


def main():
    compile_kernels()
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        browser = launch(driver)
        fresh_profiles(browser, Path(folder))
        first_start(browser, Path(folder))


if __name__ == "__main__":
    main()
