"""numba's cache on disk, with the real numba and a small loop in a package of its own."""

import os
import subprocess
import sys

import pytest

from mec_widget import loops

pytestmark = pytest.mark.skipif(not loops.can_compile(), reason="needs numba")

HELPER = """
from mec_widget.loops import step

FACTOR = {factor}

@step
def helper(x):
    return FACTOR * x {sign} 1
"""

PROGRAM = """
from mec_widget.loops import Loop
from helpers import helper

@Loop
def loop(x):
    return helper(x)

compiled = loop.sized(float("inf"))
print(compiled(10), "loaded" if compiled.stats.cache_hits else "compiled")
"""


def run(folder, factor=2, sign="+", **variables):
    (folder / "helpers.py").write_text(HELPER.format(factor=factor, sign=sign))
    if not (folder / "program.py").exists():  # numba would notice if this file changed
        (folder / "program.py").write_text(PROGRAM)
    environment = {**os.environ, "NUMBA_CACHE_DIR": "", **variables}
    command = [sys.executable, "-B", folder / "program.py"]
    return subprocess.check_output(command, env=environment, text=True).split()


@pytest.mark.exhaustive
def test_cached_code_is_used_until_a_helper_or_its_constant_changes_in_another_file(tmp_path):
    assert run(tmp_path) == ["21", "compiled"]
    assert run(tmp_path) == ["21", "loaded"]
    assert run(tmp_path, sign="-") == ["19", "compiled"]
    assert run(tmp_path, factor=3) == ["31", "compiled"]


@pytest.mark.skipif(sys.platform == "win32", reason="the user's cache there ignores the variables")
def test_a_loop_is_compiled_where_no_cache_can_be_written(tmp_path):
    in_the_way = tmp_path / "__pycache__"  # a file in the folder's place stops even root
    in_the_way.touch()
    assert run(tmp_path, HOME=str(in_the_way), XDG_CACHE_HOME=str(in_the_way)) == ["21", "compiled"]
    assert list(tmp_path.rglob("*.nbi")) == []
