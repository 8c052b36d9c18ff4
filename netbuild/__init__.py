"""Whom should a newcomer befriend to reach the center of a network with the fewest ties?"""

from importlib import import_module
from typing import TYPE_CHECKING

from netbuild import display

__version__ = "0.1.0"

display.register(lambda value: import_module("netbuild.views.picture.notebooks").html_of(value))

# Each public name is imported when first used, so that `netbuild --help` waits for no library.
_HOMES = {
    "ALGORITHMS": "algorithms.catalog",
    "Advice": "advice.answer",
    "InputError": "errors",
    "Merger": "merging.merger",
    "Network": "graph.network",
    "Pick": "algorithms.own.rule",
    "Result": "algorithms.result",
    "Step": "algorithms.steps",
    "Verdict": "algorithms.verdict",
    "advise": "api",
    "algorithm": "algorithms.own.entries",
    "as_network": "api",
    "counterexample": "experiments.counterexamples",
    "generate": "api",
    "judge": "api",
    "merge": "api",
    "read": "api",
    "solve": "api",
    "split": "api",
}

if TYPE_CHECKING:
    from netbuild.advice.answer import Advice as Advice
    from netbuild.algorithms.catalog import ALGORITHMS as ALGORITHMS
    from netbuild.algorithms.own.entries import algorithm as algorithm
    from netbuild.algorithms.own.rule import Pick as Pick
    from netbuild.algorithms.result import Result as Result
    from netbuild.algorithms.steps import Step as Step
    from netbuild.algorithms.verdict import Verdict as Verdict
    from netbuild.api import advise as advise
    from netbuild.api import as_network as as_network
    from netbuild.api import generate as generate
    from netbuild.api import judge as judge
    from netbuild.api import merge as merge
    from netbuild.api import read as read
    from netbuild.api import solve as solve
    from netbuild.api import split as split
    from netbuild.errors import InputError as InputError
    from netbuild.experiments.counterexamples import counterexample as counterexample
    from netbuild.graph.network import Network as Network
    from netbuild.merging.merger import Merger as Merger
else:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            return getattr(import_module(f"netbuild.{_HOMES[name]}"), name)
        raise AttributeError(f"module 'netbuild' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES})
