"""What students stored with release 2c3d12d: their notebooks, and their folders `my-work`."""

import json
import re
from pathlib import Path

import pytest

from mec_widget.course import assert_right
from tests.support import ROOT

LESSONS = json.loads((ROOT / "tests/releases/format-3/lessons.json").read_text())
CASES = [(lesson, "the notebook") for lesson in LESSONS]
CASES += [(lesson, "my-work") for lesson in LESSONS if LESSONS[lesson]["my-work"]]


@pytest.mark.parametrize(("lesson", "stored"), CASES)
def test_each_place_where_work_was_stored_gets_every_mark(student, lesson, stored):
    cells, files = LESSONS[lesson]["cells"], LESSONS[lesson]["my-work"]
    if stored == "my-work":
        Path("my-work").mkdir()
        for name, text in files.items():
            Path("my-work", name).write_text(text)
    marks = 0
    for cell in cells:
        student.run(re.sub(r", saved=.*\)", ")", cell) if stored == "my-work" else cell)
        if check := re.search(r'^check\("(.*?)"', cell, re.MULTILINE):
            assert_right(check[1], student["answer"])
            marks += 1
    assert marks >= 3
