"""A running app and a Chromium to drive it, for tests and benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from copy import copy
from pathlib import Path

import psutil
from playwright.sync_api import Error, expect

ROOT = Path(__file__).resolve().parents[2]
# No other host can be reached. Refusing requests through Playwright would slow every one of them.
OFFLINE = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost"]
FLAGS = ["--disable-quic", "--enable-unsafe-swiftshader", *OFFLINE]
PATIENCE = 120_000  # milliseconds; no wait is a test of speed, and a busy machine must not fail one
expect.set_options(timeout=PATIENCE)


@contextmanager
def serve(log, command=(sys.executable, "-m", "streamlit", "run", "app.py"), folder=ROOT, port=0, **environment):
    """Yields the address and the process."""
    if not port:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
    arguments = [*command, "--server.port", str(port), "--server.headless", "true"]
    with log.open("w") as output:
        process = subprocess.Popen(arguments, cwd=folder, env=os.environ | environment, stdout=output, stderr=output)
    try:
        address, opener = f"http://localhost:{port}", urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(300):
            try:
                opener.open(f"{address}/_stcore/health", timeout=2).close()
                break
            except OSError:
                time.sleep(0.2)
        else:
            raise RuntimeError(f"The app did not start:\n{log.read_text()}")
        yield address, process
    finally:
        with suppress(psutil.NoSuchProcess):
            for compiler in psutil.Process(process.pid).children():
                compiler.kill()
        process.kill()
        process.wait()


def launch(playwright):
    """The Chromium on PATH, else Playwright's own, installed if need be. None if there is none to be had."""
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    if path := next(filter(None, map(shutil.which, names)), None):
        return playwright.chromium.launch(executable_path=path, args=FLAGS)
    try:
        if not Path(playwright.chromium.executable_path).exists():
            subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True, timeout=300)
        return playwright.chromium.launch(args=FLAGS)
    except (Error, subprocess.SubprocessError):
        return None


class Visitor:
    """One browser tab, in a fresh profile. `latency` is in milliseconds."""

    def __init__(self, browser, address, width=1366, height=768, theme="light", latency=0):
        self.address, self.problems = address, []
        self.context = browser.new_context(viewport={"width": width, "height": height}, color_scheme=theme)
        self.context.set_default_timeout(PATIENCE)
        self.context.on("weberror", lambda error: self.problems.append(str(error.error)))
        self.context.on("console", self._heard)
        self.context.on("request", self._asked)
        self.page = self.context.new_page()
        if latency:
            session = self.context.new_cdp_session(self.page)
            session.send("Network.enable")
            unlimited = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
            session.send("Network.emulateNetworkConditions", {"latency": latency, **unlimited})

    @property
    def player(self):
        return self.page.locator(".player").first

    def new_tab(self, page=None):
        """In the same profile."""
        tab = copy(self)
        tab.page = page or self.context.new_page()
        return tab

    def _heard(self, message):
        # On a deep link, Streamlit itself looks for its server under the page's path first.
        expected = "/_stcore/" in message.location.get("url", "") or "GL Driver" in message.text
        if message.type in ("error", "warning") and not expected:
            self.problems.append(message.text)

    def _asked(self, request):
        if not request.url.startswith((self.address, "file:", "blob:", "data:")):
            self.problems.append(f"The page asked for {request.url}")

    def open(self, path="", ready=".player"):
        self.page.goto(f"{self.address}/{path}")
        self.page.wait_for_selector(ready)
        return self.settle()

    def reload(self):
        self.page.reload()
        self.page.wait_for_selector(".player")
        return self.settle()

    def settle(self):
        for _ in range(2):
            self.page.wait_for_timeout(150)
            self.page.wait_for_selector("[data-test-script-state=notRunning]")
        return self

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name).first.click()
        return self.settle()

    def visit(self, page):
        return self.click(page, "link")

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.type(option)
        return self.click(option, "option")

    def choose_file(self, name, data):
        """In the last file field that is open, or else under Upload. It is then on its way."""
        field = self.page.locator("input[type=file]").last
        if not self.page.locator("[class*=st-key-brings-]").count():
            self.page.get_by_role("button", name="Upload").first.click()
        field.set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": data})
        return self

    def upload(self, name, data, place=None):
        return self.choose_file(name, data).has_sent()

    def has_sent(self):
        self.page.wait_for_selector(".nb-tray progress", state="detached")
        return self.settle()

    def edit(self, change, first, second=""):
        self.page.get_by_label("Person", exact=True).fill(first)
        self.page.get_by_label("Other person").fill(second)
        return self.click(change)

    def download(self, name):
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=name).first.click()
        return Path(started.value.path()).read_bytes()

    def sees(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()

    def control_shows(self, label, value):
        """A list's choice or a field's text; a pattern may stand for either."""
        field = self.page.get_by_label(label).and_(self.page.locator("input, textarea")).first
        expect(field).to_have_value(value)

    def states(self, pane=0):
        """Node names by the state in which they are drawn."""
        script = """(root, pane) => {
          const { scene } = root.player.panes[pane], found = {};
          scene.states.forEach((state, node) => state && (found[state] ??= []).push(scene.names[node] ?? "newcomer"));
          found.tied = [...scene.tied].map((node) => scene.names[node]);
          return found;
        }"""
        return {state: set(names) for state, names in self.player.evaluate(script, pane).items()}

    def place_of(self, name, pane=0):
        script = """(root, [name, place]) => {
          const pane = root.player.panes[place], box = pane.element.getBoundingClientRect();
          const node = pane.scene.names.indexOf(name);
          return [box.left + pane.layout.x[node], box.top + pane.layout.y[node]];
        }"""
        return self.player.evaluate(script, [name, pane])

    def colour_of(self, name):
        """A pixel of the canvas inside the node, clear of its label."""
        script = """(root, name) => {
          const { scene, layout, surface } = root.player.panes[0], node = scene.names.indexOf(name);
          const [x, y] = [layout.x[node], layout.y[node] - 0.68 * layout.radius(node)];
          const copy = new OffscreenCanvas(1, 1).getContext("2d");
          copy.drawImage(surface.querySelector("canvas"), -Math.floor(x), -Math.floor(y));
          const pixel = copy.getImageData(0, 0, 1, 1).data;
          return "#" + [...pixel.slice(0, 3)].map((value) => value.toString(16).padStart(2, "0")).join("");
        }"""
        return self.player.evaluate(script, name)

    def save_picture(self, kind):
        if not self.page.get_by_role("button", name=kind).is_visible():
            self.page.get_by_label("Colour, size and save").click()
        return self.download(kind)

    def click_node(self, name):
        self.page.mouse.click(*self.place_of(name))
        return self.settle()
