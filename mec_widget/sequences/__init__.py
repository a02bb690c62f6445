"""Couplings of sequences, one token at a time, and messages hidden in a model's text."""

from .coupling import SequenceCoupling, couple_sequences
from .cover import Cover
from .hiding import hide, reveal
from .language import language_model
from .ngram import ngram_model

__all__ = [
    "Cover",
    "SequenceCoupling",
    "couple_sequences",
    "hide",
    "language_model",
    "ngram_model",
    "reveal",
]
