"""The default goal beside NetworKit, by hops and by strength; in many pieces; and “How sure?”."""

import json
from dataclasses import replace
from functools import partial

import networkit
import networkx as nx
import numpy as np

import netbuild
from benchmarks.advice import time_until
from benchmarks.scale import hubless, in_new_process, peak_megabytes
from benchmarks.timing import PUBLIC_DATA, best_time, heading, outcome, public_file, row, seconds, snap_networks
from netbuild.advice.question import WITH_BUDGET
from netbuild.graph.csr import Csr
from netbuild.graph.details import Details
from netbuild.graph.network import Network
from netbuild.progress import watching
from netbuild.search.goals.totals import Closeness
from netbuild.warmup import compile_kernels

BUDGETS = (3, 10)
NODES, PIECES = 1_000_000, 100_000


def peers_answer(situation, budget):
    """NetworKit's time, and the value of its group as a newcomer's ties."""
    arcs = situation.ways.rows()
    tails, heads, lengths = (part[arcs[0] < arcs[1]] for part in arcs)
    ends = tails.astype(np.uint64), heads.astype(np.uint64)
    graph = networkit.Graph(situation.graph.size, weighted=not situation.ways.counts_hops)
    graph.addEdges((lengths.astype(float), ends) if graph.isWeighted() else ends)
    spent, group = best_time(lambda: networkit.centrality.GroupHarmonicCloseness(graph, budget).run(), 3)
    return spent, Closeness.value(situation, np.array(group.groupMaxHarmonicCloseness()))


def asking(network, budget, lengths):
    """Each call starts from a network whose lengths are still to be worked out."""
    parts = network.labels, network.graph, (), network.details
    return lambda: netbuild.advise(Network(*parts), "closeness", budget=budget, lengths=lengths)


def beside_the_peer(name, network, budget, lengths=None):
    work = asking(network, budget, lengths)
    ours, advice = best_time(work, 0)
    theirs, value = peers_answer(advice.situation, budget)
    matched = time_until(work, lambda found: found.value <= value)
    best = time_until(work, lambda found: found.value <= advice.found.value)
    gap, peers = advice.upper_bound / advice.closeness - 1, Closeness.closeness_at(advice.situation, value)
    figures = f"{advice.closeness:,.3f}", f"{peers:,.3f}", "proven" if advice.optimal else f"{gap:.1%} above"
    met = outcome(advice.found.value <= value and gap <= 0.03 and matched <= theirs / 2)
    times = map(seconds, (matched, best, ours, theirs))
    row(name, budget, *figures, *times, f"{theirs / matched:.1f}x; {theirs / best:.1f}x", met)


def stages(work):
    """The search first offers the best connected, and then those whom it has chosen."""
    values = []
    with watching(lambda news: news and news.found and news.found.ties and values.append(news.found.value)):
        whole, _ = best_time(work, 0)
    worst = (values[0], max(value for value in values if value < values[0]), values[-1])
    return *(time_until(work, lambda found, value=value: found.value <= value) for value in worst), whole


def strength_beside_hops(network):
    heading("Enron by strength, as a multiple of the time by hops", "Ties", "Until", "Hops", "Strength", "Ratio")
    names = ("the best connected", "the first chosen answer", "the best answer", "its proof")
    for budget in BUDGETS:
        times = (stages(asking(network, budget, lengths)) for lengths in (None, "strength"))
        for name, hops, strength in zip(names, *times, strict=True):
            row(budget, name, seconds(hops), seconds(strength), f"{strength / hops:.1f}x")


def with_seeded_weights(network):
    """Heavy-tailed, as minutes and messages are."""
    weights = np.ceil(np.random.default_rng(0).pareto(1.2, len(network.listed)) * 3)
    return Network(network.labels, network.graph, (), Details({}, replace(network.listed, weights=weights)))


def on_snap():
    networks = snap_networks()
    columns = ("Closeness", "NetworKit's", "Bound", "As good", "The best", "Returned", "NetworKit", "Faster by")
    heading("The most closeness", "Network", "Ties", *columns, "As good in half its time, bound within 3%")
    weighted = with_seeded_weights(networks["Enron"])
    for name, network, lengths in [
        *((*each, None) for each in networks.items()),
        ("By strength", weighted, "strength"),
    ]:
        for budget in BUDGETS:
            beside_the_peer(name, network, budget, lengths)
    strength_beside_hops(weighted)


def in_public_files():
    if (path := PUBLIC_DATA / "expected.json").exists():
        entries = json.loads(path.read_text(encoding="utf-8"))["most_closeness"]
        networks = [netbuild.read(PUBLIC_DATA / entry["file"], component="all") for entry in entries]
        runs = [partial(netbuild.advise, n, "closeness", **e["ask"]) for n, e in zip(networks, entries, strict=True)]
        times, answers = zip(*(best_time(run, 0) for run in runs), strict=True)
        right = [a.optimal and abs(a.closeness - e["closeness"]) < 1e-6 for a, e in zip(answers, entries, strict=True)]
        print(
            f"\n{sum(right)} of {len(right)} known optima are found and proven, the slowest in {seconds(max(times))}."
        )


def a_million(pieces):
    """The same number of ties either way: a large piece, and the rest in fives and sixes."""
    large = NODES // 2 if pieces > 1 else NODES
    small = np.arange(large, NODES)
    piece = (small - large) * (pieces - 1) // max(len(small), 1)
    near = [np.stack([small[gap:], small[:-gap]])[:, piece[gap:] == piece[:-gap]] for gap in range(1, 5)]
    ends = np.hstack([hubless(large, 3 if pieces == 1 else 4).graph.edges(), *near])
    return tuple(Csr.from_edges(NODES, *ends))


def on_a_million(arrays, goal):
    network, limits = Network(range(NODES), Csr(*arrays)), {"budget": 5, "hops": 9}
    netbuild.advise(netbuild.generate("ba", n=3000), goal, **limits)
    spent, advice = best_time(lambda: netbuild.advise(network, goal, **limits), 0)
    said = "proven" if advice.optimal else "unproven" if advice.feasible else "impossible"
    return f"{seconds(spent)}, {peak_megabytes():,.0f} MB, {said}"


def in_pieces():
    graphs = [in_new_process(a_million, pieces) for pieces in (1, PIECES)]
    heading("1,000,000 nodes, 3 million ties; budget 5, or 9 hops", "Goal", "Connected", f"In {PIECES:,} pieces")
    for goal in ("reach", *WITH_BUDGET):
        row(goal, *(in_new_process(on_a_million, arrays, goal) for arrays in graphs))


def how_sure():
    networks = {"BA": netbuild.generate("ba", n=200), "NWS": netbuild.generate("nws", n=200)}
    networks |= public_file("Office", "office_edges.csv")
    goals = ("closeness", "average", "farthest", "reach", "center", "diameter")
    heading("“How sure?” at about 200 people; budget 3, or 3 hops", "Network", *goals, "At most 5 s")
    for name, network in networks.items():
        times = [best_time(netbuild.advise(network, goal, budget=3, hops=3).stability, 0)[0] for goal in goals]
        row(name, *map(seconds, times), outcome(max(times) <= 5))


def main():
    compile_kernels()
    on_snap()
    in_public_files()
    clustered = netbuild.as_network(nx.powerlaw_cluster_graph(3000, 3, 0.3, seed=1))
    spent, advice = best_time(partial(netbuild.advise, clustered, "average", budget=5))
    print(f"\n`average`, power-law cluster graph: {advice.total_hops}, bound {advice.lower_bound}, {seconds(spent)}.")
    how_sure()
    in_pieces()


if __name__ == "__main__":
    main()
