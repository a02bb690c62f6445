"""How every lesson begins: the line that says how to run it, and its first code cell.

That cell must work, or say what to do, without the package.
"""

import json

FIRST_LINE = (
    "*To start or to go on, choose **Run → Run All Cells** "
    "(Colab: **Runtime → Run all**). Then come back here. Save with Ctrl+S.*"
)

_HEADING = "# Set-up. It loads the package mec-widget."

_ASK = f"""{_HEADING}
try:
    import mec_widget as mec
    from mec_widget.course import check, exercise_board
except ModuleNotFoundError:
    raise ImportError(
        "This lesson needs the package mec-widget. Get its .whl file from your lecturer and run "
        "`%pip install THAT_FILE.whl` in a new cell, or run `pip install .` in a copy of its "
        "source. Then reload this page and run this cell again."
    ) from None"""

_INSTALL = f"""{_HEADING}
import importlib.util
import subprocess
import sys

if importlib.util.find_spec("mec_widget") is None:
    package = {{package}}
    print(f"Installing {{{{package}}}}")
    command = [sys.executable, "-m", "pip", "install", "--", package]
    pip = subprocess.run(command, capture_output=True, text=True)
    if pip.returncode:
        raise ImportError(f"Could not install {{{{package}}}}. pip said:\\n{{{{pip.stderr}}}}")
    importlib.invalidate_caches()
    print("Installed. If the widgets below do not appear, save and reload this page.")

import mec_widget as mec
from mec_widget.course import check, exercise_board"""


def setup_source(install: str | None = None) -> str:
    """The cell's code. `install` is a wheel or URL for pip, to use if the package is missing."""
    if install is None:
        return _ASK
    return _INSTALL.format(package=json.dumps(install, ensure_ascii=False))
