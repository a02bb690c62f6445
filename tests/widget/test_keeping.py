import copy
import gc
import json
import math
import os
import pickle
import subprocess
import sys
import threading
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pytest

import mec_widget as mec
from mec_widget.widget import keeping, statefile
from tests.support import AWKWARD_LABELS, P, Q


@pytest.fixture
def path(tmp_path):
    return tmp_path / "demo.json"


@pytest.fixture
def timers(monkeypatch):
    """The timers that were started. Nothing is written unless the test calls one's `function`."""
    started = []
    monkeypatch.setattr(threading.Timer, "start", lambda timer: started.append(timer))
    monkeypatch.setattr(keeping, "time", Mock(monotonic=lambda: 0))
    gc.disable()  # collecting a closed widget closes it again, which writes its file
    yield started
    gc.enable()


def leave(path, *marginals, **traits):
    """Open a widget on the file, change it, and close it."""
    w = mec.MECWidget(*marginals, keep=path)
    for name, value in traits.items():
        setattr(w, name, value)
    w.close()
    return w


def files_beside(path):
    """Without the lock's file, which only some versions of the library delete."""
    return set(path.parent.iterdir()) - {path.with_name(f".{path.name}.lock")}


def test_the_same_call_starts_from_every_part_of_the_state(path):
    first = leave(
        path,
        marginals=[np.arange(1, len(AWKWARD_LABELS) + 1), Q],
        labels=[AWKWARD_LABELS, ["a", "b", "c", "d", "e", "f"]],
        names=["\ud800", "é"],
        alpha=math.inf,
        method="greedy",
        mix=0.1,
        view="build",
        moves=[(0, 0)],
        locked=[(0, 1)],
        controls=["ruler"],
    )
    assert mec.MECWidget(keep=path).to_code() == first.to_code()
    assert json.loads(path.read_text(), parse_constant=pytest.fail)["version"] == 1


def test_the_choices_in_steps_are_kept(path):
    leave(path, choices={3: []})
    assert mec.MECWidget(keep=path).choices == {3: ()}


def test_a_new_process_finds_what_one_that_ended_at_once_left(tmp_path):
    code = "import mec_widget as mec; mec.MECWidget(keep='new/folder/demo.json').alpha = 2"
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)
    assert mec.MECWidget(keep=tmp_path / "new/folder/demo.json").alpha == 2


def test_it_says_that_it_restored_and_offers_the_way_back(path, screen_of):
    assert screen_of(leave(path, alpha=2)).scene["offers"] == []
    screen = screen_of(mec.MECWidget(keep=path))
    assert screen.scene["note"] == f"Restored from {path}."
    [offer] = screen.scene["offers"]
    screen.do(offer["edit"]["type"])
    assert (screen.widget.alpha, screen.scene["note"], screen.scene["offers"]) == (1, "", [])
    assert screen_of(mec.MECWidget(keep=path)).scene["note"] == ""
    screen.do("undo")
    assert mec.MECWidget(keep=path).alpha == 2


@pytest.mark.parametrize(
    "arguments",
    [{"p": Q, "q": P}, {"method": "greedy"}, {"names": ["A", "B"]}, {"views": ["flow"]}],
)
def test_changed_arguments_win(path, arguments):
    leave(path, alpha=2)
    w = mec.MECWidget(keep=path, **arguments)
    assert w.to_code() == mec.MECWidget(**arguments).to_code()
    assert "That call will find it again." in json.loads(w._scene)["note"]


def test_going_back_to_an_earlier_call_finds_its_work(path):
    leave(path, alpha=2)
    for size in range(2, 30):  # only looking, which pushes no work out
        leave(path, P, [1] * size, view="flow")
    for size in range(2, 9):
        leave(path, Q, [1] * size, alpha=size)
    assert mec.MECWidget(keep=path).alpha == 2
    assert mec.MECWidget(Q, [1] * 3, keep=path).alpha == 3
    leave(path, Q, [1] * 9, alpha=9)
    assert mec.MECWidget(keep=path).alpha == 1


