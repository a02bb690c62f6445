"""`Cover`: the tokens that carry a message, and the record of how they did."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from ..core.arrays import Floats, ReadOnlyArrays
from ..core.checks import check_count
from ..core.coupling import Coupling
from ..core.marginal import Marginal
from ..solvers.couple import couple
from .model import Indices, Tokens, Weights
from .rounds import Round
from .showing import player, tinted, uncertainty_chart

if TYPE_CHECKING:
    from ..charts.figure import AnyChart
    from ..widget.widget import MECWidget

_MOST_IN_REPR = 1_000  # characters, or tokens


@dataclass(frozen=True, eq=False)
class FirstRound:
    """The two marginals that were coupled first for one token.

    Attributes:
        byte: Its position in the frame, or None once the frame is complete.
        values, value_weights: What the receiver thought that byte might be.
        tokens, counts, token_weights: Each column's first token, number of tokens and weight.
    """

    byte: int | None
    values: bytes
    value_weights: Weights
    tokens: Indices
    counts: Indices
    token_weights: Weights

    @classmethod
    def of(cls, round_: Round, byte: int | None, values: bytes) -> Self:
        _, firsts, counts = np.unique(round_.columns, return_index=True, return_counts=True)
        weights = np.array(round_.blocks, np.int64)
        return cls(byte, values, weights, round_.tokens[firsts], counts, round_.totals)

    def marginals(self, labels: Mapping[int, str]) -> tuple[Marginal, Marginal]:
        """The byte's values in order, and the tokens from the likeliest down, then the bundles."""
        if self.byte is None:
            hidden = Marginal([1], ["all known"], "Message")
        else:
            hidden = Marginal(self.value_weights, list(self.values), f"Byte {self.byte + 1}")
        order = np.lexsort((-self.token_weights, self.counts > 1))
        names = [
            labels.get(token, str(token)) + (f" and {count - 1:,} more" if count > 1 else "")
            for token, count in zip(self.tokens.tolist(), self.counts.tolist(), strict=True)
        ]
        return hidden, Marginal(self.token_weights[order], [names[i] for i in order], "Token")


@dataclass(frozen=True, eq=False, repr=False)
class Cover(ReadOnlyArrays):
    """The result of `hide`. Immutable. Send `text` or `tokens`: the rest shows that it hides bytes.

    Attributes:
        tokens: What was written.
        text: The same as text, or None if the model has no vocabulary.
        uncertainty: Shape (tokens + 1,). The entropy, in bits, of the receiver's posterior at the
            start and after each token. It covers the message and its framing, and ends at 0.
        information: Shape (tokens,). −log2 of each token's probability under the model.
    """

    tokens: Tokens
    text: str | None
    uncertainty: Floats
    information: Floats
    _message_bytes: int
    _pieces: tuple[str, ...]
    _steps: tuple[FirstRound, ...]
    _labels: Mapping[int, str]

    @property
    def bits(self) -> Floats:
        """What each token carried: the fall in `uncertainty`. A token that casts doubt is < 0."""
        return self.uncertainty[:-1] - self.uncertainty[1:]

    def coupling(self, step: int) -> Coupling:
        """The first coupling behind `tokens[step]`: of the byte in doubt with the next token."""
        return couple(*self._marginals(step), method="greedy")

    def widget(self, step: int, **traits: Any) -> "MECWidget":
        """That coupling in a `MECWidget`, which takes the `traits`."""
        from ..widget.widget import MECWidget

        traits.setdefault("method", "greedy")
        return MECWidget(*self._marginals(step), **traits)

    def chart(self) -> "AnyChart":
        """The receiver's uncertainty after each token, as an Altair chart."""
        return uncertainty_chart(self.uncertainty, self._pieces)

    def replay(self) -> Any:
        """A widget in which the text appears one token at a time. It needs a running kernel."""
        return player(len(self.tokens), self._html)

    def _marginals(self, step: int) -> tuple[Marginal, Marginal]:
        count = len(self.tokens)
        if (step := check_count("step", step, least=-count)) >= count:
            raise ValueError(f"There is no step {step}: they run from 0 to {count - 1}.")
        return self._steps[step].marginals(self._labels)

    def _title(self) -> str:
        count, size = len(self.tokens), self._message_bytes
        return (
            f"{count:,} token{'s' * (count != 1)} hiding {size:,} byte{'s' * (size != 1)}, "
            f"{8 * size / count:.2f} bits of message for each token"
        )

    def _html(self, count: int) -> str:
        return tinted(self._title(), self._pieces[:count], self.uncertainty, self.information)

    def __repr__(self) -> str:
        whole = self.tokens if self.text is None else self.text
        more = " …" if len(whole) > _MOST_IN_REPR else ""
        return f"Cover of {self._title()}\n{whole[:_MOST_IN_REPR]!r}{more}"

    def _repr_html_(self) -> str:
        return self._html(len(self.tokens))

    def _ipython_display_(self) -> None:
        """Two outputs, since a host shows only one form of each."""
        import IPython.display

        display: Any = IPython.display.display
        display({"text/html": self._repr_html_(), "text/plain": repr(self)}, raw=True)
        display(self.chart())
