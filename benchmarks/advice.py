"""The advice goals beside a plain integer program and NetworKit, and on a million nodes."""

from contextlib import suppress
from functools import partial

import networkit
import numpy as np

import netbuild
from benchmarks import trial
from benchmarks.scale import in_new_process, peak_megabytes
from benchmarks.timing import best_time, heading, outcome, public_file, row, seconds, snap_networks
from netbuild.graph.csr import Csr
from netbuild.graph.network import Network
from netbuild.graph.search import distances
from netbuild.limits import DEFAULT_TIME_LIMIT
from netbuild.progress import watching
from netbuild.sources.samples import SAMPLES
from netbuild.warmup import compile_kernels

HOPS = {"Facebook": range(2, 4), "Col1": range(2, 8), "Enron": range(2, 7)}
BUDGETS = range(1, 11)


class Heard(BaseException):
    pass


def time_until(work, is_news):
    """The best of five times until a call first reports what is waited for."""

    def stop_at_the_news(progress):
        if progress and progress.found and is_news(progress.found):
            raise Heard

    def until_heard():
        with suppress(Heard), watching(stop_at_the_news):
            work()

    return min(best_time(until_heard, 0)[0] for _ in range(5))


def reach(networks):
    """After the proof, a call swaps ties for fewer total hops, which the trial does not."""
    columns = ("Ties", "Proven", "Returned", "Plain trial", "Faster by", "Proven 3x faster")
    heading("Everyone within h hops", "Network", "h", *columns)
    for name, all_hops in HOPS.items():
        network, step = networks[name], trial.adjacency(networks[name])
        for hops in all_hops:
            work = partial(netbuild.advise, network, "reach", hops=hops)
            (ours, advice), proven = best_time(work), time_until(work, lambda found: found.optimal)
            theirs, ties = best_time(partial(trial.fewest_for_hops, step, hops))
            assert len(ties) == len(advice.ties)
            ratios, met = f"{theirs / proven:.1f}x; {theirs / ours:.1f}x", advice.optimal and theirs >= 3 * proven
            row(name, hops, len(ties), *map(seconds, (proven, ours, theirs)), ratios, outcome(met))


def all_budgets(networks, goal, title):
    heading(title, "Network", "For 1 to 10 ties", "Proven", "Time for all", "All proven within the limit")
    for name, network in networks.items():
        spent, curve = best_time(lambda n=network: [netbuild.advise(n, goal, budget=k) for k in BUDGETS], 0)
        values = ", ".join(str(advice.farthest if goal == "farthest" else advice.total_hops) for advice in curve)
        proven = sum(advice.optimal for advice in curve)
        row(name, values, proven, seconds(spent), outcome(proven == len(curve) and spent < DEFAULT_TIME_LIMIT))


def average(networks):
    """After reaching NetworKit's total, a call looks for a better one, checks every swap, and bounds it."""
    columns = ("Total hops", "Bound", "NetworKit's", "Reached", "Returned", "Its greedy step", "Faster by")
    heading("The fewest total hops", "Network", "Ties", *columns, "No more hops, reached 3x faster")
    for name, network in networks.items():
        graph = networkit.Graph(network.node_count)
        graph.addEdges(tuple(ends.astype(np.uint64) for ends in network.graph.edges()))
        for budget in (3, 10):
            greedy, group = best_time(lambda g=graph, k=budget: networkit.centrality.GroupCloseness(g, k).run())
            searched = networkit.centrality.GroupClosenessLocalSearch(graph, group.groupMaxCloseness()).run()
            theirs = int((distances(network.graph, searched.groupMaxCloseness()) + 1).sum())
            work = partial(netbuild.advise, network, "average", budget=budget)
            ours, advice = best_time(work)
            reached = time_until(work, lambda found, theirs=theirs: found.value <= theirs)
            totals = (f"{total:,}" for total in (advice.total_hops, int(advice.lower_bound), theirs))
            ratios = f"{greedy / reached:.1f}x; {greedy / ours:.1f}x"
            met = outcome(advice.total_hops <= theirs and greedy >= 3 * reached)
            row(name, budget, *totals, *map(seconds, (reached, ours, greedy)), ratios, met)


def barabasi_albert():
    return tuple(netbuild.generate("ba", n=1_000_000, m=3).graph)


def on_a_million(arrays, goal):
    network = Network(range(len(arrays[0]) - 1), Csr(*arrays))
    netbuild.advise(netbuild.generate("ba", n=3000), goal, budget=5)
    spent, advice = best_time(lambda: netbuild.advise(network, goal, budget=5), 0)
    value, peak = advice.farthest if goal == "farthest" else advice.total_hops, peak_megabytes()
    met = outcome(spent < DEFAULT_TIME_LIMIT + 0.5 and peak < 2048)
    return goal, f"{value:,}", f"{advice.lower_bound:,.0f}", seconds(spent), f"{peak:,.0f} MB", met


def main():
    compile_kernels()
    networks = snap_networks()
    reach(networks)
    all_budgets(networks, "farthest", "The farthest person")
    average(networks)
    small = {name: netbuild.read(name) for name in SAMPLES} | public_file("Game of Thrones", "got-edges.csv")
    all_budgets(small, "average", "The fewest total hops on small networks")
    heading("Five ties among 1,000,000 nodes", "Goal", "Hops", "Bound", "Time", "Peak memory", "In time, 2 GB")
    arrays = in_new_process(barabasi_albert)
    for goal in ("farthest", "average"):
        row(*in_new_process(on_a_million, arrays, goal))


if __name__ == "__main__":
    main()
