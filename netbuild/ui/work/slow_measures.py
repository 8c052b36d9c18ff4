"""Measures that are slow to find: a page shows their bounds at once, and their values when ready."""

from collections.abc import Callable, Hashable, Sequence

from streamlit.delta_generator import DeltaGenerator

from netbuild.algorithms.verdict import Verdict
from netbuild.graph.network import Network
from netbuild.ui.work import waiting
from netbuild.ui.work.job_board import Value

DIAMETER_SLOT = "diameter"
PATIENCE = 0.1  # seconds; the work is known to be slow


def has_diameter(network: Network) -> bool:
    """Whether `network.diameter` is known. If not, it is measured, with progress shown here."""
    if network.eccentricities.diameter_span().exact:
        return True
    # The network itself is the key, since an equal one would keep its own measures; and the value, to be weighed.
    key, doing = ("diameter", network), "Measuring the diameter"
    return (
        waiting.wait_for(DIAMETER_SLOT, key, lambda: (network, network.diameter), doing, patience=PATIENCE) is not None
    )


def finish(slot: str, key: Hashable, verdicts: Sequence[Verdict], then: Callable[[], Value]) -> Value | None:
    """Measure every field of the verdicts, with progress shown here. Returns what `then` makes of that, or None."""

    def work() -> tuple[Sequence[Verdict], Value]:
        for verdict in verdicts:
            verdict.as_dict()
        return verdicts, then()

    doing = "Finding exact values for the measures given by bounds"
    done = waiting.wait_for(f"{slot}/exact", ("exact", key, *verdicts), work, doing, patience=PATIENCE)
    return done[1] if done else None


def wait_for_answer(
    slot: str,
    key: Hashable,
    judge: Callable[[], Sequence[Verdict]],
    draw: Callable[[], Value],
    doing: str,
    below: DeltaGenerator,
    expected_seconds: float = 0,
) -> Value | None:
    """As `waiting.wait_for` with `draw`, which runs again once the slow measures of `judge`'s verdicts are known."""

    def first() -> tuple[list[Verdict], Value]:
        return [verdict for verdict in judge() if verdict.unsettled()], draw()

    ready = waiting.wait_for(slot, key, first, doing, expected_seconds)
    if ready is None:
        return None
    unsettled, drawn = ready
    if unsettled:
        with below:
            return finish(slot, key, unsettled, draw) or drawn
    return drawn
