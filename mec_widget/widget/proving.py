"""Prove: `certify` on a thread of its own, so that the kernel goes on answering edits."""

import threading

from ..core.coupling import Coupling
from ..core.marginal import Marginal
from ..errors import log_fault
from ..solvers.highs import load_highs

SECONDS = 20.0


class ProofError(Exception):
    """A proof ended early. Its cause, if that is a fault, is in the log already."""


class Proof:
    """One run of `certify`. Making it starts nothing, so an edit that fails leaves no thread.

    Attributes:
        newest: The best coupling and prices so far. Only the thread writes it.
        failure: Why the run ended early, if it did.
    """

    def __init__(self, marginals: tuple[Marginal, ...], alpha: float) -> None:
        load_highs()
        self.newest: Coupling | None = None
        self.failure: ProofError | None = None
        self._marginals, self._alpha = marginals, alpha
        self._stop = threading.Event()
        self._claimed = threading.Lock()  # held for ever by the one thread that does the work
        self._ended = False

    @property
    def has_ended(self) -> bool:
        """Whether the run has ended. After that, `newest` and `failure` no longer change."""
        return self._ended

    def start(self) -> None:
        """Begin the work. Calling it again does no harm."""
        if self._claimed.locked() or self._ended:
            return
        try:
            threading.Thread(target=self._work, daemon=True).start()
        except RuntimeError:
            self.failure = ProofError("This kernel has no threads. Call certify in a cell.")
            self._ended = True

    def stop(self) -> None:
        """Ask the thread to stop. This does not wait for the thread, which soon ends."""
        self._stop.set()

    def _work(self) -> None:
        if not self._claimed.acquire(blocking=False):
            return
        try:
            from ..proofs.certifying import improving  # here, so that a live page starts sooner

            for found in improving(self._marginals, self._alpha, SECONDS, self._stop):
                self.newest = found
        except Exception as error:
            log_fault("A proof failed", error)
            self.failure = ProofError(
                f"The proof failed, and the log has the details. {type(error).__name__}: {error}"
            )
        finally:
            self._ended = True
