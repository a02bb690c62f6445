"""The example of lesson 8, and the sliders on which its reader sets prices."""

import math
import warnings
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from ...solvers.couple import couple
from ...widget import statefile
from ...widget.runtime import static
from ..boards import HOW_TO_SAVE, ForAnExercise, work_file
from ..exercises.run import Run
from ..exercises.verdicts import Grade, Verdict
from ..lessons.proofs import BEN, COSTS, DORA, GOAL, START, read_prices, two_lists

_EXERCISE = "proofs.two_lists"
# The sliders move without waiting for Python, so js/course/prices.ts chooses among these itself.
_VERDICTS = {
    "untouched": Verdict(Grade.NO_ANSWER, ""),
    "broken": Verdict(Grade.NOT_YET, "The prices must keep both rules."),
    "low": Verdict(Grade.NOT_YET, f"The floor must be {GOAL:.2f} bits or more."),
    "right": Verdict(Grade.RIGHT, two_lists.why),
}


class PriceBoard(ForAnExercise, anywidget.AnyWidget):
    """Sliders for `prices`: the row and the column prices of the masses 0.1, 0.2, 0.3 and 0.4."""

    exercise = _EXERCISE
    _esm = static("prices.js")
    _css = static("prices.css")
    _example = traitlets.Dict().tag(sync=True)
    prices = traitlets.Any(START).tag(sync=True)

    def __init__(self, run: Run) -> None:
        self._run, path = run, work_file(run, _EXERCISE)
        bounds = couple(BEN, DORA, method="exact").bounds()
        marks = {"major profile": bounds.profile, "our table": bounds.value}
        example = {
            "marginals": [BEN, DORA],
            "costs": [round(100 * cost) for cost in COSTS],
            "marks": {name: math.floor(100 * bits) for name, bits in marks.items()},
            "goal": 100 * GOAL,
            "start": START,
            "verdicts": {case: each.on_a_board(HOW_TO_SAVE) for case, each in _VERDICTS.items()},
        }
        super().__init__(_example=example)
        self._path: Path | None = path.absolute()
        try:
            if kept := statefile.read(path):
                self.prices = kept[0]["state"]["prices"]
        except (statefile.UnreadableError, OSError, KeyError, traitlets.TraitError) as error:
            self._stop_keeping(error)
        self.observe(self._keep, "prices")

    @traitlets.validate("prices")
    def _checked(self, proposal: Any) -> list[list[float]]:
        prices = read_prices(proposal["value"])
        if prices is None or not all(0 <= price <= 0.6 for price in prices.flat):
            raise traitlets.TraitError("Give two lists of four prices, each from 0 to 0.6.")
        rounded: list[list[float]] = prices.round(2).tolist()
        return rounded

    def _keep(self, change: object) -> None:
        try:
            if self._path:
                entry = {"arguments": _EXERCISE, "state": {"prices": self.prices}}
                with statefile.locked(self._path):
                    statefile.read(self._path)  # raises if another kind of file has come there
                    statefile.write(self._path, entry, [])
        except (statefile.UnreadableError, OSError) as error:
            self._stop_keeping(error)

    def _stop_keeping(self, error: Exception) -> None:
        warnings.warn(f"The prices are not kept in {self._path}: {error}", stacklevel=2)
        self._path = None

    def for_a_page(self) -> dict[str, Any]:
        """The traits with which the same sliders start on a page, where no cell saves them."""
        verdicts = {case: each.on_a_board() for case, each in _VERDICTS.items()}
        return {"_example": {**self._example, "verdicts": verdicts}, "prices": self.prices}

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """The widget, with a sentence for viewers that cannot show widgets."""
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        text = "Sliders for the prices appear here when the notebook runs: Run → Run All Cells."
        return {**data, "text/plain": text, "text/html": text}, metadata

    _ipython_display_ = None  # ipywidgets 7 has such a method, which would send no sentence
