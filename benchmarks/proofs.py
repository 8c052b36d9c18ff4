"""How soon the exact solvers prove their answers, and how well they keep to a time limit."""

import statistics

import netbuild
from benchmarks import trial
from benchmarks.scale import peak_megabytes
from benchmarks.timing import best_time, fresh, heading, outcome, public_file, row, seconds, snap_networks
from netbuild.experiments.plan import paper_plan
from netbuild.warmup import compile_kernels

CUTS = {"Facebook": 2, "Enron": 2, "Col1": 4, "Col2": 4}
DEEP_CUTS = {"Enron": range(6, 9), "Col1": range(6, 11), "Col2": [8, 9], "Power grid": range(12, 21), "Routes": [4, 5]}


def timed(network, key, **settings):
    return best_time(lambda: netbuild.solve(fresh(network), key, **settings), 0)


def deep_cuts(networks):
    """The plain trial solves the easier problem of everyone within Δ/2 of the newcomer."""
    columns = ("Ties", "Bound", "Time", "Plain trial's ties", "No more than the trial, bound of 80%")
    heading("Deep cuts in the default limit", "Network", "Δ", *columns)
    for name in [name for name in DEEP_CUTS if name in networks]:
        for delta in DEEP_CUTS[name]:
            time, result = timed(networks[name], "exact-diameter", delta=delta)
            assert result.verdict.meets(result.algorithm.goal, delta)
            plain = len(trial.fewest_for_hops(trial.adjacency(networks[name]), delta // 2))
            met = outcome(0.8 * result.size <= result.lower_bound <= result.size <= plain)
            row(name, delta, result.size, result.lower_bound, seconds(time), plain, met)
    print(f"\nPeak memory: {peak_megabytes():,.0f} MB.")


def main():
    compile_kernels()
    networks = snap_networks()
    routes = public_file("Routes", "routes.dat.gz", columns=(3, 5))
    deep_cuts(networks | public_file("Power grid", "power-grid.gexf.gz") | routes)
    heading(
        "Proofs on the SNAP networks (ties, time)",
        "Network",
        "Cover",
        "Center",
        "Δ = diam−1, diam−2, …",
        "Within 5 s and 10 s",
    )
    for name, network in networks.items():
        runs = [timed(network, key) for key in ("exact-cover", "exact-broker")]
        runs += [timed(network, "exact-diameter", delta=network.diameter - cut) for cut in range(1, CUTS[name] + 1)]
        cells = [f"{result.size}, {seconds(time)}" for time, result in runs]
        met = all(result.optimal and time < (10 if result.delta else 5) for time, result in runs)
        row(name, *cells[:2], "; ".join(cells[2:]), outcome(met))

    heading(
        "Proofs on 300 BA and 300 NWS graphs of 100 to 1,000 nodes",
        "Solver",
        "Proven in 10 s",
        "Median",
        "Slowest",
        "Target",
    )
    graphs = [task.recipe.load().network() for task in paper_plan(1).tasks()]
    for key, target in (("exact-cover", 0.99), ("exact-broker", 0.95)):
        times, results = zip(*(timed(graph, key) for graph in graphs), strict=True)
        proven = sum(result.optimal for result in results)
        verdict = f"{target:.0%}: {outcome(proven >= target * len(graphs))}"
        row(key, f"{proven} of {len(graphs)}", seconds(statistics.median(times)), seconds(max(times)), verdict)

    heading("Hard cases with a limit of 2 s", "Case", "Answer", "Time")
    hard = {
        "Enron, Δ = 3": (networks["Enron"], "exact-diameter", 3),
        "Facebook, Δ = 2": (networks["Facebook"], "exact-diameter", 2),
        "BA, 1,000 nodes, Δ = 5": (netbuild.generate("ba", n=1000), "exact-diameter", 5),
        "Erdős-Rényi, 2,000 nodes, c = 150, center": (netbuild.generate("er", n=2000, c=150), "exact-broker", None),
        "BA, 100,000 nodes, m = 3, cover": (netbuild.generate("ba", n=100_000, m=3), "exact-cover", None),
    }
    for name, (network, key, delta) in hard.items():
        time, result = timed(network, key, delta=delta, time_limit=2)
        row(name, result.summary, seconds(time))


if __name__ == "__main__":
    main()
