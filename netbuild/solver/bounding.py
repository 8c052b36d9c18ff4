"""The relaxation's bound, worked on between the rounds of a search or in a thread beside them."""

import math
import threading
from collections.abc import Callable

from netbuild.kernels.threads import thread_count
from netbuild.solver.conditions import Conditions
from netbuild.solver.reductions import Core
from netbuild.solver.relaxation import Relaxation

IsWanted = Callable[[Core, float], bool]  # whether work on a core, which has come to a bound, should go on


class Bounding:
    """It keeps no `is_wanted`: that would tie it to its search in a cycle, and delay freeing both."""

    def __init__(self, conditions: Conditions) -> None:
        self.bound = 0.0
        self._relaxation = Relaxation(conditions)
        self._settled: Core | None = None  # its bound rises no more
        self._thread: threading.Thread | None = None

    def work(self, core: Core, effort: float, is_wanted: IsWanted) -> None:
        if self._is_free_for(core):
            self._tighten(core, effort, is_wanted)

    def work_aside(self, core: Core, effort: float, is_wanted: IsWanted) -> None:
        """For as long as it is wanted. With no processor to spare, for this effort."""
        if thread_count() == 1:
            self.work(core, effort, is_wanted)
        elif self._is_free_for(core):
            self._thread = threading.Thread(
                target=self._tighten, args=(core, math.inf, is_wanted), name="netbuild-bound"
            )
            self._thread.start()

    def _is_free_for(self, core: Core) -> bool:
        """The relaxation serves one thread at a time."""
        return core is not self._settled and core.sets.size > 0 and not (self._thread and self._thread.is_alive())

    def _tighten(self, core: Core, effort: float, is_wanted: IsWanted) -> None:
        def go_on(bound: float, spent: int) -> bool:
            self.bound = max(self.bound, bound)
            return spent < effort and is_wanted(core, bound)

        if self._relaxation.tighten(core, go_on):
            self._settled = core
