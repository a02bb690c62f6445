"""`couple_sequences`: a coupling of the sequences X and Y of two models.

The joint table is too large to write down, so the coupling is a procedure that makes Y from X.
It keeps the posterior of X given the tokens of Y so far (`tree.py`). For each token of Y, it
couples that posterior with the model's next token, draws from the row of the true X, and updates
the posterior. Y then has its model's distribution, and tells much about X.

One such coupling is a *round* (`rounds.py`). Its rows are *blocks*, which are sets of values of X,
and its columns are *groups* of tokens. If a group has several, another round chooses among them.

Running the same steps along a given Y gives the probability of a pair, or an estimate of X.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..core.arrays import Floats
from ..core.checks import check_count, refuse_keywords
from ..display.progress import progress_bar
from ..display.sheet import Displayed, Sheet
from .model import Indices, Model, Seed, Tokens, Weights, ask, check_model, check_tokens
from .rounds import DRAW_BITS, Round, next_token
from .tree import TreePosterior, as_weights

MAX_LENGTH = 1_000
"""The most tokens in a sequence."""

# A model's cached answers are dropped when they hold this many numbers, which is about 16 MB.
_CACHE_LIMIT = 2_000_000
_CACHE_ENTRY_OVERHEAD = 50  # an answer's tuples and arrays take the memory of about 50 numbers


@dataclass(frozen=True)
class Estimate:
    """A mean over random pairs, in bits, and its standard error."""

    value: float
    error: float

    def __repr__(self) -> str:
        return f"{self.value:.3f} ± {self.error:.3f}"


@dataclass(frozen=True, repr=False)
class Entropies(Displayed):
    """The Shannon entropies of a `SequenceCoupling`, all estimated from the same pairs."""

    joint: Estimate
    x: Estimate
    y: Estimate
    mutual_information: Estimate
    samples: int

    def _sheet(self) -> Sheet:
        names = ("H(X,Y)", "H(X)", "H(Y)", "I(X;Y)")
        estimates = (self.joint, self.x, self.y, self.mutual_information)
        rows = [
            [name, f"{each.value:.3f}", f"{each.error:.3f}"]
            for name, each in zip(names, estimates, strict=True)
        ]
        title = f"Entropies estimated from {self.samples:,} pairs"
        return Sheet(title, [["", "bits", "standard error"], *rows])


class _Sequences:
    """A model's distribution over the sequences of one length, with a cache of its answers.

    Stored pickles name this class and its attributes, so they must keep their names.
    """

    def __init__(self, name: str, model: object, length: object) -> None:
        self._name = name  # "x" or "y", for error messages
        self._model = check_model(f"{name}_model", model)
        self.length = check_count(f"{name}_length", length, least=1)
        if self.length > MAX_LENGTH:
            raise ValueError(f"{name}_length must be from 1 to {MAX_LENGTH:,}, not {length:,}.")
        self._answers: dict[Tokens, tuple[Indices, Floats]] = {}
        self._remembered = 0  # how many numbers `_answers` holds

    def after(self, prefix: Tokens) -> tuple[Indices, Floats]:
        """The tokens that can follow a prefix, in increasing order, and their probabilities."""
        answer = self._answers.get(prefix)
        if answer is None:
            if self._remembered > _CACHE_LIMIT:
                self._answers, self._remembered = {}, 0
            p = ask(self._model, prefix)
            tokens = np.flatnonzero(p)
            answer = (tokens, p[tokens] / p.sum())
            self._answers[prefix] = answer
            self._remembered += len(prefix) + 2 * len(tokens) + _CACHE_ENTRY_OVERHEAD
        return answer

    def weights(self, prefix: Tokens) -> Weights:
        """The next token's probabilities as whole numbers, indexed by token."""
        tokens, p = self.after(prefix)
        weights = np.zeros(tokens[-1] + 1, np.int64)
        weights[tokens] = as_weights(p)
        return weights

    def draw(self, rng: np.random.Generator) -> Tokens:
        sequence: Tokens = ()
        for _ in range(self.length):
            tokens, p = self.after(sequence)
            sequence += (int(rng.choice(tokens, p=p)),)
        return sequence

    def log2_probability(self, sequence: Tokens) -> float:
        total = 0.0
        for i, token in enumerate(sequence):
            tokens, p = self.after(sequence[:i])
            if token > int(tokens[-1]):
                return -math.inf
            position = np.searchsorted(tokens, token)
            if tokens[position] != token:
                return -math.inf
            total += math.log2(p[position])
        return total

    def check(self, given: object) -> Tokens:
        if isinstance(given, str):
            raise TypeError(f"{self._name} must be tokens, not text. Use the model's encode().")
        sequence = check_tokens(self._name, given)
        if len(sequence) != self.length:
            raise ValueError(
                f"{self._name} has {len(sequence):,} tokens, but this coupling was made with "
                f"{self._name}_length={self.length}."
            )
        return sequence

    def check_possible(self, given: object) -> Tokens:
        sequence = self.check(given)
        if self.log2_probability(sequence) == -math.inf:
            raise ValueError(
                f"This {self._name} has probability 0 under its model, so nothing is conditional "
                "on it."
            )
        return sequence


