"""The solvers under Pyodide, from the very files that a live page holds."""

import base64
import gzip
import io
import json
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

from mec_widget.wasm.packing import python_script
from tests.support import REFERENCE

from . import cases

HERE = Path(__file__).parent


@pytest.mark.exhaustive
def test_the_reference_cases_and_every_method_give_what_they_give_here(tmp_path):
    packed = json.loads(python_script().removeprefix("globalThis.mecPython = ").rstrip(";"))
    for name, text in packed.items():
        (tmp_path / name).write_bytes(gzip.decompress(base64.b64decode(text)))
    for name in ("numpy.zip", "ours.zip"):
        zipfile.ZipFile(io.BytesIO((tmp_path / name).read_bytes())).extractall(tmp_path / "site")
    (tmp_path / "library.zip").replace(tmp_path / "python_stdlib.zip")
    shutil.copy(HERE / "cases.py", tmp_path / "site")
    code = f"import cases; cases.report({json.dumps(REFERENCE)!r})"
    command = ["node", HERE / "run.mjs", tmp_path, tmp_path / "site"]
    ran = subprocess.run(command, input=code, capture_output=True, text=True, check=False)
    assert ran.returncode == 0, ran.stderr[-3000:]

    found, entropies = json.loads(ran.stdout)
    assert found.pop("bits of an index") == 32
    assert len(found) > 30
    for name, solved in found.items():
        group, number = name.split()
        case = REFERENCE[group][int(number)]
        for key, value in solved.items():
            assert value == pytest.approx(case.get(key, {}), abs=1e-10), (name, key)
    assert entropies == pytest.approx(cases.entropies(), abs=1e-10)
