"""Covers that users have stored stay readable. Never record these again: add to them."""

import hashlib
import json
from pathlib import Path

import numpy as np
import pytest

import mec_widget as mec
from mec_widget.sequences.harbour import HARBOUR

from .models import AMBIGUOUS, chain

MODELS = {
    "default": mec.ngram_model(),
    "characters": mec.ngram_model(order=3, unit="character"),
    "ambiguous": AMBIGUOUS,
    "chain": chain(),
    "bundles": lambda tokens: 10**6 // np.roll(np.arange(1, 30_001), sum(tokens)),
}
RECORDED = json.loads(Path(__file__).with_name("recorded.json").read_text())


@pytest.mark.parametrize("record", RECORDED, ids=lambda record: record["model"])
def test_a_recorded_cover_is_read(record):
    model = MODELS[record["model"]]
    assert mec.reveal(record["cover"], model, "recorded").decode() == record["message"]


def test_the_default_models_text_is_as_it_was_released():
    assert hashlib.sha256(HARBOUR.encode()).hexdigest()[:16] == "bcd8334439858ced"
