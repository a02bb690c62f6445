"""`language_model`: a Hugging Face model whose probabilities two machines can agree on.

In float32 a logit moves by about 1e-5 with the number of threads, and no rounding hides that. So
the network runs in float64, where it moves by about 5e-14, and logits are then rounded to steps of
7e-4. All that follows is the same on every machine. Stored covers depend on these choices.
"""

import inspect
import math
import numbers
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..core.arrays import Floats
from ..core.checks import check_count, refuse_keywords
from .model import Indices, Tokens, check_tokens
from .vocabulary import Writable, token_bytes

_STEP_BITS = 10
_STEPS = 1 << _STEP_BITS  # in each halving of a probability
_LOG2_E = 1.4426950408889634
_OCTAVES = 40  # below the likeliest token, past which a token is impossible


def _halving() -> Floats:
    """2^(−i / _STEPS) for each step i. Unlike exp, sqrt gives the same bits on every machine."""
    table, root = np.ones(_STEPS), 0.5
    for bit in reversed(range(_STEP_BITS)):
        root = math.sqrt(root)
        table[np.arange(_STEPS) >> bit & 1 == 1] *= root
    return table


_HALVING = _halving()


def rounded_softmax(logits: Floats, temperature: float) -> Floats:
    """Each probability is within 0.07% of the softmax's, unless it is under about 1e-9."""
    with np.errstate(over="ignore"):
        octaves = np.minimum((logits.max() - logits) / temperature * _LOG2_E, _OCTAVES + 2)
    steps = np.rint(octaves * _STEPS).astype(np.intc)
    weights = np.rint(np.ldexp(_HALVING[steps % _STEPS], _OCTAVES - steps // _STEPS))
    p: Floats = weights / float(weights.astype(np.int64).sum())
    return p


def _top(logits: Floats, count: int) -> Indices:
    """The positions of the largest, and of those that tie the earliest."""
    contenders = np.flatnonzero(logits >= np.partition(logits, -count)[-count])
    return contenders[np.argsort(-logits[contenders], kind="stable")[:count]]


class LanguageModel:
    """The result of `language_model`. Call it with the tokens that follow the prompt.

    Attributes:
        vocabulary: The UTF-8 bytes of each token. Special tokens have none, and are never written.
    """

    def __init__(
        self, network: Any, tokenizer: Any, prompt: str, temperature: float, top_k: int | None
    ) -> None:
        self._network, self._tokenizer = network, tokenizer
        self._temperature, self._top_k = temperature, top_k
        config = network.config.get_text_config()
        self._window: int | None = getattr(config, "max_position_embeddings", None)
        self._prompt = self._start(prompt)
        self.vocabulary = token_bytes(tokenizer, config.vocab_size)
        self._writable = Writable(self.vocabulary)
        accepted = inspect.signature(network.forward).parameters
        names = ("cache", "cache_params", "past_key_values")  # by version and architecture
        self._cache_name = next((name for name in names if name in accepted), names[-1])
        self._options = {"logits_to_keep": 1} if "logits_to_keep" in accepted else {}
        self._kept: tuple[Tokens, Any] = (), None

    def _start(self, prompt: str) -> Tokens:
        tokenizer = self._tokenizer
        if prompt:
            tokens = tuple(tokenizer.encode(prompt, verbose=False))
        else:
            marks = (tokenizer.bos_token_id, tokenizer.eos_token_id)
            tokens = tuple(mark for mark in marks if mark is not None)[:1]
        if not tokens:
            raise ValueError("This model has no token with which to start a text. Give a prompt.")
        if self._window and len(tokens) > self._window:
            raise ValueError(
                f"The prompt has {len(tokens):,} tokens, and this model reads {self._window:,}."
            )
        return tokens

    def __call__(self, tokens: Sequence[int] = ()) -> Floats:
        tokens = tuple(tokens)
        allowed = self._writable.after(self._checked(tokens[-4:]))
        logits = self._logits(self._context(tokens))[allowed]
        if self._top_k is not None and self._top_k < len(allowed):
            top = _top(logits, self._top_k)
            allowed, logits = allowed[top], logits[top]
        p = np.zeros(len(self.vocabulary))
        p[allowed] = rounded_softmax(logits, self._temperature)
        return p

    def _context(self, tokens: Tokens) -> Tokens:
        """A full window loses its older half at once, so that the cache is seldom rebuilt."""
        context = self._prompt + tokens
        if not self._window or len(context) <= self._window:
            return context
        half = self._window // 2
        dropped = -(-(len(context) - self._window) // half) * half
        return context[:1] + context[1 + dropped :]  # many models rely on their first token

    def _logits(self, context: Tokens) -> Floats:
        import torch

        # Taken, not borrowed: the network changes the cache in place, and may be interrupted.
        (seen, cache), self._kept = self._kept, ((), None)
        if cache is None or len(seen) >= len(context) or context[: len(seen)] != seen:
            seen, cache = (), None
        fresh = torch.tensor([self._checked(context[len(seen) :])])
        with torch.inference_mode():
            options = {self._cache_name: cache, "use_cache": True, **self._options}
            output = self._network(fresh, **options)
        self._kept = context, getattr(output, self._cache_name, None)
        logits: Floats = output.logits[0, -1].double().numpy()
        return logits

    def _checked(self, tokens: Iterable[int]) -> Tokens:
        return check_tokens("the text", tokens, len(self.vocabulary))

    def encode(self, text: str) -> Tokens:
        """The tokenizer's own way to split a text. A cover may have been written in another."""
        return tuple(self._tokenizer.encode(text, add_special_tokens=False, verbose=False))

    def decode(self, tokens: Iterable[int]) -> str:
        """The text of some tokens."""
        pieces = (self.vocabulary[token] for token in self._checked(tokens))
        return b"".join(pieces).decode(errors="replace")

    def __repr__(self) -> str:
        name = self._network.name_or_path
        return f"<language model {name!r}, temperature={self._temperature:g}, top_k={self._top_k}>"


def language_model(
    name_or_folder: str | os.PathLike[str],
    prompt: str = "",
    top_k: int | None = 50,
    *,
    temperature: float = 1.0,
    **unknown: object,
) -> LanguageModel:
    """A causal language model from Hugging Face, as a sequence model. Needs the extra `[text]`.

    It runs on the processor in float64, and takes 8 bytes of memory for each parameter.

    Args:
        name_or_folder: Such as "distilbert/distilgpt2", or where `save_pretrained` put a model
            and its tokenizer.
        prompt: The text to continue. It is not part of a cover.
        top_k: How many of the likeliest tokens may come next, or None for all.
        temperature: Divides the logits. A higher one gives more entropy and wilder text.
    """
    refuse_keywords("language_model", unknown, ("name_or_folder", "prompt", "top_k", "temperature"))
    if not isinstance(name_or_folder, str | os.PathLike):
        raise TypeError(f"Give a model's name or folder, not {type(name_or_folder).__name__}.")
    if not isinstance(prompt, str):
        raise TypeError(f"The prompt must be text, not {type(prompt).__name__}.")
    top_k = None if top_k is None else check_count("top_k", top_k, least=1)
    if isinstance(temperature, bool) or not isinstance(temperature, numbers.Real):
        raise TypeError(f"temperature must be a number, not {temperature!r}.")
    if not 0 < float(temperature) < math.inf:
        raise ValueError(f"temperature must be above 0 and finite, not {temperature}.")
    return LanguageModel(*_load(name_or_folder), prompt, float(temperature), top_k)


def _load(source: str | os.PathLike[str]) -> tuple[Any, Any]:
    name = os.fspath(source)
    if not isinstance(source, str) or name.startswith((".", "~")) or Path(name).is_absolute():
        name = str(Path(name).expanduser())
        if not Path(name).is_dir():
            raise FileNotFoundError(f"There is no folder {name!r} to load a language model from.")
    try:
        import torch
        from transformers import AutoModelForCausalLM, AutoTokenizer
    except ImportError as error:
        raise ImportError(
            "language_model needs mec-widget's extra [text]: pip install torch transformers. "
            "ngram_model() needs nothing more."
        ) from error
    try:
        network = AutoModelForCausalLM.from_pretrained(
            name, dtype=torch.float64, trust_remote_code=False
        )
        return network.eval(), AutoTokenizer.from_pretrained(name, trust_remote_code=False)
    except (OSError, ValueError) as error:
        reason = str(error).strip().partition("\n")[0]
        raise OSError(
            f"Could not load the language model {name!r}. Give the name of a causal model on "
            "Hugging Face, which needs a network the first time, or a folder with a model and its "
            f"tokenizer. ngram_model() works offline. The cause: {reason}"
        ) from error
