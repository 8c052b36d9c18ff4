"""The relaxation's bound, worked on between the rounds of a search or in a thread beside them."""

import math
import threading
from collections.abc import Callable

from netbuild.kernels.threads import thread_count
from netbuild.solver.conditions import Conditions
from netbuild.solver.reductions import Core
from netbuild.solver.relaxation import Relaxation


class Bounding:
    """`is_wanted` says whether work on a core, which has come to a bound, should go on."""

    def __init__(self, conditions: Conditions, is_wanted: Callable[[Core, float], bool]) -> None:
        self.bound = 0.0
        self._relaxation, self._is_wanted = Relaxation(conditions), is_wanted
        self._settled: Core | None = None  # its bound rises no more
        self._thread: threading.Thread | None = None

    def work(self, core: Core, effort: float) -> None:
        if self._is_free_for(core):
            self._tighten(core, effort)

    def work_aside(self, core: Core, effort: float) -> None:
        """For as long as it is wanted. With no processor to spare, for this effort."""
        if thread_count() == 1:
            self.work(core, effort)
        elif self._is_free_for(core):
            self._thread = threading.Thread(target=self._tighten, args=(core, math.inf), name="netbuild-bound")
            self._thread.start()

    def _is_free_for(self, core: Core) -> bool:
        """The relaxation serves one thread at a time."""
        return core is not self._settled and core.sets.size > 0 and not (self._thread and self._thread.is_alive())

    def _tighten(self, core: Core, effort: float) -> None:
        def go_on(bound: float, spent: int) -> bool:
            self.bound = max(self.bound, bound)
            return spent < effort and self._is_wanted(core, bound)

        if self._relaxation.tighten(core, go_on):
            self._settled = core
