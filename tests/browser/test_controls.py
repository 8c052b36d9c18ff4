"""On a slow line, controls mount late and the browser goes on reporting ones that the server has replaced."""

import re
from functools import partial

from playwright.sync_api import expect

LATENCY = 300


def ring(size):
    return "".join(f"n{node} n{(node + 1) % size}\n" for node in range(size)).encode()


def relay(socket, held):
    """While `held` has anything in it, the server's messages queue there."""

    def pass_on(message):
        held.append(partial(socket.send, message)) if held else socket.send(message)

    socket.connect_to_server().on_message(pass_on)


def test_a_link_fills_the_controls_and_they_last_through_changes_and_pages(new_visitor):
    visitor = new_visitor(latency=LATENCY).open("?network=ba&n=900&graph_seed=14&goal=cover&algorithm=s-btw&seed=3")
    page = visitor.page

    def all_is_kept(seed):
        visitor.control_shows("Network", re.compile("^Barab"))
        visitor.control_shows("Goal", re.compile("^Be close"))
        visitor.control_shows("Algorithm", re.compile("^S-Btw"))
        visitor.sees("900 nodes")
        visitor.click("Settings").control_shows("Time limit", "10")
        visitor.control_shows("Seed of the random", seed)

    all_is_kept("3")
    page.get_by_label("Seed of the random").fill("4")
    page.keyboard.press("Enter")
    expect(page).to_have_url(
        re.compile(r"network=ba&n=900&m=2&graph_seed=14&goal=cover&algorithm=s-btw&seed=4(&step=0)?$")
    )
    page.keyboard.press("Escape")
    visitor.visit("Learn").sees("How central is a node?")
    visitor.control_shows("Or choose a node", "Medici")
    visitor.visit("Explore")
    all_is_kept("4")


def test_a_link_to_compare_fills_its_controls(new_visitor):
    visitor = new_visitor(latency=LATENCY).open("compare?network=cycle&n=20&algorithms=periphery,cp&delta=7")
    visitor.control_shows("Goal", re.compile("^Shrink"))
    visitor.control_shows("Target Δ", "7")
    expect(visitor.page.get_by_test_id("stMultiSelect")).to_contain_text(re.compile("Periphery.*CP"))
    visitor.click("Fig. 2").control_shows("Network", re.compile("Fig. 2"))
    visitor.control_shows("Goal", re.compile("^Be close"))
    expect(visitor.page.get_by_test_id("stMultiSelect")).to_contain_text(re.compile("Center.*Imp-Center"))


def test_a_click_close_behind_an_upload_loses_neither(visitor):
    """The click leaves while the browser still has the list of networks from before the upload."""
    held, page = [], visitor.page
    page.route_web_socket(re.compile("stream"), lambda socket: relay(socket, held))
    visitor.open().click("Upload")
    with page.expect_response(lambda response: response.request.method == "PUT"):
        file = {"name": "ring.txt", "mimeType": "text/plain", "buffer": ring(13)}
        page.route("**/upload_file/**", lambda route: (held.append(lambda: None), route.continue_()))
        page.locator("input[type=file]").set_input_files(file)
    page.wait_for_timeout(1500)
    page.keyboard.press("Escape")
    page.get_by_text("Try it yourself").click()
    page.wait_for_timeout(300)
    while held:
        held.pop(0)()
    visitor.sees("no ties yet")
    visitor.settle().sees("13 nodes, 13 ties")
    visitor.control_shows("Network", "Yours: ring.txt")


def test_a_long_paste_goes_up_as_a_file_or_is_refused_in_words(visitor):
    def paste(field, repeats):
        field.focus()
        visitor.page.evaluate(
            "repeats => navigator.clipboard.writeText(`a,${'b'.repeat(200)}\\n`.repeat(repeats))", repeats
        )
        visitor.page.keyboard.press("ControlOrMeta+v")

    visitor.context.grant_permissions(["clipboard-read", "clipboard-write"])
    field = visitor.open("network").page.get_by_label("Other person")
    paste(field, 6_000)
    assert "too long" in field.evaluate("field => field.validationMessage")
    expect(field).to_have_value("")
    paste(visitor.click("Paste").page.get_by_label("Ties, or any"), 130_000)  # 26 MB
    visitor.sees("Pasted text: 2 people, 1 tie")
