"""Merging: how soon the samples are proven, what the rules need, and how the SNAP networks fare within the limit."""

import itertools
import resource
import statistics
import sys

import netbuild
from benchmarks.timing import best_time, fresh, heading, row, seconds, snap_networks
from netbuild.merging.merger import METHODS
from netbuild.sources.samples import SAMPLES
from netbuild.warmup import compile_kernels


def timed(a, b, **terms):
    return best_time(lambda: netbuild.merge(fresh(a), fresh(b), **terms), 0)


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def samples():
    pairs = list(itertools.combinations_with_replacement(map(netbuild.read, SAMPLES), 2))
    heading(f"All {len(pairs)} pairs of samples, at the default Δ", "Algorithm", "Ties", "Proven", "Median", "Slowest")
    for key, method in METHODS.items():
        times, mergers = zip(*(timed(a, b, algorithm=key) for a, b in pairs), strict=True)
        ties, proven = sum(merger.size for merger in mergers), sum(merger.optimal for merger in mergers)
        row(method.title, ties, proven if method.exact else "", seconds(statistics.median(times)), seconds(max(times)))


def large():
    networks = snap_networks()
    heading("The SNAP networks, with a limit of 10 s", "Sides", "Δ", "Exact", "Time", "Greedy", "Peak memory so far")
    for names in (("Col1", "Col2"), ("Facebook", "Enron")):
        a, b = (networks[name] for name in names)
        for cut in range(3):
            delta = max(a.diameter, b.diameter) - cut
            time, merger = timed(a, b, delta=delta)
            greedy_time, greedy = timed(a, b, delta=delta, algorithm="greedy")
            cells = merger.summary, seconds(time), f"{greedy.size} in {seconds(greedy_time)}"
            row(" and ".join(names), delta, *cells, f"{peak_megabytes():.0f} MB")


def main():
    compile_kernels()
    samples()
    large()


if __name__ == "__main__":
    main()
