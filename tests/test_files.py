"""A file is written whole or not at all."""

import errno
import os
import subprocess
import sys

import pytest

import mec_widget as mec

# With this limit the system takes the first part of a file, and then refuses, as a full disk does.
ON_A_FULL_DISK = """
import resource, signal
import mec_widget as mec
from mec_widget.course.__main__ import main
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))
"""


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("page.html", "mec.MECWidget(views=[]).save('page.html')"),
        ("1-tour.ipynb", "main(['.', '--force'])"),
    ],
)
def test_a_write_that_runs_out_of_space_leaves_the_earlier_file(tmp_path, name, call):
    (path := tmp_path / name).write_text("the earlier one")
    command = [sys.executable, "-B", "-c", ON_A_FULL_DISK + call]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stderr
    assert os.strerror(errno.EFBIG) in said
    assert name in said.splitlines()[-1]
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "the earlier one")


def test_a_saved_page_keeps_its_mode_and_a_link_stays_a_link(tmp_path):
    path, link = tmp_path / "page.html", tmp_path / "link.html"
    path.touch(0o640)
    link.symlink_to(path)
    mec.MECWidget(views=[], controls=[]).save(link)
    assert (link.is_symlink(), path.stat().st_mode & 0o777) == (True, 0o640)
    assert path.read_text().endswith("</html>\n")
