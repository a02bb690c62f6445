"""`Cover`, the result of `hide`: tokens from a model that carry a hidden message.

`hide` encrypts the message into a frame of bytes, and chooses each token by coupling one of those
bytes with the model's next token. A token may need several couplings, called *rounds*. Beside the
tokens, a cover records how much each of them told the receiver, and the marginals of its first
round. Its methods show that record in a notebook.

Stored pickles give the fields of `Cover` by position and those of `FirstRound` by name.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from ..core.arrays import Floats, ReadOnlyArrays
from ..core.checks import check_count
from ..core.coupling import Coupling
from ..core.marginal import Marginal
from ..solvers.couple import couple
from .model import Indices, Tokens, Weights, counted
from .rounds import Round
from .tinted import tinted_html
from .uncertainty import uncertainty_chart

if TYPE_CHECKING:
    from ..charts.figure import AnyChart
    from ..widget.widget import MECWidget

_MOST_IN_REPR = 1_000  # characters, or tokens


@dataclass(frozen=True, eq=False)
class FirstRound:
    """The two marginals of the first coupling that was made for one token.

    Its rows are the values of a byte. A column is one token, or a bundle of unlikely tokens.

    Attributes:
        byte: The byte's position in the frame, or None if the whole frame was already known.
        values, value_weights: The values that the receiver still thought possible, with weights.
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
        _, first_in_column, counts = np.unique(
            round_.columns, return_index=True, return_counts=True
        )
        value_weights = np.array(round_.blocks, np.int64)
        tokens = round_.tokens[first_in_column]
        return cls(byte, values, value_weights, tokens, counts, round_.column_weights)

    def marginals(self, labels: Mapping[int, str]) -> tuple[Marginal, Marginal]:
        """The rows and the columns, with the tokens named by `labels`."""
        if self.byte is None:
            rows = Marginal([1], ["all known"], "Message")
        else:
            rows = Marginal(self.value_weights, list(self.values), f"Byte {self.byte + 1}")
        names = []
        for token, count in zip(self.tokens.tolist(), self.counts.tolist(), strict=True):
            name = labels.get(token, str(token))
            names.append(name if count == 1 else f"{name} and {count - 1:,} more")
        # Single tokens come before bundles, and within each kind the likeliest comes first.
        is_bundle = self.counts > 1
        order = np.lexsort((-self.token_weights, is_bundle))
        return rows, Marginal(self.token_weights[order], [names[i] for i in order], "Token")


@dataclass(frozen=True, eq=False, repr=False)
class Cover(ReadOnlyArrays):
    """The result of `hide`. It is immutable.

    Send only `text` or `tokens`, because the rest shows that a message is hidden.

    Attributes:
        tokens: What was written.
        text: The same as text, or None if the model has no vocabulary.
        uncertainty: Shape (tokens + 1,). The entropy, in bits, of the receiver's posterior at the
            start and after each token. It ends at 0. It counts the message and its framing, which
            is the 6 or 7 bytes that give the length and let the receiver check the message.
        information: Shape (tokens,). −log2 of each token's probability under the model.
    """

    tokens: Tokens
    text: str | None
    uncertainty: Floats
    information: Floats
    _message_bytes: int
    _pieces: tuple[str, ...]  # the text that is displayed for each token
    _steps: tuple[FirstRound, ...]  # one for each token
    _labels: Mapping[int, str]  # the name of each token that occurs in `_steps`

    @property
    def bits(self) -> Floats:
        """The fall in `uncertainty` at each token. It is negative where that rose."""
        return self.uncertainty[:-1] - self.uncertainty[1:]

    def coupling(self, step: int) -> Coupling:
        """The first coupling behind `tokens[step]`: of the first unknown byte with the token."""
        return couple(*self._marginals(step), method="greedy")

    def widget(self, step: int, **traits: Any) -> "MECWidget":
        """A `MECWidget` with these `traits` that shows `coupling(step)`."""
        from ..widget.widget import MECWidget

        traits.setdefault("method", "greedy")
        return MECWidget(*self._marginals(step), **traits)

    def chart(self) -> "AnyChart":
        """The receiver's uncertainty after each token, as an Altair chart.

        A notebook shows it under a cover's text, which is tinted by `bits`.
        """
        return uncertainty_chart(self.uncertainty, self._pieces)

    def replay(self) -> Any:
        """A widget in which the text appears one token at a time. It needs a running kernel."""
        from .replay import Replay

        return Replay(len(self.tokens), self._html)

    def _marginals(self, step: int) -> tuple[Marginal, Marginal]:
        count = len(self.tokens)
        step = check_count("step", step, least=-count)
        if step >= count:
            raise ValueError(f"There is no step {step}: they run from 0 to {count - 1}.")
        return self._steps[step].marginals(self._labels)

    def _title(self) -> str:
        count, size = len(self.tokens), self._message_bytes
        return (
            f"{counted(count, 'token')} hiding {counted(size, 'byte')}, "
            f"{8 * size / count:.2f} bits of message for each token"
        )

    def _html(self, count: int) -> str:
        """The first `count` tokens, tinted by what they carried."""
        return tinted_html(self._title(), self._pieces[:count], self.uncertainty, self.information)

    def __repr__(self) -> str:
        whole = self.tokens if self.text is None else self.text
        more = " …" if len(whole) > _MOST_IN_REPR else ""
        return f"Cover of {self._title()}\n{whole[:_MOST_IN_REPR]!r}{more}"

    def _repr_html_(self) -> str:
        to_send = str(list(self.tokens)) if self.text is None else self.text
        pieces = self._pieces
        return tinted_html(self._title(), pieces, self.uncertainty, self.information, to_send)

    def _ipython_display_(self) -> None:
        """Show the text and the chart as two outputs, as a notebook shows one format of each."""
        import IPython.display

        display: Any = IPython.display.display
        display({"text/html": self._repr_html_(), "text/plain": repr(self)}, raw=True)
        display(self.chart())
