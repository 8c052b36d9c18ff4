"""Does the advice work? Advise on the start of a log of face-to-face contacts, and spread word through the rest.

A case is a log, the share of its contacts that the advice may see, and a budget. Each way of choosing names that
many people among those seen so far. They know something, and each later contact passes it on with one chance, in
time order. The chance is set so that an average person who knew all along would pass it on twice, which keeps logs
of any length from ending with nobody or everybody informed. All ways meet the same seeded runs.

A way's score in a case is how many others hear, over how many hear from random people. A log's score is the plain
mean of its cases, since a case scores 0 when those chosen have no later contact. Over the logs the mean is geometric,
with Student's 95% interval: the cases of one log overlap, and are no independent trials.
"""

from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
from scipy import stats

import netbuild
from benchmarks.timing import heading, row
from tests.shared_data import DATA

LOGS = {
    "Hospital": "hospital_lyon_contacts.dat.gz",
    "Office": "office_InVS_tij.dat.zip",
    "High school": "highschool_2011.csv.gz",
    "Conference": "SFHH_tij.dat.gz",
}
SHARES = (0.4, 0.5, 0.6)
BUDGETS = (2, 3, 5)
PASSES = 2
RUNS = 1000
RANDOM_SETS = 10  # in each run
WAYS = ("Best connected", "Closeness by hops", "Closeness by strength")


def read_log(path):
    """Rows of time, person and person, in time order, with the people numbered from 0."""
    log = pd.read_csv(path, sep=r"\s+", header=None, usecols=[0, 1, 2]).sort_values(0, kind="stable").to_numpy().copy()
    log[:, 1:] = np.unique(log[:, 1:], return_inverse=True)[1].reshape(-1, 2)
    return log


def chosen_sets(graph, budget):
    """One set for each of WAYS."""
    best_connected = sorted(graph, key=lambda person: (-graph.degree(person), person))[:budget]
    advised = (netbuild.advise(graph, "closeness", budget=budget, lengths=lengths) for lengths in (None, "strength"))
    return [best_connected, *(advice.ties for advice in advised)]


def spread(passing, size):
    """heard[a, b]: whether word from b reaches a through these contacts, in their order."""
    heard = np.eye(size, dtype=bool)
    for a, b in passing:
        heard[a] = heard[b] = heard[a] | heard[b]
    return heard


def scores(log, share, chance):
    """For each budget, the score of each way."""
    is_early = log[:, 0] < log[int(share * len(log)), 0]
    early, later = log[is_early, 1:], log[~is_early, 1:]
    graph = nx.Graph((*pair, {"weight": times}) for pair, times in Counter(map(tuple, np.sort(early).tolist())).items())
    seen, size = sorted(graph), log[:, 1:].max() + 1
    chosen = [chosen_sets(graph, budget) for budget in BUDGETS]
    passes = PASSES * len(np.unique(later)) / (2 * len(later))
    by_way, by_chance = np.zeros((len(BUDGETS), len(WAYS))), np.zeros((len(BUDGETS), 1))
    for _ in range(RUNS):
        heard = spread(later[chance.random(len(later)) < passes], size)
        for place, budget in enumerate(BUDGETS):
            drawn = [chance.choice(seen, budget, replace=False) for _ in range(RANDOM_SETS)]
            others = [heard[:, people].any(axis=1).sum() - len(people) for people in (*chosen[place], *drawn)]
            by_way[place] += others[: len(WAYS)]
            by_chance[place] += np.mean(others[len(WAYS) :])
    return by_way / by_chance


def with_interval(logarithms):
    low, high = np.exp(stats.t.interval(0.95, len(logarithms) - 1, logarithms.mean(), stats.sem(logarithms)))
    return f"{np.exp(logarithms.mean()):.2f} ({low:.2f} to {high:.2f})"


def main():
    folder = DATA / "contacts"
    if not folder.is_dir():
        print(f"The contact logs are left out: there is no {folder}.")
        return
    heading("People who hear, as a multiple of those who hear from random people", "Log", "People", *WAYS)
    by_log = []
    for seed, (title, name) in enumerate(LOGS.items()):
        log, chance = read_log(folder / name), np.random.default_rng(seed)
        by_log.append(np.log(np.mean([scores(log, share, chance) for share in SHARES], axis=(0, 1))))
        row(title, log[:, 1:].max() + 1, *(f"{score:.2f}" for score in np.exp(by_log[-1])))
    by_way = np.transpose(by_log)
    row("All", "", *map(with_interval, by_way))
    heading("One way over another", "Ways", "Ratio")
    for one, other in ((1, 0), (2, 0), (2, 1)):
        row(f"{WAYS[one]} / {WAYS[other].lower()}", with_interval(by_way[one] - by_way[other]))


if __name__ == "__main__":
    main()
