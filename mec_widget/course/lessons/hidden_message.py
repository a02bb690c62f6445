"""Lesson 9: a message hidden in a language model's text."""

from typing import Any

import numpy as np

from ...solvers.couple import couple
from ..exercises.answers import require, table
from ..exercises.exercise import exercise, number
from ._common import ROUNDING

_SECRET = {"stay": 1, "go": 1}
_WORDS = {"harbour": 4, "ferry": 3, "bell": 2, "tide": 1}


@exercise(
    why="Each word now belongs to one secret, and still comes exactly as often as it should.",
    wrong=[
        ([[4, 1, 0, 0], [0, 2, 2, 1]], "“ferry”"),
        ([[3, 0, 2, 0], [1, 3, 0, 1]], "“harbour”"),
        ([[4, 0, 0, 0], [0, 3, 2, 1]], "row “stay”"),
    ],
    reads="moves",
)
def codebook(answer: Any) -> None:
    secrets = np.count_nonzero(table(answer, _SECRET, _WORDS) > ROUNDING, axis=0)
    for word, count in zip(_WORDS, secrets, strict=True):
        require(
            count == 1,
            f"That is a coupling, but “{word}” could mean either secret. "
            "Which words add up to exactly one half?",
        )


one_word = number(
    couple([1] * 4, [2, 1, 1]).mutual_information(),
    why="That is all of the word's own entropy, and no coupling can carry more than that.",
    hint="Ben starts with 2 bits of uncertainty. How many are left after each word, and how often?",
    mistakes={
        2: "That is the whole secret. But “boats” has to stand for two of the four.",
        1: "That is what “boats” carries. The rarer words carry more: take the average.",
        0.5: "That is the uncertainty that is left. How much was removed?",
        5 / 3: "That is the plain average over the words. Weigh each by how often it comes.",
    },
)

length = number(
    (20 + 6) * 8 / 2,
    why="A predictable writer needs a long letter: only choices can carry anything.",
    hint="Add the framing, turn bytes into bits, and divide by what one token carries.",
    mistakes={
        80: "That is the message alone. The 6 bytes of framing must travel too.",
        13: "A byte is 8 bits.",
        83: "The framing is 6 bytes, not 6 bits.",
        208: "That is the number of bits. Each token carries two of them.",
        416: "Each token carries 2 bits, so divide by 2.",
    },
    tolerance=0.1,
)

no_key = number(
    0.1 * 0.5,
    why="Eve expects 0.25, so she soon notices. The key is there to prevent this.",
    hint="Ada can write “sea” only when the secret is “go”, and then does so half of the time.",
    mistakes={
        0.25: "That is what Eve expects. It holds only if the two secrets are equally likely.",
        0.1: "That is how often the secret is “go”. Then Ada writes “sea” or “hills”.",
        0.5: "That is the share among the days with “go”. How many days are those?",
    },
)