def hold(monkeypatch, method, times):
    """Another program holds the file, so that this method of Path fails some times."""
    real, failures = getattr(Path, method), iter(range(times))

    def held(path, *arguments):
        if next(failures, None) is not None:
            raise PermissionError(13, "Permission denied")
        return real(path, *arguments)

    monkeypatch.setattr(Path, method, held)
    monkeypatch.setattr(statefile, "time", Mock())


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("method", ["read_bytes", "replace"])
def test_a_file_that_is_held_for_a_moment_loses_nothing(path, monkeypatch, method):
    leave(path, alpha=2)
    hold(monkeypatch, method, 3)
    assert leave(path, mix=0.5).alpha == 2
    assert mec.MECWidget(keep=path).mix == 0.5


@pytest.mark.parametrize("method", ["read_bytes", "replace"])
def test_a_file_that_is_held_for_long_is_written_afterwards(path, timers, monkeypatch, method):
    leave(path, alpha=2)
    w = mec.MECWidget(keep=path)
    with monkeypatch.context() as patch:
        hold(patch, method, 1000)
        w.mix = 0.5
        with pytest.warns(UserWarning, match="just now") as warned:
            timers[-1].function()
        assert mec.MECWidget(keep=path).mix == 0.5
    assert "Delete" not in str(warned[0].message)
    timers[-1].function()
    assert json.loads(path.read_text())["state"]["mix"] == 0.5


def test_work_that_could_not_be_read_is_not_replaced(path, monkeypatch):
    leave(path, alpha=2)
    with monkeypatch.context() as patch:
        hold(patch, "read_bytes", 1000)
        with pytest.warns(UserWarning, match="running the cell again"):
            w = mec.MECWidget(keep=path)
    w.mix = 0.5
    w.close()
    assert mec.MECWidget(keep=path).alpha == 2


def test_a_missing_drive_gives_a_warning(path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *given: False)
    with pytest.warns(UserWarning, match="cannot be written to"):
        assert leave(path, alpha=2).alpha == 2


def test_what_a_killed_writer_left_is_removed_and_nothing_else(path):
    code = (
        "import os, sys, mec_widget as mec; os.fsync = lambda file: os._exit(0);"
        "mec.MECWidget(keep=sys.argv[1]).alpha = 2"
    )
    subprocess.run([sys.executable, "-c", code, path], check=True)
    [left] = path.parent.glob("*.tmp")
    path.with_name(f".{'a' * 32}.tmp").write_text(left.read_text())
    (other := path.with_name(f".{'b' * 32}.tmp")).write_text("another program's")
    leave(path, alpha=3)
    assert files_beside(path) == {path, other}


def test_an_observed_table_is_kept_and_is_one_of_the_arguments(path):
    w = mec.MECWidget.from_joint([[2, 1], [1, 2]], keep=path)
    w.alpha = 2
    assert mec.MECWidget.from_joint([[2, 1], [1, 2]], keep=path).to_code() == w.to_code()
    assert mec.MECWidget.from_joint([[1, 2], [2, 1]], keep=path).alpha == 1


def test_a_long_marginal_is_written_only_once_it_differs_from_the_codes(path):
    long = np.arange(1, 1001)
    leave(path, long, Q, marginals=[long, P])
    assert path.stat().st_size < 1000
    assert mec.MECWidget(long, Q, keep=path).marginals[1] == tuple(P)
    last = leave(path, long, Q, marginals=[long[::-1], P])
    assert mec.MECWidget(long, Q, keep=path).marginals == last.marginals


def test_a_drag_waits_for_no_writing_and_is_written_within_a_second(path, screen_of, timers):
    screen = screen_of(mec.MECWidget(keep=path))
    for value in (0.1, 0.2, 0.3):
        screen.do("set", axis=0, index=0, value=value, gesture="drag")
    [timer] = timers
    assert (path.exists(), timer.interval < 1) == (False, True)
    timer.function()
    assert json.loads(path.read_text())["state"]["marginals"][0]["probabilities"][0] == 0.3


def test_a_cell_that_runs_again_at_once_loses_nothing(path, timers):
    mec.MECWidget(keep=path).alpha = 2
    assert mec.MECWidget(keep=path).alpha == 2


def test_a_kernel_without_threads_writes_at_once(path, monkeypatch):
    monkeypatch.setattr(threading.Timer, "start", Mock(side_effect=RuntimeError))
    mec.MECWidget(keep=path).alpha = 2
    assert json.loads(path.read_text())["state"]["alpha"] == 2


