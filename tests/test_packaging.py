"""The package as people get it: installed outside the checkout, with only what it requires."""

import json
import os
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

from tests.support import ROOT

# Altair's own requirements, jinja2 and jsonschema, bring these. The widget never loads them.
COMPILED_FOR_ALTAIR = ("markupsafe", "rpds")

MAIN_JOB = """
import importlib.machinery, json, sys
import mec_widget as mec

def compiled():
    suffixes = tuple(importlib.machinery.EXTENSION_SUFFIXES)
    files = [str(getattr(module, "__file__", "")) for module in list(sys.modules.values())]
    inside = [each.partition("site-packages/")[2] for each in files if each.endswith(suffixes)]
    return sorted({each.split("/")[0] for each in inside if each})

w = mec.MECWidget()
w._handle_custom_msg({"type": "set", "axis": 0, "index": 0, "value": 0.44, "id": "drag"}, [])
w.controls = []  # which spares the page a scene for every method
w.save("page.html")
formats = sorted(w._repr_mimebundle_()[0])
for method in ("auto", "cgv", "greedy", "exact"):
    mec.couple(*w.marginals, method=method).bounds()
before_charts = compiled()
import io, pip  # an environment of uv's has no pip of its own, and live pages need one
mec.read_marginals(io.BytesIO(b"caf\\xe9,1"))
mec.heatmap(w.coupling).to_dict()
print(json.dumps([mec.__file__, w.coupling.entropy(), formats, before_charts, compiled()]))
"""


def run(*command, **options):
    environment = {**os.environ, "UV_SYSTEM_CERTS": "1", "PYTHONPATH": ""}
    return subprocess.check_output(command, text=True, env=environment, **options)


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """A repository of the working tree's files, and so with no bundle."""
    clone = tmp_path_factory.mktemp("clone")
    listed = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in filter(lambda name: (ROOT / name).is_file(), listed.split("\0")):
        (clone / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, clone / name)
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.org")
    for command in (("init", "-q"), ("add", "-A"), (*identity, "commit", "-qm", "Test")):
        run("git", *command, cwd=clone)
    return clone


def installed(folder, *requirement):
    """Installs in a new environment, does the main job there, and returns the package's path."""
    python = folder / "env/bin/python"
    run(sys.executable, "-m", "uv", "venv", "-q", "--python", sys.executable, folder / "env")
    # anywidget needs psygnal, whose compiled build is optional. A browser kernel gets the pure one.
    options = ("-q", "--python", python, "--no-binary", "psygnal")
    run(sys.executable, "-m", "uv", "pip", "install", *options, *requirement)
    path, entropy, formats, compiled, with_charts = json.loads(
        run(python, "-c", MAIN_JOB, cwd=folder)
    )
    assert entropy == pytest.approx(2.495, abs=5e-4)
    assert "text/html" in formats
    assert (folder / "page.html").stat().st_size > 800_000
    assert compiled == ["numpy"]
    assert set(with_charts) <= {"numpy", *COMPILED_FOR_ALTAIR}
    run(python, "-m", "mec_widget.course", "course", cwd=folder)
    assert (folder / "course/1-tour.ipynb").is_file()
    return Path(path)


def test_it_installs_from_a_git_url(clone, tmp_path):
    assert installed(tmp_path, f"git+{clone.as_uri()}").is_relative_to(tmp_path)


def test_an_editable_install_builds_the_front_end_in_the_checkout(clone, tmp_path):
    checkout = shutil.copytree(clone, tmp_path / "checkout")
    assert installed(tmp_path, "--editable", checkout).is_relative_to(checkout)


def test_the_wheel_is_pure_and_it_and_the_sdist_carry_the_bundle_and_licences(clone, tmp_path):
    left_by_running = ["my-work/tour.tidiest.json", ".ipynb_checkpoints/1-tour.ipynb"]
    for path in (clone / "notebooks" / name for name in left_by_running):
        path.parent.mkdir()
        path.write_text("{}")
    assert run("git", "status", "--porcelain", cwd=clone) == ""
    # This builds the wheel from the sdist.
    run(sys.executable, "-m", "build", "--installer", "uv", "--outdir", tmp_path, clone)
    [wheel], [sdist] = tmp_path.glob("*-py3-none-any.whl"), tmp_path.glob("*.tar.gz")
    with zipfile.ZipFile(wheel) as archive:
        assert b"vega-lite" in archive.read("mec_widget/static/LICENSES.txt")
        assert archive.read("mec_widget/static/extensions/mec-widget-course/package.json")
        lessons = sorted(Path(name).name for name in archive.namelist() if "notebooks/" in name)
    assert lessons == sorted(path.name for path in (clone / "notebooks").glob("[0-9]*.ipynb"))
    with tarfile.open(sdist) as archive:
        names = " ".join(archive.getnames())
    assert all(f"static/{name}" in names for name in ("app.js", "specs.json", "LICENSES.txt"))
    assert "node_modules" not in names
    assert installed(tmp_path, wheel).is_relative_to(tmp_path)
