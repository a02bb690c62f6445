"""The scenes that Python builds have the shape that js/scene.ts declares, as tsc judges it."""

import base64
import json
import shutil
import subprocess

import mec_widget as mec
from mec_widget.widget.views import VIEWS
from tests.support import ROOT, P, Q


def scenes():
    """Between them they have every optional part."""
    labelled = mec.Marginal([1, 1, 2], ["the same start, one", "the same start, two", "x"])
    yield json.loads(mec.MECWidget(labelled, range(1, 80), P, controls=[], locked=[(0, 0)])._scene)
    w = mec.MECWidget(P, Q, step=4, moves=[(0, 0)])
    table = base64.b64encode(b"k,a,b,c\nu,1,2,3\nv,4,5,7").decode()
    edits = [
        *({"type": "view", "value": view} for view in VIEWS),
        *({"type": "set", "axis": 0, "index": index, "value": "0.6"} for index in (0, 1)),
        {"type": "table", "file": table},
        {"type": "code"},
        {"type": "add slide"},
    ]
    for edit in edits:
        w._handle_custom_msg({**edit, "id": "edit"}, [])
        yield json.loads(w._scene)


def complaints(scenes, folder):
    shutil.copytree(ROOT / "js", folder, dirs_exist_ok=True)
    (folder / "node_modules").symlink_to(ROOT / "node_modules")
    lines = (f"export const scene{n}: Scene = {json.dumps(x)};" for n, x in enumerate(scenes))
    imports = 'import type { Scene } from "./scene";\nimport "./views";\n'
    (folder / "real.ts").write_text(imports + "\n".join(lines))
    command = [ROOT / "node_modules/.bin/tsc", "--strict", "--noEmit", "--skipLibCheck", "real.ts"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False).stdout


def test_real_scenes_have_the_declared_shape(tmp_path):
    assert complaints(scenes(), tmp_path) == ""


def test_a_field_too_many_or_too_few_would_be_noticed(tmp_path):
    more, fewer, *_ = scenes()
    more["sides"][0]["stray"] = 1
    del fewer["readout"]["verdict"]
    said = complaints([more, fewer], tmp_path)
    assert ("stray" in said, "verdict" in said) == (True, True)
