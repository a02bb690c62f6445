"""vl-convert's JavaScript engine, with and without a limit on address space."""

import subprocess
import sys

import pytest

from mec_widget.charts import conversion

SPEC = {"mark": "point", "data": {"values": [{"a": 1}]}}

UNDER_A_LIMIT = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (16 * 2**30, 16 * 2**30))

from IPython.core.interactiveshell import InteractiveShell
import mec_widget as mec

shell = InteractiveShell.instance()
w = mec.MECWidget(views=[])
for shown in (mec.heatmap(w.coupling), w):
    print(sorted(shell.display_formatter.format(shown)[0]))
try:
    w.save("figure.png")
except RuntimeError as error:
    print(error)
w.save("page.html")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces this limit.")
def test_under_a_limit_a_chart_is_shown_and_the_kernel_lives(tmp_path):
    printed = subprocess.check_output(
        [sys.executable, "-c", UNDER_A_LIMIT], cwd=tmp_path, text=True
    )
    chart, widget, saving = printed.splitlines()
    assert chart == "['application/vnd.vegalite.v5+json', 'text/plain']"
    assert "image/png" in widget
    assert "ulimit -v" in saving
    assert [path.name for path in tmp_path.iterdir()] == ["page.html"]


def test_under_a_generous_limit_the_child_draws_the_same_and_passes_on_errors(monkeypatch):
    here = conversion.convert(SPEC, "png", 2)
    monkeypatch.setattr(conversion, "_address_space_is_limited", lambda: True)
    with pytest.raises(ValueError, match="Invalid specification"):
        conversion.convert({"no": "chart"}, "svg")
    assert conversion.convert(SPEC, "png", 2) == here
