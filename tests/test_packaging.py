"""The package as people get it: installed outside the checkout, with only what it requires."""

import json
import os
import shutil
import subprocess
import sys
import tarfile
import zipfile

import pytest

from tests.support import ROOT

MAIN_JOB = """
import json, mec_widget as mec
w = mec.MECWidget()
w._handle_custom_msg({"type": "set", "axis": 0, "index": 0, "value": 0.44, "id": "drag"}, [])
w.save("page.html")
print(json.dumps([mec.__file__, json.loads(w._scene)["readout"], sorted(w._repr_mimebundle_()[0])]))
"""


def run(*command, **options):
    environment = {**os.environ, "UV_SYSTEM_CERTS": "1"}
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


def assert_installs_and_works(requirement, folder):
    python = folder / "env/bin/python"
    run(sys.executable, "-m", "uv", "venv", "-q", "--python", sys.executable, folder / "env")
    run(sys.executable, "-m", "uv", "pip", "install", "-q", "--python", python, requirement)
    path, readout, formats = json.loads(run(python, "-c", MAIN_JOB, cwd=folder))
    assert path.startswith(str(folder))
    assert readout["value"] == "2.495 bits"
    assert "text/html" in formats
    assert (folder / "page.html").stat().st_size > 800_000


def test_it_installs_from_a_git_url(clone, tmp_path):
    assert_installs_and_works(f"git+{clone.as_uri()}", tmp_path)


def test_the_wheel_and_the_sdist_carry_the_bundle_and_its_licences(clone, tmp_path):
    run(sys.executable, "-m", "build", "--installer", "uv", "--outdir", tmp_path, clone)
    [wheel], [sdist] = tmp_path.glob("*.whl"), tmp_path.glob("*.tar.gz")
    with zipfile.ZipFile(wheel) as archive:
        assert b"vega-lite" in archive.read("mec_widget/static/LICENSES.txt")
    with tarfile.open(sdist) as archive:
        names = " ".join(archive.getnames())
    assert all(f"static/{name}" in names for name in ("app.js", "LICENSES.txt"))
    assert "node_modules" not in names
    assert_installs_and_works(wheel, tmp_path)
