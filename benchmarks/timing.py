"""Timing and reporting that the benchmarks share."""

import platform
import re
import time
from pathlib import Path

import netbuild
from netbuild.graph.network import Network
from netbuild.kernels.threads import core_count
from netbuild.sources import snap

PUBLIC_DATA = Path(__file__).resolve().parents[2] / "shared/data"


def best_time(work, budget=1.0):
    """The fastest of as many runs as fit the budget, at least one; and the last value."""
    times, began = [], time.perf_counter()
    while not times or time.perf_counter() - began < budget:
        start = time.perf_counter()
        value = work()
        times.append(time.perf_counter() - start)
    return min(times), value


def fresh(network):
    """The same graph with nothing measured yet."""
    return Network(network.labels, network.graph)


def snap_networks():
    return {entry.title: snap.load(key).network() for key, entry in snap.SNAP_NETWORKS.items()}


def public_file(title, name, **options):
    """{title: network} for a file of the public test data, or nothing without it."""
    path = PUBLIC_DATA / "files" / name
    if not path.exists():
        print(f"{title} is left out: there is no {path}.")
    return {title: netbuild.read(path, **options)} if path.exists() else {}


def seconds(value):
    return f"{value:.2f} s" if value >= 0.5 else f"{1000 * value:.3g} ms"


def heading(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def outcome(met):
    return "met" if met else "MISSED"


def hardware():
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return f"{core_count()} cores of {named[1] if named else platform.processor()}, Python {platform.python_version()}"
