"""netbuild beside Sage, igraph, NetworKit and NetworkX. Every answer is checked against the peer's.

Each side starts from its own graph object, built beforehand, with nothing measured yet.
"""

import os
import subprocess
import sys
import tempfile

import igraph
import networkit
import networkx as nx
import numpy as np
from sage.all__sagemath_graphs import Graph as SageGraph

import netbuild
from benchmarks.timing import best_time, fresh, hardware, heading, outcome, public_file, row, seconds, snap_networks
from netbuild.warmup import compile_kernels

QUICK = ("max", "ml", "s-max", "s-ml", "center", "imp-center")


def compare(work, ours, peer, theirs, target=None):
    verdict = "" if target is None else f"{target:g}x: {outcome(theirs / ours >= target)}"
    row(work, seconds(ours), f"{peer} {seconds(theirs)}", f"{theirs / ours:,.1f}x", verdict)


def edges_of(network):
    return np.column_stack(network.graph.edges()).tolist()


def compilation():
    code = "import timeit, netbuild.warmup as c; print(timeit.timeit(c.compile_kernels, number=1))"
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"NUMBA_CACHE_DIR": folder}
        cold, warm = (float(subprocess.check_output([sys.executable, "-c", code], env=environment)) for _ in range(2))
    print(f"Compiling the kernels takes {cold:.1f} s once; loading them takes {warm:.1f} s.")


def distances(name, network, times_sage=5):
    edges = edges_of(network)
    sage, other, kit = SageGraph(edges), igraph.Graph(edges), networkit.Graph(network.node_count)
    for edge in edges:
        kit.addEdge(*edge)

    ours, found = best_time(lambda: fresh(network).eccentricities.all())
    sage_time, answer = best_time(lambda: sage.eccentricity(algorithm="DHV", with_labels=True))
    assert dict(enumerate(found)) == answer
    compare(f"All eccentricities, {name}", ours, "Sage", sage_time, times_sage)
    theirs, answer = best_time(other.eccentricity)
    assert found.tolist() == answer
    compare(f"All eccentricities, {name}", ours, "igraph", theirs, 50)

    def both():
        copy = fresh(network)
        return copy.radius, copy.diameter

    ours, found = best_time(both)
    theirs, answer = min(
        best_time(lambda method=method: (sage.radius(algorithm="DHV"), sage.diameter(algorithm=method)))
        for method in ("DHV", "iFUB")
    )
    assert found == answer
    compare(f"Radius and diameter, {name}", ours, "Sage", theirs, 10)

    ours, found = best_time(lambda: fresh(network).diameter)
    exact = networkit.distance.DiameterAlgo.EXACT
    theirs, answer = best_time(lambda: networkit.distance.Diameter(kit, exact).run().getDiameter()[0])
    assert found == answer
    compare(f"Diameter, {name}", ours, "NetworKit", theirs, 1)
    if name == "Col1":
        graph = nx.Graph(edges)
        compare(f"Diameter, {name}", ours, "NetworkX", best_time(lambda: nx.diameter(graph, usebounds=True))[0])
    return sage_time


def long_and_thin():
    return {"NWS, 10,000 nodes": netbuild.generate("nws", n=10_000)} | public_file("Power grid", "power-grid.gexf.gz")


def betweenness(name, network):
    ours, found = best_time(lambda: fresh(network).betweenness, 4)
    theirs, answer = best_time(igraph.Graph(edges_of(network)).betweenness, 4)
    assert np.allclose(found, answer)
    compare(f"Betweenness, {name}", ours, "igraph", theirs, 2.5)


def solve_all(network, keys):
    copy = fresh(network)
    return [netbuild.solve(copy, key).as_dict() for key in keys]


def same_loop_on_igraph(network, result):
    """Makes netbuild's ties again, with one call of igraph's diameter for each measurement."""
    graph = igraph.Graph(edges_of(network))
    diameter = graph.diameter()
    graph.add_vertex()
    for step in result.steps:
        if step.picked:
            graph.add_edges([(network.node_count, node) for node in step.picked])
            diameter = graph.diameter()
            assert diameter == step.diameter
    return diameter


def shrinking(name, network, key):
    ours, result = best_time(lambda: netbuild.solve(fresh(network), key, delta=network.diameter - 4))
    theirs, _ = best_time(lambda: same_loop_on_igraph(network, result), 0)
    compare(f"{result.algorithm.title}, {name}, Δ = diam−4 ({result.size} ties)", ours, "igraph", theirs, 100)


def main():
    print(hardware())
    compilation()
    compile_kernels()
    networks = snap_networks()
    heading("Against peers", "Work", "netbuild", "Peer", "Ratio", "Target")
    sage_times = {name: distances(name, network) for name, network in networks.items()}
    for name, network in long_and_thin().items():
        distances(name, network, times_sage=10)
    for name in ("Facebook", "Col2"):
        betweenness(name, networks[name])
    ours, _ = best_time(lambda: solve_all(networks["Enron"], QUICK))
    compare("Six heuristics with verdicts, Enron", ours, "Sage's eccentricities", sage_times["Enron"], 1)
    for key in ("btw", "s-btw"):
        ours, (fields,) = best_time(lambda key=key: solve_all(networks["Enron"], [key]), 0)
        row(f"{netbuild.ALGORITHMS[key].title}, Enron ({len(fields['ties'])} ties)", seconds(ours), "", "", "finishes")
    for name in ("Col1", "Col2"):
        for key in ("periphery", "cp"):
            shrinking(name, networks[name], key)


if __name__ == "__main__":
    main()
