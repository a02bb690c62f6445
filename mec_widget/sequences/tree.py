"""ARIMEC's posterior (Sokota et al., arXiv:2405.19540): a prefix tree that grows when visited."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from heapq import heappop, heappush

import numpy as np

from ..core.arrays import Floats, largest_positions
from ..core.entropy import renyi
from .model import Indices, Tokens, Weights
from .rounds import Round

Prior = Callable[[Tokens], tuple[Indices, Floats]]
"""From a prefix to the tokens that can follow it, in order, and their probabilities."""


def whole(p: Floats) -> Weights:
    """Positive probabilities as weights. Rounded up, so that none is lost."""
    return np.maximum(np.ceil(p * 2.0**60), 1).astype(np.int64)


@dataclass(eq=False)
class _Node:
    """`p` is the posterior of the next token, given that X starts with `prefix`."""

    prefix: Tokens
    tokens: Indices
    p: Floats
    parent: "_Node | None" = None
    branch: int = 0  # its place among the parent's tokens
    children: "dict[int, _Node]" = field(default_factory=dict)


class TreePosterior:
    """Each node gives a partition: a block for each child, and a last for "the prefix is wrong".

    Evidence about those blocks changes only the nodes on the way to that one, since below it and
    beside it every sequence is scaled alike.
    """

    def __init__(self, prior: Prior, length: int) -> None:
        self._prior, self._length = prior, length
        self._root = self._chosen = _Node((), *prior(()))
        self._branches = np.flatnonzero(self._root.p)
        self._widest = len(self._branches)

    def _child(self, node: _Node, branch: int) -> _Node:
        if branch not in node.children:
            prefix = (*node.prefix, int(node.tokens[branch]))
            child = node.children[branch] = _Node(prefix, *self._prior(prefix), node, branch)
            self._widest = max(self._widest, len(child.tokens))
        return node.children[branch]

    def _most_entropy(self, mass: Floats) -> Floats:
        """Of any partition at or below a node of this mass, were none wider than any seen yet."""
        m = np.clip(mass, 1e-300, self._widest / (self._widest + 1))
        return m * (math.log2(self._widest) - np.log2(m)) - (1 - m) * np.log2(1 - m)

    def partition(self) -> list[int]:
        """The partition of most entropy, searched for from the heaviest node down."""
        while len(self._root.prefix) + 1 < self._length and np.count_nonzero(self._root.p) == 1:
            self._root = self._child(self._root, int(self._root.p.argmax()))
            self._root.parent = None  # what is certain need not be visited again
        node, mass, outside = self._root, 1.0, 0.0
        best, blocks = -1.0, node.p
        waiting: list[tuple[float, Tokens, int, float, float, _Node]] = []
        while True:
            branches = np.flatnonzero(node.p)
            inside = mass * node.p[branches]
            candidate = np.append(inside, outside) if outside else inside
            if (entropy := renyi(candidate)) > best:
                best, blocks, self._chosen, self._branches = entropy, candidate, node, branches
            if len(node.prefix) + 1 < self._length:
                for i in np.flatnonzero(self._most_entropy(inside) > best).tolist():
                    heappush(waiting, (-inside[i], node.prefix, branches[i], mass, outside, node))
            if not waiting or self._most_entropy(np.array(-waiting[0][0])) <= best:
                weights: list[int] = whole(blocks).tolist()
                return weights
            negated, _, branch, mass, outside, parent = heappop(waiting)
            # Summed, since 1 − mass would round a very unlikely "wrong prefix" to impossible.
            outside += mass * float(np.delete(parent.p, branch).sum())
            node, mass = self._child(parent, int(branch)), -negated

    def block_of(self, x: Tokens) -> int:
        """The block of the present partition that holds a sequence which is still possible."""
        node, depth = self._chosen, len(self._chosen.prefix)
        if x[:depth] != node.prefix:
            return len(self._branches)
        return int(np.searchsorted(node.tokens[self._branches], x[depth]))

    def condition(self, round_: Round, group: int) -> None:
        likelihoods = np.zeros(len(self._branches) + 1)
        for block, mass in round_.masses(group).items():
            likelihoods[block] = mass / round_.row_total(block)
        node, scale = self._chosen, np.zeros(len(self._chosen.p))
        scale[self._branches] = likelihoods[:-1]
        while True:
            joint = node.p * scale
            if (likelihood := joint.sum()) > 0:  # or else the node can no longer be reached
                node.p = joint / likelihood
            if node.parent is None:
                return
            scale = np.full(len(node.parent.p), likelihoods[-1])
            scale[node.branch] = likelihood
            node = node.parent

    def likeliest(self, beam: int) -> Tokens:
        """By beam search, which is exact if the beam holds every prefix that is possible."""
        nodes, scores = [self._root], np.zeros(1)
        while True:
            options = [
                (score + math.log(node.p[branch]), node, branch)
                for node, score in zip(nodes, scores.tolist(), strict=True)
                for branch in largest_positions(node.p, beam).tolist()
            ]
            options = sorted(options, key=lambda option: -option[0])[:beam]
            _, node, branch = options[0]
            if len(node.prefix) + 1 == self._length:
                return (*node.prefix, int(node.tokens[branch]))
            nodes = [self._child(node, branch) for _, node, branch in options]
            scores = np.array([score for score, _, _ in options])
