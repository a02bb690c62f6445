"""`language_model`: a causal model from Hugging Face, as a function from tokens to probabilities.

For each call, the prompt and the tokens go through the network (`network.py`). Tokens that would
not be well-formed text are removed (`vocabulary.py`), the `top_k` likeliest are kept, and their
logits become probabilities (`softmax.py`).

When a text hides a message (a cover), its sender and its receiver must get exactly the same
probabilities. In float32 a logit changes by about 1e-5 with the number of threads, which is too
much to round away. So the network runs in float64, and its logits are rounded. Stored covers depend
on these choices.
"""

import math
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..core.arrays import Floats
from ..core.checks import check_count, check_real, refuse_keywords
from .model import Tokens, check_tokens, counted
from .network import Network
from .softmax import rounded_softmax, top_positions
from .vocabulary import Writable, token_bytes

_LONGEST_CHARACTER = 4  # in bytes of UTF-8, and so at most in tokens


class LanguageModel:
    """The result of `language_model`. Call it with the tokens that follow the prompt.

    Attributes:
        vocabulary: The UTF-8 bytes of each token. Special tokens have none, and are never written.
    """

    def __init__(
        self, module: Any, tokenizer: Any, prompt: str, temperature: float, top_k: int | None
    ) -> None:
        self._tokenizer = tokenizer
        self._temperature = temperature
        self._top_k = top_k
        self._prompt = _prompt_tokens(tokenizer, prompt)
        self._network = _checked_network(module, self._prompt)
        self.vocabulary = token_bytes(tokenizer, self._network.vocabulary_size)
        self._writable = Writable(self.vocabulary)

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds the module alone, as those of every release do, and not our cache."""
        return {**vars(self), "_network": self._network.module}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """The module is tested again, since the version of transformers may have changed."""
        for name in ("_tokenizer", "_temperature", "_top_k", "_prompt", "vocabulary", "_writable"):
            setattr(self, name, state[name])
        self._network = _checked_network(state["_network"], self._prompt)

    def __call__(self, tokens: Sequence[int] = ()) -> Floats:
        tokens = tuple(tokens)
        allowed = self._writable.after(self._checked(tokens[-_LONGEST_CHARACTER:]))
        logits = self._network.logits(*self._context(tokens))[allowed]
        if not np.isfinite(logits.max()):
            raise ValueError(
                f"After {counted(len(tokens), 'token')} the network gave logits "
                "that are not finite."
            )
        if self._top_k is not None and self._top_k < len(allowed):
            top = top_positions(logits, self._top_k)
            allowed, logits = allowed[top], logits[top]
        p = np.zeros(len(self.vocabulary))
        p[allowed] = rounded_softmax(logits, self._temperature)
        return p

    def _context(self, tokens: Tokens) -> tuple[Tokens, int]:
        """The tokens that the network reads, and how many of them serve as its prompt.

        When the text outgrows the network's window, the oldest tokens are dropped. Each drop makes
        the cache useless, so half a window goes at once, and what is left is the new prompt. The
        very first token always stays, because many networks rely on it.
        """
        text = self._prompt + tokens
        window = self._network.window
        if window is None or len(text) <= window:
            return text, len(self._prompt)
        half = window // 2
        dropped = half * math.ceil((len(text) - window) / half)
        return text[:1] + text[1 + dropped :], window + 1 - half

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
        name = self._network.module.name_or_path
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

    It runs on the processor in float64, and takes 8 bytes of memory for each parameter. The
    model is tested on a short text as it is loaded, and refused if it cannot be run rightly.
    When the text fills its window, the older half is dropped. It never writes a special token, a
    control character other than a tab or line feed, or bytes that are not UTF-8.

    Its tokenizer must be byte-level, SentencePiece or Mistral's Tekken. Code that comes with a
    model is not run. The result has `vocabulary`, `encode(text)` and `decode(tokens)`.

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
    if top_k is not None:
        top_k = check_count("top_k", top_k, least=1)
    if not 0 < check_real("temperature", temperature) < math.inf:
        raise ValueError(f"temperature must be above 0 and finite, not {temperature}.")
    module, tokenizer = _load(name_or_folder)
    return LanguageModel(module, tokenizer, prompt, float(temperature), top_k)


def _prompt_tokens(tokenizer: Any, prompt: str) -> Tokens:
    """The prompt's tokens. A network needs at least one, so "" becomes a start or an end token."""
    tokens: Tokens = ()
    if prompt:
        tokens = tuple(tokenizer.encode(prompt, verbose=False))
    elif tokenizer.bos_token_id is not None:
        tokens = (tokenizer.bos_token_id,)
    elif tokenizer.eos_token_id is not None:
        tokens = (tokenizer.eos_token_id,)
    if not tokens:
        raise ValueError("This model has no token with which to start a text. Give a prompt.")
    return tokens


def _checked_network(module: Any, prompt: Tokens) -> Network:
    try:
        network = Network(module, prompt[0])
    except ValueError as error:
        raise _refusal(module.name_or_path, str(error)) from error
    if network.window is not None and len(prompt) > network.window:
        raise ValueError(
            f"The prompt has {len(prompt):,} tokens, and this model reads {network.window:,}."
        )
    return network


def _refusal(name: str, reason: str) -> ValueError:
    return ValueError(
        f"The language model {name!r} cannot be used: {reason}. Use a causal model such as "
        "'distilbert/distilgpt2'."
    )


def _load(source: str | os.PathLike[str]) -> tuple[Any, Any]:
    """The PyTorch module and the tokenizer, from a folder or from Hugging Face."""
    name = os.fspath(source)
    is_path = not isinstance(source, str) or name.startswith((".", "~")) or Path(name).is_absolute()
    if is_path:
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
        module, report = AutoModelForCausalLM.from_pretrained(
            name, dtype=torch.float64, trust_remote_code=False, output_loading_info=True
        )
        tokenizer = AutoTokenizer.from_pretrained(name, trust_remote_code=False)
    except (OSError, ValueError) as error:
        reason = str(error).strip().partition("\n")[0]
        raise OSError(
            f"Could not load the language model {name!r}. Give the name of a causal model on "
            "Hugging Face, which needs a network the first time, or a folder with a model and its "
            f"tokenizer. ngram_model() works offline. The cause: {reason}"
        ) from error
    if report["missing_keys"]:  # transformers fills these with new random numbers at every load
        missing = min(report["missing_keys"])
        raise _refusal(name, f"its files lack some of its weights, such as {missing}")
    return module.eval(), tokenizer
