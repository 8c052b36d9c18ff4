"""Twenty browsers on one local server: privacy, fairness, closed tabs and memory."""

import statistics
import tempfile
import time
from pathlib import Path

import psutil
from playwright.sync_api import TimeoutError, sync_playwright

from benchmarks.timing import heading, row, seconds
from tests.browser.harness import Visitor, launch, serve

CLASS_SIZE = 20
LATENCIES = (0, 300)  # milliseconds
NETWORKS = 200
LONG_JOB = "?network=grid&rows=140&columns=140&algorithm=cp&delta=4"


def own_network(student):
    """A ring whose names and size belong to one student."""
    names = [f"s{student}-{place}" for place in range(20 + student)]
    return set(names), "Source,Target\n" + "".join(
        f"{a},{b}\n" for a, b in zip(names, [*names[1:], names[0]], strict=True)
    )


def switch_algorithm(visitor, title):
    visitor.page.get_by_role("combobox", name="Algorithm").click()
    option = visitor.page.get_by_role("option", name=f"{title}:").first
    option.hover()
    began = time.perf_counter()
    option.click()
    visitor.page.wait_for_selector(f".panel h2:text-is('{title}')")
    return time.perf_counter() - began


def cores_in_use(server):
    return f"{server.cpu_percent(2) / 100:.2f} cores"


def spread(times):
    return f"median {seconds(statistics.median(times))}, slowest {seconds(max(times))}"


def sees_own_network(student, names):
    try:
        student.page.get_by_text(f"{len(names)} nodes").first.wait_for()
        student.page.wait_for_selector(f".picture[aria-label*='{len(names)}']")
    except TimeoutError:
        return False
    return student.settle().states()["uncovered"] == names


def lesson(browser, address, server, latency):
    heading(f"A class on one server, with {latency} ms of latency", "What", "Measured")
    students = [Visitor(browser, address, latency=latency) for _ in range(CLASS_SIZE)]
    Visitor(browser, address).open().context.close()  # the teacher opens it first
    began, worked = time.perf_counter(), sum(server.cpu_times()[:2])
    for student in students:
        student.page.goto(address, wait_until="commit")
    for student in students:
        student.page.wait_for_selector(".player", timeout=300_000)
    taken, worked = time.perf_counter() - began, sum(server.cpu_times()[:2]) - worked
    row(
        f"All {CLASS_SIZE} open the app at once",
        f"{seconds(taken)}; the server works for {seconds(worked)} of CPU time",
    )

    for number, student in enumerate(students):
        student.choose_file("class.csv", own_network(number)[1].encode()).page.keyboard.press("Escape")
    private = sum(sees_own_network(student, own_network(number)[0]) for number, student in enumerate(students))
    row(
        "Each chooses a different class.csv and presses Escape",
        f"{private} of {CLASS_SIZE} see exactly their own network",
    )
    row("Changing algorithm, server idle", spread([switch_algorithm(student, "S-Max") for student in students]))

    greedy = students.pop()
    greedy.open(f"{LONG_JOB}&seed={latency}", ".nb-notice").click("Start").sees("Running CP")
    row("The same, during one user's long job", spread([switch_algorithm(student, "S-ML") for student in students]))
    greedy.sees("Running CP")
    busy = cores_in_use(server)
    greedy.context.close()
    time.sleep(13)
    row("Server load during that job, and 13 s after its tab closes", f"{busy}, then {cores_in_use(server)}")
    row("Errors in the browsers", sum(len(student.problems) for student in students))
    for student in students:
        student.context.close()


def memory(browser, address, server):
    heading("Many uploads in one tab", "What", "Measured")
    visitor, readings = Visitor(browser, address).open(), []
    for number in range(1, NETWORKS + 1):
        size = 5000 + number
        edges = "".join(f"{node} {node // 2}\n{node} {node * 7919 % size}\n" for node in range(1, size))
        visitor.choose_file(f"{number}.txt", edges.encode())
        # A locator: an element handle would keep each old picture alive in the browser.
        visitor.page.locator(f".picture[aria-label*='{size:,}']").wait_for()
        if number % 50 == 0:
            readings.append(f"{server.memory_info().rss / 2**20:,.0f}")
    row(f"Server memory after each 50 of {NETWORKS} uploads of about 5,000 nodes", f"{', '.join(readings)} MB")


def main():
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        log = Path(folder) / "log"
        with serve(log) as (address, process):
            browser, server = launch(driver), psutil.Process(process.pid)
            for latency in LATENCIES:
                lesson(browser, address, server, latency)
            memory(browser, address, server)
            row("Tracebacks in the server's log", log.read_text().count("Traceback"))


if __name__ == "__main__":
    main()
