"""Gets the next token's logits from a Hugging Face network, with its cache where that is safe.

A network's cache holds what it computed for the tokens so far, so that only new tokens need to be
fed. Architectures differ in how well this works. Mamba, for example, ignores its cache when it is
fed several tokens at once, and gives wrong logits with no error.

So no list of architectures is trusted. When a `Network` is made, it runs a short test text in one
pass without the cache, and takes those logits as the truth. It then runs the same text in pieces,
and chooses the quickest way of feeding tokens that agrees. A network that cannot be run at all,
or that is not causal, is refused.
"""

import enum
import inspect
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.arrays import Floats
from .model import Tokens, check_tokens

# Two sets of logits agree if no two differ by more than this share of their range.
_SAME_IN_FLOAT64 = 1e-11  # rounding alone gives about 1e-15
_SAME_IN_FLOAT32 = 2e-5  # many networks use float32 in places, which gives about 1e-7

_TEST_LENGTH = 7  # more than the 4 tokens of Mamba's convolution, so that its state is tested

# These names differ between architectures, and between versions of transformers.
_CACHE_ARGUMENTS = ("cache", "cache_params", "past_key_values")
_WINDOW_SETTINGS = ("max_position_embeddings", "max_seq_len", "max_target_positions")


class Feeding(enum.Enum):
    """How tokens are given to a network, from the quickest way to the slowest."""

    ANY_NUMBER = enum.auto()
    """Feed all new tokens at once, with the cache."""

    ONE_BY_ONE = enum.auto()
    """The prompt at once, and then always one token at a time, with the cache.

    This is also for a network whose float32 rounding depends on how the tokens are grouped. Its
    answer for a text then does not depend on what it was asked before.
    """

    NO_CACHE = enum.auto()
    """The whole text, every time."""


