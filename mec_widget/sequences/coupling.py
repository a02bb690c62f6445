"""`couple_sequences`: a coupling of two sequence models that is never written out."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..core.arrays import Floats
from ..core.checks import check_count, refuse_keywords
from ..display.progress import Progress
from ..display.sheet import Displayed, Sheet
from .model import Indices, Model, Seed, Tokens, Weights, ask, check_model, check_tokens
from .rounds import DRAW_BITS, Round, next_token
from .tree import TreePosterior, whole

MAX_LENGTH = 1_000
"""Tokens in a sequence."""

_MOST_REMEMBERED = 2_000_000  # numbers, for each model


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
    """A model's distribution over the sequences of one length. It remembers its answers."""

    def __init__(self, name: str, model: object, length: object) -> None:
        self._name, self._model = name, check_model(f"{name}_model", model)
        self.length = check_count(f"{name}_length", length, least=1)
        if self.length > MAX_LENGTH:
            raise ValueError(f"{name}_length must be from 1 to {MAX_LENGTH:,}, not {length:,}.")
        self._answers: dict[Tokens, tuple[Indices, Floats]] = {}
        self._remembered = 0

    def after(self, prefix: Tokens) -> tuple[Indices, Floats]:
        if (answer := self._answers.get(prefix)) is None:
            if self._remembered > _MOST_REMEMBERED:
                self._answers, self._remembered = {}, 0
            p = ask(self._model, prefix)
            tokens = np.flatnonzero(p)
            answer = self._answers[prefix] = tokens, p[tokens] / p.sum()
            self._remembered += len(prefix) + 2 * len(tokens) + 50  # and the containers
        return answer

    def weights(self, prefix: Tokens) -> Weights:
        tokens, p = self.after(prefix)
        weights = np.zeros(tokens[-1] + 1, np.int64)
        weights[tokens] = whole(p)
        return weights

    def draw(self, rng: np.random.Generator) -> Tokens:
        sequence: Tokens = ()
        for _ in range(self.length):
            tokens, p = self.after(sequence)
            sequence += (int(rng.choice(tokens, p=p)),)
        return sequence

    def log2(self, sequence: Tokens) -> float:
        total = 0.0
        for i, token in enumerate(sequence):
            tokens, p = self.after(sequence[:i])
            if token > int(tokens[-1]) or tokens[at := np.searchsorted(tokens, token)] != token:
                return -math.inf
            total += math.log2(p[at])
        return total

    def check(self, given: object) -> Tokens:
        if isinstance(given, str):
            raise TypeError(f"{self._name} must be tokens, not text. Use the model's encode().")
        if len(sequence := check_tokens(self._name, given)) != self.length:
            raise ValueError(
                f"{self._name} has {len(sequence):,} tokens, but this coupling was made with "
                f"{self._name}_length={self.length}."
            )
        return sequence

    def check_possible(self, given: object) -> Tokens:
        if self.log2(sequence := self.check(given)) == -math.inf:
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
        self._x, self._y = _Sequences("x", x_model, x_length), _Sequences("y", y_model, y_length)

    def sample(self, rng: Seed = None) -> tuple[Tokens, Tokens]:
        """Draw a pair (x, y)."""
        rng = np.random.default_rng(rng)
        x = self._x.draw(rng)
        return x, self._follow(x, rng)[0]

    def sample_y(self, x: Iterable[int], rng: Seed = None) -> Tokens:
        """Draw Y given X = x."""
        return self._follow(self._x.check_possible(x), np.random.default_rng(rng))[0]

    def estimate_x(self, y: Iterable[int], beam: int = 16) -> Tokens:
        """The likeliest x given Y = y that a search finds, keeping `beam` prefixes at a time."""
        y, beam = self._y.check_possible(y), check_count("beam", beam, least=1)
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
        if -math.inf in (prior := self._x.log2(x), self._y.log2(y)):
            return -math.inf
        return prior + self._follow(x, y)[1]

    def entropy(self, samples: int = 200, rng: Seed = None) -> Entropies:
        """Estimate the joint entropy, the marginals' and the mutual information, by sampling."""
        samples, rng = check_count("samples", samples, least=2), np.random.default_rng(rng)
        rows = []
        with Progress("Sampling pairs", samples) as progress:
            for done in range(samples):
                x = self._x.draw(rng)
                y, given_x = self._follow(x, rng)
                of_x, of_y = self._x.log2(x), self._y.log2(y)
                rows.append((-of_x - given_x, -of_x, -of_y, given_x - of_y))
                progress.reach(done + 1)
        joint, of_xs, of_ys, shared = (
            Estimate(float(bits.mean()) + 0.0, float(bits.std(ddof=1)) / math.sqrt(samples))
            for bits in np.array(rows).T
        )
        return Entropies(joint, of_xs, of_ys, shared, samples)

    def _follow(self, x: Tokens, source: Tokens | np.random.Generator) -> tuple[Tokens, float]:
        """y, which is either given or drawn, and log2 P(y | x)."""
        posterior = TreePosterior(self._x.after, self._x.length)
        y: Tokens = ()
        log2 = 0.0

        def pick(round_: Round) -> int:
            nonlocal log2
            block = posterior.block_of(x)
            if isinstance(source, tuple):
                group = round_.group_of(source[len(y)])
            else:
                group = round_.draw(block, int.from_bytes(source.bytes(DRAW_BITS // 8)))
            if not (mass := round_.masses(group).get(block)):
                raise _Impossible
            log2 += math.log2(mass / round_.row_total(block))
            return group

        try:
            while len(y) < self._y.length:
                y += (next_token(posterior, self._y.weights(y), pick),)
        except _Impossible:
            return y, -math.inf
        return y, log2

    def __repr__(self) -> str:
        return f"<SequenceCoupling of {self._x.length:,} tokens with {self._y.length:,}>"


class _Impossible(Exception):
    """The tokens so far rule x out."""


def couple_sequences(
    x_model: Model, y_model: Model, x_length: int = 10, y_length: int = 10, **unknown: object
) -> SequenceCoupling:
    """Couple the first `x_length` tokens of one model with the first `y_length` of another.

    Y is made one token at a time, each by a greedy coupling with what is still most in doubt
    about X (ARIMEC, with merging). Both models keep their distributions. The joint entropy is
    low, but nothing is proven about how low.

    >>> coin, die = lambda tokens: [0.5] * 2, lambda tokens: [0.25] * 4
    >>> c = couple_sequences(coin, die, x_length=6, y_length=3)
    >>> x, y = c.sample(rng=0)
    >>> c.estimate_x(y) == x, c.probability(x, y) == 1 / 64
    (True, True)
    """
    refuse_keywords("couple_sequences", unknown, ("x_model", "y_model", "x_length", "y_length"))
    return SequenceCoupling(x_model, y_model, x_length, y_length)