class SequenceCoupling:
    """A joint distribution of sequences X and Y, as returned by `couple_sequences`.

    Sequences are tuples of tokens, and each `rng` is a generator or a seed.
    """

    def __init__(self, x_model: Model, y_model: Model, x_length: int, y_length: int) -> None:
        self._x = _Sequences("x", x_model, x_length)
        self._y = _Sequences("y", y_model, y_length)

    def sample(self, rng: Seed = None) -> tuple[Tokens, Tokens]:
        """Draw a pair (x, y)."""
        rng = np.random.default_rng(rng)
        x = self._x.draw(rng)
        y, _ = self._run_given_x(x, rng)
        return x, y

    def sample_y(self, x: Iterable[int], rng: Seed = None) -> Tokens:
        """Draw Y given X = x."""
        y, _ = self._run_given_x(self._x.check_possible(x), np.random.default_rng(rng))
        return y

    def estimate_x(self, y: Iterable[int], beam: int = 16) -> Tokens:
        """The likeliest x given Y = y that a search finds, keeping `beam` prefixes at a time."""
        y = self._y.check_possible(y)
        beam = check_count("beam", beam, least=1)
        posterior = TreePosterior(self._x.after, self._x.length)
        for i, token in enumerate(y):
            next_token(posterior, self._y.weights(y[:i]), partial(Round.group_of, token=token))
        return posterior.likeliest(beam)

    def probability(self, x: Iterable[int], y: Iterable[int]) -> float:
        """P(X = x, Y = y). For long sequences it underflows: use `log2_probability`."""
        return math.exp2(self.log2_probability(x, y))

    def log2_probability(self, x: Iterable[int], y: Iterable[int]) -> float:
        """log2 P(X = x, Y = y), which is −inf for a pair that cannot occur."""
        x, y = self._x.check(x), self._y.check(y)
        log_x = self._x.log2_probability(x)
        if log_x == -math.inf or self._y.log2_probability(y) == -math.inf:
            return -math.inf
        _, log_y_given_x = self._run_given_x(x, y)
        return log_x + log_y_given_x

    def entropy(self, samples: int = 200, rng: Seed = None) -> Entropies:
        """Estimate the joint entropy, the marginals' and the mutual information, by sampling.

        The result has `joint`, `x`, `y` and `mutual_information`. Each has a `value` in bits and a
        standard `error`.
        """
        samples = check_count("samples", samples, least=2)
        rng = np.random.default_rng(rng)
        rows = []  # for each pair, the four numbers whose means are the four estimates
        with progress_bar("Sampling pairs", samples) as report:
            for done in range(samples):
                x = self._x.draw(rng)
                y, log_y_given_x = self._run_given_x(x, rng)
                log_x = self._x.log2_probability(x)
                log_y = self._y.log2_probability(y)
                rows.append((-log_x - log_y_given_x, -log_x, -log_y, log_y_given_x - log_y))
                report(done + 1)
        joint, x_entropy, y_entropy, mutual_information = map(_estimate_mean, np.array(rows).T)
        return Entropies(joint, x_entropy, y_entropy, mutual_information, samples)

    def _run_given_x(
        self, x: Tokens, y_or_rng: Tokens | np.random.Generator
    ) -> tuple[Tokens, float]:
        """Go through the tokens of Y, which are either given or drawn. Gives y and log2 P(y | x).

        That probability is the product, over all rounds, of the share of x's row that was picked.
        """
        posterior = TreePosterior(self._x.after, self._x.length)
        y: Tokens = ()
        log_y_given_x = 0.0

        def pick(round_: Round) -> int:
            nonlocal log_y_given_x
            block = posterior.block_of(x)
            if isinstance(y_or_rng, tuple):
                group = round_.group_of(y_or_rng[len(y)])
            else:
                group = round_.draw(block, int.from_bytes(y_or_rng.bytes(DRAW_BITS // 8)))
            mass = round_.masses(group).get(block, 0)
            if mass == 0:
                raise _ImpossiblePair
            log_y_given_x += math.log2(mass / round_.row_total(block))
            return group

        try:
            while len(y) < self._y.length:
                y += (next_token(posterior, self._y.weights(y), pick),)
        except _ImpossiblePair:
            return y, -math.inf
        return y, log_y_given_x

    def __repr__(self) -> str:
        return f"<SequenceCoupling of {self._x.length:,} tokens with {self._y.length:,}>"


class _ImpossiblePair(Exception):
    """The coupling never gives these tokens of y together with this x."""


def _estimate_mean(values: Floats) -> Estimate:
    mean = float(values.mean()) + 0.0  # adding zero turns -0.0 into 0.0
    return Estimate(mean, float(values.std(ddof=1)) / math.sqrt(len(values)))


def couple_sequences(
    x_model: Model, y_model: Model, x_length: int = 10, y_length: int = 10, **unknown: object
) -> SequenceCoupling:
    """Couple the first `x_length` tokens of one model with the first `y_length` of another.

    Y is made one token at a time, each by a greedy coupling with the part of X that is still
    most uncertain (ARIMEC, with merging). Both models keep their distributions. The joint entropy
    is low, but nothing is proven about how low.

    >>> coin, die = lambda tokens: [0.5] * 2, lambda tokens: [0.25] * 4
    >>> c = couple_sequences(coin, die, x_length=6, y_length=3)
    >>> x, y = c.sample(rng=0)
    >>> c.estimate_x(y) == x, c.probability(x, y) == 1 / 64
    (True, True)
    """
    refuse_keywords("couple_sequences", unknown, ("x_model", "y_model", "x_length", "y_length"))
    return SequenceCoupling(x_model, y_model, x_length, y_length)