class Network:
    """A causal language model of transformers (the `module`), and the cache of its last text.

    `first_token` is the one with which all texts will start, and so the test text does too.

    Attributes:
        vocabulary_size: The number of tokens.
        window: The most tokens that it can read, or None if there is no limit.
        feeding: The way that passed the test.

    Raises:
        ValueError: The module cannot be run rightly. The message gives the reason.
    """

    def __init__(self, module: Any, first_token: int) -> None:
        self.module = module
        config = module.config.get_text_config()
        self.vocabulary_size: int = config.vocab_size
        self.window = _window(module, config)
        self._rescaling_length = _rescaling_length(config)
        arguments = inspect.signature(module.forward).parameters
        self._cache_argument = next((name for name in _CACHE_ARGUMENTS if name in arguments), None)
        self._takes_cache_position = "cache_position" in arguments
        self._takes_logits_to_keep = "logits_to_keep" in arguments
        # A cache, with the text that it has read and the length of that text's prompt.
        self._kept: tuple[Any, Tokens, int] | None = None
        if hasattr(module, "set_experts_implementation"):
            # The default kernel for a mixture of experts refuses float64.
            module.set_experts_implementation("eager")
        self.feeding = self._choose_feeding(first_token)

    def logits(self, text: Tokens, prompt_length: int) -> Floats:
        """The logits of the token after `text`, of which the first `prompt_length` are a prompt."""
        if self.feeding is Feeding.NO_CACHE:
            last_row: Floats = self._uncached_logits(text)[-1]
            return last_row
        if self._rescaling_length is not None and len(text) > self._rescaling_length:
            # This counts as a new prompt, so that no cache of a shorter text is used.
            prompt_length = max(prompt_length, self._rescaling_length + 1)

        # The module changes its cache in place. So we forget the cache while it runs, in case it
        # is interrupted halfway.
        kept, self._kept = self._kept, None
        cache, cached_length = None, 0
        if kept is not None:
            kept_cache, kept_text, kept_prompt_length = kept
            goes_on = len(kept_text) < len(text) and text[: len(kept_text)] == kept_text
            if goes_on and kept_prompt_length == prompt_length:
                cache, cached_length = kept_cache, len(kept_text)

        ends: Sequence[int] = [len(text)]
        if self.feeding is Feeding.ONE_BY_ONE:
            ends = range(max(cached_length + 1, prompt_length), len(text) + 1)
        logits, cache = self._feed(text, cached_length, ends, cache)
        self._kept = (cache, text, prompt_length)
        return logits

    def _feed(
        self, text: Tokens, start: int, ends: Sequence[int], cache: Any
    ) -> tuple[Floats, Any]:
        """Feed text[start:ends[0]], text[ends[0]:ends[1]], and so on, to a cache or to None.

        Gives the logits after the last piece, and the new cache.
        """
        import torch

        assert self._cache_argument is not None
        for end in ends:
            options = {self._cache_argument: cache, "use_cache": True}
            if self._takes_logits_to_keep:
                options["logits_to_keep"] = 1
            if self._takes_cache_position and cache is not None:
                options["cache_position"] = torch.arange(start, end)
            with torch.inference_mode():
                output = self.module(self._as_input(text[start:end]), **options)
            cache = getattr(output, self._cache_argument, None)
            if cache is None:
                raise ValueError("The network returned no cache.")
            start = end
        return output.logits[0, -1].double().numpy(), cache

    def _uncached_logits(self, text: Tokens, only_last: bool = True) -> Floats:
        """Rows of logits from one pass without the cache: after each token, or the last only."""
        import torch

        options = {"logits_to_keep": 1} if only_last and self._takes_logits_to_keep else {}
        with torch.inference_mode():
            output = self.module(self._as_input(text), use_cache=False, **options)
        rows: Floats = output.logits[0].double().numpy()
        return rows

    def _as_input(self, tokens: Tokens) -> Any:
        import torch

        return torch.tensor([check_tokens("the text", tokens, self.vocabulary_size)])

    def _choose_feeding(self, first_token: int) -> Feeding:
        if self.window is not None and self.window < _TEST_LENGTH:
            raise ValueError(f"it reads only {self.window} tokens")
        # The others come from all over the vocabulary but its ends, where the special tokens are.
        others = np.linspace(0, self.vocabulary_size - 1, _TEST_LENGTH + 1)[1:-1]
        text = (first_token, *others.astype(int).tolist())
        truth = self._true_logits(text)

        def difference(*ends: int) -> float:
            """How far the logits are from the truth, after the text is fed in these pieces."""
            try:
                logits, _ = self._feed(text, 0, ends, None)
            except Exception:  # any failure means that this way cannot be used
                return np.inf
            return _difference(logits, truth[ends[-1] - 1])

        one_by_one = max(difference(1, 2, 3), difference(_TEST_LENGTH - 2, _TEST_LENGTH - 1))
        if one_by_one > _SAME_IN_FLOAT32:
            return Feeding.NO_CACHE
        if one_by_one > _SAME_IN_FLOAT64 or difference(2, _TEST_LENGTH) > _SAME_IN_FLOAT64:
            return Feeding.ONE_BY_ONE
        return Feeding.ANY_NUMBER

    def _true_logits(self, text: Tokens) -> Floats:
        """The logits after each token of the test text, if they are a causal model's."""
        try:
            truth = self._uncached_logits(text, only_last=False)
            after_two_tokens = self._uncached_logits(text[:2])[-1]
        except Exception as error:  # each architecture fails in its own way
            raise ValueError(f"it fails on the processor in float64 ({error})") from error
        if truth.ndim != 2 or len(truth) != len(text) or truth.shape[1] < self.vocabulary_size:
            raise ValueError("it does not give one logit for each token of its vocabulary")
        if not np.isfinite(truth.max(axis=1)).all():
            raise ValueError("its logits are not finite numbers")
        if _difference(after_two_tokens, truth[1]) > _SAME_IN_FLOAT32:
            raise ValueError("it is not causal, as its answers depend on tokens that come later")
        return truth


def _difference(logits: Floats, truth: Floats) -> float:
    """The largest difference, as a share of the range. A logit of −inf rules a token out."""
    finite = np.isfinite(truth)
    if not np.array_equal(np.isfinite(logits), finite):
        return np.inf
    largest = float(np.abs(logits[finite] - truth[finite]).max())
    spread = float(np.ptp(truth[finite]))
    return largest / spread if spread > 0 else largest


def _window(module: Any, config: Any) -> int | None:
    for setting in _WINDOW_SETTINGS:
        window: int | None = getattr(config, setting, None)
        if window is not None and window > 0:
            # RoBERTa numbers its positions from after its padding token, and so has fewer.
            for name, part in module.named_modules():
                padding = getattr(part, "padding_idx", None)
                if name.endswith(".position_embeddings") and padding is not None:
                    return window - int(padding) - 1
            return window
    return None


def _rescaling_length(config: Any) -> int | None:
    """The length past which a network encodes all positions differently, if it does.

    Phi-3 does (LongRoPE). A cache from a shorter text is then wrong, which a short test cannot see.
    """
    rope = getattr(config, "rope_parameters", None) or getattr(config, "rope_scaling", None) or {}
    if rope.get("rope_type", rope.get("type")) != "longrope":
        return None
    setting = "original_max_position_embeddings"
    length: int | None = rope.get(setting) or getattr(config, setting, None)
    return length
