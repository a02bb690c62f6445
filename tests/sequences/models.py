"""Small models whose distributions can be written out."""

import math

import numpy as np

ROWS = [[0.6, 0.3, 0.1], [0.05, 0.15, 0.8], [0.45, 0.0, 0.55]]


def tiny(tokens):
    return ROWS[sum(tokens[-2:]) % 3]


def chain(size=50):
    """Each row is a permutation of the weights 1 / r^1.3, made with no random generator."""
    weights = [round(1e6 / rank**1.3) for rank in range(1, size + 1)]
    steps = [step for step in range(1, size) if math.gcd(step, size) == 1]
    table = np.array(
        [
            [weights[(steps[i % len(steps)] * j + i) % size] for j in range(size)]
            for i in range(size)
        ]
    ) / sum(weights)
    return lambda tokens: table[tokens[-1] if tokens else 0]


def chance(model, sequence):
    return math.prod(model(sequence[:i])[token] for i, token in enumerate(sequence))


class Writer:
    """A model with a vocabulary, in which every token always has the same probability."""

    def __init__(self, counts):
        self.vocabulary, self._counts = list(counts), list(counts.values())

    def __call__(self, tokens):
        return self._counts


AMBIGUOUS = Writer({"a": 4, "ab": 3, "abc": 2, "b": 3, "bc": 2, "c": 2, " ": 1, ". ": 1, "é": 1})
