"""Reading edge lists, beside NetworkX's reader."""

import tempfile
from pathlib import Path

import networkx as nx
import numpy as np

import netbuild
from benchmarks.scale import in_new_process, peak_megabytes
from benchmarks.timing import best_time, heading, row, seconds
from netbuild.sources import snap


def measure(reader, path):
    netbuild.generate("er")  # loads the kernels
    return best_time(lambda: reader(path))[0], peak_megabytes()


def main():
    heading("Reading a file", "File", "netbuild", "NetworkX", "Ratio")
    snap.load("enron")
    with tempfile.TemporaryDirectory() as folder:
        large = Path(folder) / "large.txt"
        np.savetxt(large, np.random.default_rng(0).integers(0, 500_000, (5_000_000, 2)), fmt="%d")
        files = {
            "Enron, gzip": snap.data_folder() / snap.SNAP_NETWORKS["enron"].file_name,
            "5 million edges on 500,000 nodes": large,
        }
        for name, path in files.items():
            ours, theirs = (in_new_process(measure, reader, path) for reader in (netbuild.read, read_in_networkx))
            row(
                name,
                *(f"{seconds(time)}, peak {peak:,.0f} MB" for time, peak in (ours, theirs)),
                f"{theirs[0] / ours[0]:.1f}x",
            )


def read_in_networkx(path):
    return nx.read_edgelist(path, nodetype=int)


if __name__ == "__main__":
    main()
