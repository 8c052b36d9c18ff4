"""A counterexample's link holds the question. The search is seeded, so it finds the same network again."""

from collections.abc import Mapping

from netbuild.experiments.counterexamples import Hunt


def query_of(hunt: Hunt) -> dict[str, str]:
    query = {"find": hunt.kind, "of": hunt.algorithm, "other": hunt.other, "seed": hunt.seed}
    return {name: str(value) for name, value in query.items() if value}


def hunt_of(query: Mapping[str, str], seed: int) -> Hunt:
    return Hunt(query.get("of", ""), query["find"], query.get("other"), seed)
