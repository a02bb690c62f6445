"""Two greedy searches for noises with both a low H(Z) and a low H(Y|Z). Neither proves anything.

Both choose a cell, give it all the mass that its pairs (x, y) have left, and repeat.

- `by_score` looks at every possible cell, and takes the one of greatest log(mass) − w h(cell).
  It is randomised greedy: it runs for many weights w, and repeats with noise added to the scores.
- `by_cover` never lists the cells. It sets a least mass, and among the pairs that have so much
  left it finds a cell of low h by greedy set cover. A smaller least mass trades H(Z) for H(Y|Z).

All runs of a search advance together, as one array. Their number is set by counted work and the
random numbers have a fixed seed, so the result is the same on every run.
"""

from collections.abc import Callable

import numpy as np

from ...core.arrays import Floats, Ints
from ...core.scale import TOLERANCE, common_scale
from .channel import Channel, Noise

WEIGHTS = 2.0 ** np.arange(-3, 9)  # of H(Y|Z) against H(Z); beyond these the choices hardly change
_MOST_REPEATS = 24  # for each weight; after these, pivots gain more than further repeats
_SCORE_WORK = 20_000_000  # scores in all: about a third of a second
_LOUDEST = 1.5  # bits of noise in a score, in the last repeat; the first has none

_LEAST_SHARES = (1, 0.02, 0.5, 0.2, 0.75, 0.1, 0.35, 0.9, 0.6, 0.05, 0.005, 1e-9)
"""Least masses, as shares of the largest possible cell. A large table gets only the first few."""

_COVER_WORK = 150_000_000  # cells times entries of the table, over all runs: a few seconds
_STEP_WORK = 5_000  # what numpy's overhead in one step is worth, in entries

Choice = Callable[[Floats], Ints]
"""A function from each run's remaining masses, shape (runs, inputs, outputs), to its cell."""


def by_score(channel: Channel) -> list[Noise]:
    """A noise from each run. A table with too many possible cells gets none."""
    work = len(WEIGHTS) * channel.most_cells * channel.cell_count
    repeats = min(_MOST_REPEATS, _SCORE_WORK // work)
    if repeats == 0:
        return []
    penalties = np.repeat(WEIGHTS, repeats)[:, None] * channel.all_entropies
    loudness = np.tile(np.linspace(0, _LOUDEST, repeats), len(WEIGHTS))[:, None]
    penalties += loudness * np.random.default_rng(0).random(penalties.shape)

    def choose(left: Floats) -> Ints:
        with np.errstate(divide="ignore"):
            log_masses = channel.over_all_cells(np.minimum, np.log2(left))
        return channel.cells(np.argmax(log_masses - penalties, axis=1))

    return _greedy(channel, len(penalties), choose)


def by_cover(channel: Channel) -> list[Noise]:
    """A noise from each run. A table beyond about 100×100 gets none."""
    runs = _COVER_WORK // (channel.most_cells * (channel.rows.size + _STEP_WORK))
    if runs == 0:
        return []
    shares = np.array(_LEAST_SHARES[:runs])

    def choose(left: Floats) -> Ints:
        least = shares * left.max(axis=2).min(axis=1)
        allowed = (left >= least[:, None, None]).astype(float)
        cells = np.zeros(left.shape[:2], np.intp)
        waiting = np.tile(channel.inputs, (len(shares), 1))  # 0 once an input has its output
        while waiting.any():
            outputs = np.argmax(waiting[:, None, :] @ allowed, axis=2)
            served = (allowed[np.arange(len(shares)), :, outputs[:, 0]] > 0) & (waiting > 0)
            cells = np.where(served, outputs, cells)
            waiting[served] = 0
        return cells

    return _greedy(channel, len(shares), choose)


def _greedy(channel: Channel, runs: int, choose: Choice) -> list[Noise]:
    """The noise of each greedy run.

    A run ends when one input has nothing left. The others may then lack a rounding error.
    """
    rows, total = common_scale(list(channel.rows))
    left, negligible = np.tile(rows, (runs, 1, 1)), TOLERANCE * np.array(rows)
    each_run, each_input = np.arange(runs)[:, None], np.arange(len(rows))
    all_masses, all_cells = [], []
    while True:
        cells = choose(left)
        before = left[each_run, each_input, cells]
        masses = before.min(axis=1)
        if not masses.any():
            break
        after = before - masses[:, None]
        left[each_run, each_input, cells] = np.where(
            after > negligible[each_input, cells], after, 0
        )
        all_masses.append(masses / total)
        all_cells.append(cells)
    by_run = zip(np.stack(all_masses, axis=1), np.stack(all_cells, axis=1), strict=True)
    return [Noise(masses[masses > 0], cells[masses > 0]) for masses, cells in by_run]
