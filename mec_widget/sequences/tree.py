"""The posterior over a sequence X, kept as a prefix tree (ARIMEC, Sokota et al., arXiv:2405.19540).

`couple_sequences` couples X with one token of Y at a time. X has too many values to be the rows
of a table, so they are first divided into a few blocks. Each node of the tree is a prefix, and
gives one such partition: a block for each token that may follow the prefix, and a last block for
all the sequences that do not start with the prefix. For each coupling:

1. `partition` finds the node whose partition has the most entropy, by a best-first search that
   skips subtrees which cannot beat the best so far (branch and bound).
2. `condition` applies Bayes' rule, once it is known which column was drawn.

The whole tree is far too large to store. So a node is made only when it is first visited, with
the model's own probabilities.
"""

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
"""A function from a prefix to the tokens that can follow, ascending, and their probabilities."""

_WEIGHT_SCALE = 2.0**60  # keeps the precision of a float64, and the weights' sum fits in an int64
_TINY = 1e-300  # takes the place of a probability of 0 in a logarithm


def as_weights(p: Floats) -> Weights:
    """Positive probabilities as whole numbers. They are rounded up, so that none becomes 0."""
    return np.maximum(np.ceil(p * _WEIGHT_SCALE), 1).astype(np.int64)


@dataclass(eq=False)
class _Node:
    """A prefix of X. A branch is a position in `tokens` and `p`.

    Attributes:
        tokens: The tokens that the model allows after the prefix.
        p: The posterior probability of each, given that X starts with the prefix.
        branch: The parent's branch that leads here.
        children: The nodes that have been made so far, by branch.
    """

    prefix: Tokens
    tokens: Indices
    p: Floats
    parent: "_Node | None" = None
    branch: int = 0
    children: "dict[int, _Node]" = field(default_factory=dict)


class TreePosterior:
    """The distribution of a sequence X of a given length, given the tokens of Y so far."""

    def __init__(self, prior: Prior, length: int) -> None:
        self._prior = prior
        self._length = length
        self._root = _Node((), *prior(()))
        # The partition in use: its node, and the branches that are its blocks but for the last.
        self._chosen = self._root
        self._chosen_branches = np.flatnonzero(self._root.p)
        self._most_branches = len(self._chosen_branches)  # of any node that has been made

    def _child(self, node: _Node, branch: int) -> _Node:
        if branch not in node.children:
            prefix = (*node.prefix, int(node.tokens[branch]))
            tokens, p = self._prior(prefix)
            node.children[branch] = _Node(prefix, tokens, p, node, branch)
            self._most_branches = max(self._most_branches, len(tokens))
        return node.children[branch]

    def _has_children(self, node: _Node) -> bool:
        """Whether the node has children. It has none if its branches are the last token of X."""
        return len(node.prefix) + 1 < self._length

    def _entropy_bound(self, mass: Floats) -> Floats:
        """The most entropy of any partition at or below a node that has this probability.

        At best, the mass is spread evenly over n branches, and the rest is in the last block.
        That entropy is greatest at a mass of n / (n + 1). We take n from the nodes made so far,
        so a node with more branches could be missed. The coupling would still be valid.
        """
        n = self._most_branches
        inside = np.clip(mass, _TINY, n / (n + 1))
        outside = 1 - inside
        return inside * (math.log2(n) - np.log2(inside)) - outside * np.log2(outside)

    def _skip_certain_tokens(self) -> None:
        """Move the root down past the tokens that are known, which need no more visits."""
        while self._has_children(self._root) and np.count_nonzero(self._root.p) == 1:
            self._root = self._child(self._root, int(self._root.p.argmax()))
            self._root.parent = None

    def partition(self) -> list[int]:
        """Choose the partition of most entropy, and give the weights of its blocks."""
        self._skip_certain_tokens()
        # `mass` is the probability that X starts with the node's prefix, and `outside` the rest.
        node, mass, outside = self._root, 1.0, 0.0
        best_entropy, best_blocks = -1.0, node.p
        # Children to visit, the likeliest first. Each entry is the child's negated mass, then its
        # parent's prefix and its branch (which break ties), then its parent's mass, outside, node.
        queue: list[tuple[float, Tokens, int, float, float, _Node]] = []
        while True:
            branches = np.flatnonzero(node.p)
            child_masses = mass * node.p[branches]
            blocks = np.append(child_masses, outside) if outside > 0 else child_masses
            entropy = renyi(blocks)  # Shannon's, at the default order
            if entropy > best_entropy:
                best_entropy, best_blocks = entropy, blocks
                self._chosen, self._chosen_branches = node, branches
            if self._has_children(node):
                could_be_better = self._entropy_bound(child_masses) > best_entropy
                for i in np.flatnonzero(could_be_better).tolist():
                    entry = (-child_masses[i], node.prefix, branches[i], mass, outside, node)
                    heappush(queue, entry)
            if not queue:
                break
            negated_mass, _, branch, parent_mass, parent_outside, parent = heappop(queue)
            mass = -negated_mass
            if self._entropy_bound(np.array(mass)) <= best_entropy:
                break  # the rest of the queue has less mass, and so no higher bound
            # This equals 1 − mass, but that would round a very small probability to 0.
            outside = parent_outside + parent_mass * float(np.delete(parent.p, branch).sum())
            node = self._child(parent, int(branch))
        weights: list[int] = as_weights(best_blocks).tolist()
        return weights

    def block_of(self, x: Tokens) -> int:
        """The block of the chosen partition that holds x, which must still be possible."""
        node = self._chosen
        depth = len(node.prefix)
        if x[:depth] != node.prefix:
            return len(self._chosen_branches)  # the last block
        return int(np.searchsorted(node.tokens[self._chosen_branches], x[depth]))

    def condition(self, round_: Round, group: int) -> None:
        """Bayes' rule, given the group of tokens of Y that was drawn.

        Only the chosen node and its ancestors change. Below any other node, all sequences are in
        one block, so they keep their proportions.
        """
        block_likelihoods = np.zeros(len(self._chosen_branches) + 1)  # P(group | block)
        for block, mass in round_.masses(group).items():
            block_likelihoods[block] = mass / round_.row_total(block)
        outside_likelihood = block_likelihoods[-1]

        node = self._chosen
        branch_likelihoods = np.zeros(len(node.p))
        branch_likelihoods[self._chosen_branches] = block_likelihoods[:-1]
        while True:
            joint = node.p * branch_likelihoods
            node_likelihood = joint.sum()
            if node_likelihood > 0:  # at 0 the prefix is ruled out, and is never visited again
                node.p = joint / node_likelihood
            if node.parent is None:
                return
            branch_likelihoods = np.full(len(node.parent.p), outside_likelihood)
            branch_likelihoods[node.branch] = node_likelihood
            node = node.parent

    def likeliest(self, beam: int) -> Tokens:
        """The likeliest X that a beam search finds, keeping `beam` prefixes of each length."""
        kept = [(0.0, self._root)]  # each with the logarithm of its probability
        while True:
            extensions = [
                (log_p + math.log(node.p[branch]), node, branch)
                for log_p, node in kept
                for branch in largest_positions(node.p, beam).tolist()
            ]
            extensions.sort(key=lambda extension: -extension[0])
            _, best_node, best_branch = extensions[0]
            if not self._has_children(best_node):
                return (*best_node.prefix, int(best_node.tokens[best_branch]))
            kept = [(log_p, self._child(node, branch)) for log_p, node, branch in extensions[:beam]]