def test_nothing_is_written_without_keep_or_without_a_change(tmp_path, monkeypatch, screen_of):
    monkeypatch.chdir(tmp_path)
    leave(None, alpha=2)
    screen = screen_of(mec.MECWidget(keep="work/demo.json"))
    screen.do("idle")
    screen.widget.close()
    assert list(tmp_path.iterdir()) == []


def test_copies_pickles_and_copied_code_leave_the_file_alone(path):
    w, scope = leave(path, alpha=2), {}
    exec(w.to_code(), scope)
    for other in (copy.copy(w), copy.deepcopy(w), pickle.loads(pickle.dumps(w)), scope["w"]):
        assert other.alpha == 2
        other.alpha = 3
        other.close()
    assert mec.MECWidget(keep=path).alpha == 2


DAMAGES = {
    "empty": lambda text: "",
    "cut short": lambda text: text[:-20],
    "another program's": lambda text: '{"cells": []}',
    "a list": lambda text: "[1]",
    "too deep": lambda text: "[" * 100_000,
    "newer": lambda text: text.replace('"version": 1', '"version": 2'),
    "no state": lambda text: text.replace('"state"', '"other"'),
    "bad value": lambda text: text.replace('"alpha": 2.0', '"alpha": -1'),
    "bad shape": lambda text: text.replace('"probabilities"', '"other"'),
}


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_file_that_cannot_be_used_is_never_overwritten(path, screen_of, damage):
    leave(path, alpha=2)
    path.write_text(text := DAMAGES[damage](path.read_text()))
    with pytest.warns(UserWarning, match="left as it is") as warned:
        w = leave(path, mix=0.5, sort=True)
    assert (len(ours(warned)), w.alpha, w.mix, path.read_text()) == (1, 1, 0.5, text)
    assert "Changes are not kept" in screen_of(w).scene["note"]


def ours(warned):
    """Old versions of other packages add warnings about what they will remove."""
    return [each for each in warned if each.category is UserWarning]


def test_another_file_that_appears_later_is_not_overwritten(path, timers):
    w = mec.MECWidget(keep=path)
    path.write_bytes(b"\x80precious")
    w.alpha = 2
    with pytest.warns(UserWarning, match="left as it is"):
        w.close()
    assert path.read_bytes() == b"\x80precious"


def test_a_place_that_cannot_be_written_to_gives_one_warning(path):
    path.write_text("a file, where a folder should be")
    with pytest.warns(UserWarning, match="cannot be written to") as warned:
        w = leave(path / "demo.json", alpha=2, mix=0.5)
    assert (len(ours(warned)), w.alpha, w.mix) == (1, 2, 0.5)


def test_a_full_disk_warns_once_keeps_the_old_file_and_is_tried_again(path, timers, monkeypatch):
    leave(path, alpha=2)
    w, text = mec.MECWidget(keep=path), path.read_text()

    def change():
        for w.alpha in (3, 4):
            timers[-1].function()

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", Mock(side_effect=OSError(28, "No space left on device")))
        with pytest.warns(UserWarning, match="No space left") as warned:
            change()
    assert (len(warned), path.read_text(), files_beside(path)) == (1, text, {path})
    w.alpha = 5
    assert mec.MECWidget(keep=path).alpha == 5


def test_two_widgets_on_one_file_leave_the_later_change(path):
    first, second = mec.MECWidget(keep=path), mec.MECWidget(keep=path)
    second.mix = 0.5
    first.alpha = 2
    second.close()
    assert mec.MECWidget(keep=path).to_code() == first.to_code()


def test_the_file_stays_where_it_was_named_and_a_link_stays_a_link(path, monkeypatch):
    monkeypatch.chdir(path.parent)
    Path("link.json").symlink_to(path)
    w = mec.MECWidget(keep="link.json")
    monkeypatch.chdir(path.parent.parent)
    w.alpha = 2
    assert mec.MECWidget(keep=path).alpha == 2
    assert (path.parent / "link.json").is_symlink()


@pytest.mark.parametrize("keep", [True, 3, ""])
def test_keep_must_be_a_file_name(keep):
    with pytest.raises((TypeError, ValueError), match="must be a file name"):
        mec.MECWidget(keep=keep)
