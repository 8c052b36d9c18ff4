"""Nothing that a user brings is lost: not in flight, and not to a reload, a sleep or a restart of the server."""

import json
import re

import networkx as nx
import pytest
from playwright.sync_api import expect

from tests.browser.harness import serve

STORED = """async () => {
  const wait = (request) => new Promise((done) => (request.onsuccess = () => done(request.result)));
  const stores = (await wait(indexedDB.open("netbuild"))).transaction(["records", "files"]);
  const all = (name) => wait(stores.objectStore(name).getAll());
  const [records, files] = await Promise.all([all("records"), all("files")]);
  return JSON.stringify([records, await Promise.all(files.map((file) => file.text()))]);
}"""


def ring(prefix, size):
    return ("Source,Target\n" + "".join(f"{prefix}{n},{prefix}{(n + 1) % size}\n" for n in range(size))).encode()


def has_stored(visitor, text):
    for _ in range(300):
        if text in visitor.page.evaluate(STORED):
            return visitor
        visitor.page.wait_for_timeout(100)
    raise AssertionError(f"{text} was not stored")


def hold_uploads(visitor):
    held = []
    visitor.page.route("**/upload_file/**", lambda route: held.append(route))
    return held


def test_a_file_arrives_whatever_closes_and_whichever_page_is_opened(new_visitor):
    visitor = new_visitor(latency=300).open()
    held = hold_uploads(visitor)
    visitor.choose_file("ring.csv", ring("n", 13)).page.keyboard.press("Escape")
    visitor.visit("Learn").sees("How central is a node?")
    expect(visitor.page.get_by_role("progressbar", name="Sending ring.csv")).to_be_visible()
    held.pop().continue_()
    visitor.has_sent().visit("Compare").sees("13 nodes, 13 ties")


def test_a_file_that_does_not_arrive_says_so(visitor):
    held = hold_uploads(visitor.open())
    visitor.choose_file("ring.csv", ring("n", 13)).settle()
    held.pop().abort()
    visitor.sees("ring.csv did not arrive. The connection to the server broke.")
    visitor.click("Try again")
    held.pop().continue_()
    visitor.sees("13 nodes")
    visitor.problems.clear()  # the console's word on the broken connection
    visitor.choose_file("late.csv", ring("n", 14)).settle().page.reload()
    visitor.sees("late.csv did not arrive before the page was reloaded.")


def test_a_reload_brings_back_the_file_its_edits_the_situation_and_merges_sides(new_visitor):
    visitor = new_visitor(latency=100).open("network").upload("ring.csv", ring("n", 9))
    visitor.edit("Add tie", "n0", "Zoë").edit("Remove person", "n4").sees("ring.csv, edited: 9 people, 8 ties")
    visitor.visit("Merge").click("Merge yours").page.get_by_role("button", name="Upload").nth(1).click()
    visitor.upload("other.csv", ring("m", 5)).sees("other.csv: 5 people")
    visitor.visit("Advice").choose("I am", "Zoë")
    has_stored(visitor, '"member')
    visitor.page.add_init_script(
        "new MutationObserver(() => (window.flashed ||= !!document.querySelector('input[value*=\"Les Mis\"]')))"
        ".observe(document, { childList: true, subtree: true })"
    )
    visitor.reload().control_shows("I am", "Zoë")
    assert visitor.page.url.endswith("/advice") and not visitor.page.evaluate("window.flashed")
    visitor.visit("Merge").control_shows("Network A", "Yours: ring.csv, edited")
    visitor.sees("other.csv: 5 people")
    visitor.visit("Network").click("Undo").sees("10 people, 10 ties")
    saved = nx.node_link_graph(json.loads(visitor.download(re.compile("Save$"))), edges="edges")
    assert nx.is_isomorphic(nx.Graph(saved), nx.tadpole_graph(9, 1))


def test_a_sleep_or_a_restart_of_the_server_needs_no_click(new_visitor, tmp_path):
    with serve(tmp_path / "log", STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="1") as (address, _):
        visitor = new_visitor(address)
        visitor.page.add_init_script(
            "WebSocket = class extends WebSocket { constructor(...given) { window.line = super(...given); } }"
        )
        has_stored(visitor.open("?algorithm=s-max").upload("ring.csv", ring("n", 13)), "n12")
        visitor.context.set_offline(True)
        visitor.page.evaluate("line.close()")
        visitor.page.wait_for_timeout(2500)  # the server drops the session
        with visitor.page.expect_response(re.compile("upload_file")):
            visitor.context.set_offline(False)
        visitor.has_sent().sees("13 nodes, 13 ties")
    with serve(tmp_path / "log", port=address.rpartition(":")[2]):
        with visitor.page.expect_response(re.compile("upload_file")):
            pass
        visitor.has_sent().choose("Goal", "Be close").sees("13 nodes, 13 ties")
        visitor.control_shows("Algorithm", re.compile("^S-Max"))
        visitor.control_shows("Goal", re.compile("^Be close"))
        visitor.page.goto("about:blank")
    visitor.problems.clear()  # the console's word on the server that was gone
    assert "Traceback" not in (tmp_path / "log").read_text()


def test_tabs_do_not_mix_a_new_one_may_continue_and_forgetting_reaches_all(visitor):
    has_stored(visitor.open().upload("first.csv", ring("a", 11)), "a10")
    second = visitor.new_tab().open()
    second.sees("30 nodes")
    second.click("Continue with first.csv").sees("11 nodes")
    has_stored(second.upload("second.csv", ring("b", 12)), "b11")
    with visitor.page.expect_popup() as opened:  # as a duplicated tab does, it gets a copy of the session's storage
        visitor.page.evaluate("void open(location.href)")
    twin = visitor.new_tab(opened.value)
    twin.sees("11 nodes")
    has_stored(twin.upload("third.csv", ring("c", 14)), "c13")
    for tab, size in ((visitor, 11), (second, 12), (twin, 14)):
        tab.reload().sees(f"{size} nodes")

    second.click("Upload").page.get_by_role("button", name="Forget my networks").click()
    for tab in (second, visitor, twin):
        tab.sees("This browser has forgotten your networks.")
        tab.sees("30 nodes")
    assert not re.search("csv|Source", visitor.page.evaluate(STORED))


def test_what_is_unused_for_a_week_expires(visitor):
    has_stored(visitor.open().upload("old.csv", ring("a", 11)), "a10")
    for days, offers in ((6, 1), (8, 0)):
        later = visitor.new_tab()
        later.page.add_init_script(f"const now = Date.now; Date.now = () => now() + {days} * 864e5")
        expect(later.open().page.get_by_role("button", name="Continue with old.csv")).to_have_count(offers)
    assert not re.search("csv|Source", visitor.page.evaluate(STORED))


@pytest.mark.parametrize("broken", ["IDBFactory.prototype.open", "IDBObjectStore.prototype.put"])
def test_where_storage_is_refused_the_page_says_so_and_offers_save(visitor, broken):
    visitor.page.add_init_script(f"{broken} = () => {{ throw new DOMException('No', 'SecurityError'); }}")
    expect(visitor.open().page.locator(".nb-notice")).to_have_count(0)
    visitor.upload("ring.csv", ring("n", 13)).sees("ring.csv cannot be kept in this browser")
    assert len(json.loads(visitor.download("Save"))["nodes"]) == 13
