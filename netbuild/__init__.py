"""Whom should a newcomer befriend to reach the center of a network with the fewest ties?"""

from netbuild.algorithms.catalog import ALGORITHMS
from netbuild.algorithms.result import Result
from netbuild.algorithms.steps import Step
from netbuild.algorithms.verdict import Verdict
from netbuild.api import as_network, generate, judge, read, solve
from netbuild.errors import InputError
from netbuild.graph.network import Network

__version__ = "0.1.0"

__all__ = [
    "ALGORITHMS",
    "InputError",
    "Network",
    "Result",
    "Step",
    "Verdict",
    "as_network",
    "generate",
    "judge",
    "read",
    "solve",
]
