"""Prove: `certify` on a thread of its own, so that the kernel goes on answering edits."""

import threading
from collections.abc import Iterator

from ..core.coupling import Coupling
from ..proofs.certifying import improving
from ..proofs.programme import load_highs
from ..teaching.comparison import Comparison

SECONDS = 20.0


class Proof:
    """The thread only ever writes its own newest result. `collect` hands that to the screen."""

    def __init__(self, comparison: Comparison) -> None:
        load_highs()
        self.comparison = comparison
        self._stop = threading.Event()
        self._newest: Coupling | None = None
        self._failure: Exception | None = None
        finds = improving(comparison.marginals, comparison.alpha, SECONDS, self._stop)
        self._thread = threading.Thread(target=self._work, args=(finds,), daemon=True)
        try:
            self._thread.start()
        except RuntimeError:
            raise ValueError("This kernel has no threads. Call certify in a cell.") from None

    def _work(self, finds: Iterator[Coupling]) -> None:
        try:
            for found in finds:
                self._newest = found
        except Exception as error:
            self._failure = error

    def collect(self) -> bool:
        """Give the comparison what has been found so far, and say whether more may come."""
        working = self._thread.is_alive()
        if self._newest:
            self.comparison.learn(self._newest)
        if failure := self._failure:
            self._failure = None
            raise failure
        return working

    def stop(self) -> None:
        """Keep what has been found. It does not wait for the thread, which soon ends."""
        self._stop.set()
        self._failure = None
        self.collect()
