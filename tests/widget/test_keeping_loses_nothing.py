"""`keep` beside other processes, for calls that are nearly equal, and for work in progress."""

import copy
import json
import os
import pickle
import subprocess
import sys
from unittest.mock import Mock

import filelock
import numpy as np
import pytest

import mec_widget as mec
from mec_widget.widget import statefile
from tests.support import Q

# After reading the file it waits, so that without a lock both would write what they had read.
SLOW_WRITER = """
import sys, time, mec_widget as mec
from mec_widget.widget import statefile
write = statefile.write
statefile.write = lambda *given: (time.sleep(0.5), write(*given))
w = mec.MECWidget([1, int(sys.argv[2])], [1, 1], keep=sys.argv[1])
print(flush=True)
input()
w.alpha = 2
w.close()
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "demo.json"


def test_processes_that_share_a_file_under_different_arguments_lose_no_work(path):
    command = [sys.executable, "-c", SLOW_WRITER, path]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    writers = [subprocess.Popen([*command, n], **pipes) for n in "23"]
    for writer in writers:
        writer.stdout.readline()
    for writer in writers:
        os.write(writer.stdin.fileno(), b"\n")
    for writer in writers:
        writer.communicate()
    assert [mec.MECWidget([1, n], [1, 1], keep=path).alpha for n in (2, 3)] == [2, 2]


def test_a_lock_that_is_held_for_long_warns_and_the_work_is_written_later(path, monkeypatch):
    monkeypatch.setattr(statefile, "_LOCK_SECONDS", 0.01)
    w = mec.MECWidget(keep=path)

    def change():
        w.alpha = 2
        w.close()

    with statefile.locked(path), pytest.warns(UserWarning, match="another program is writing"):
        change()
    w.close()
    assert json.loads(path.read_text())["state"]["alpha"] == 2


def test_a_drive_without_locks_still_keeps_the_work(path, monkeypatch):
    monkeypatch.setattr(filelock, "FileLock", Mock(side_effect=OSError(37, "No locks available")))
    w = mec.MECWidget(keep=path)
    w.alpha = 2
    w.close()
    assert json.loads(path.read_text())["state"]["alpha"] == 2


@pytest.mark.parametrize("count", [10**8, 10**12])
def test_counts_that_differ_by_one_are_different_calls(path, count):
    mec.MECWidget([count, count + 1], Q, keep=path).alpha = 2
    reverse = mec.MECWidget([count + 1, count], Q, keep=path)
    reverse.mix = 0.5
    w = mec.MECWidget([count, count + 1], Q, keep=path)
    assert (reverse.alpha, w.alpha, w.mix) == (1, 2, 0)


def test_numbers_that_differ_in_the_last_digit_are_the_same_call(path):
    p = np.random.default_rng(0).dirichlet(np.ones(1000))
    mec.MECWidget(p, Q, keep=path).alpha = 2
    assert mec.MECWidget(np.nextafter(p, np.resize([0, 1], 1000)), Q, keep=path).alpha == 2


def cell_that_adds_methods(path, second=np.outer):
    w = mec.MECWidget(keep=path)
    w.methods["First"] = np.outer
    w.methods["Second"] = second
    return w


def test_choices_of_methods_that_the_cell_adds_after_the_call_are_kept(path, screen_of):
    choices = {
        "method": "Second",
        "corners": ("First", "Second"),
        "menu": ("Second", "greedy"),
        "marks": ("First", "this"),
    }
    w = cell_that_adds_methods(path)
    for name, value in choices.items():
        setattr(w, name, value)
    for _ in range(2):
        screen = screen_of(cell_that_adds_methods(path))
        assert {name: getattr(screen.widget, name) for name in choices} == choices
        assert screen.scene["note"] == f"Restored from {path}."
    screen.do("reset")
    assert (screen.widget.method, list(screen.widget.methods)) == ("cgv", ["First", "Second"])


def test_it_says_that_it_restored_only_if_more_than_the_cells_methods_was_kept(path, screen_of):
    cell_that_adds_methods(path)
    screen = screen_of(cell_that_adds_methods(path))
    assert (screen.scene["note"], screen.scene["offers"]) == ("", [])
    screen.widget.method = "First"
    assert screen_of(cell_that_adds_methods(path)).scene["note"] == f"Restored from {path}."


def test_a_kept_choice_gives_way_to_a_newer_one_and_to_a_function_that_fails(path):
    cell_that_adds_methods(path).method = "Second"
    w = cell_that_adds_methods(path, second=lambda p, q: 1 / 0)
    assert (w.method, list(w.methods)) == ("cgv", ["First", "Second"])
    cell_that_adds_methods(path).method = "Second"
    w = mec.MECWidget(keep=path)
    w.method = "greedy"
    w.methods["Second"] = np.outer
    assert w.method == "greedy"


@pytest.mark.parametrize("is_chosen_after", [False, True])
def test_a_full_build_table_is_adopted_after_a_restore_as_it_is_without(path, is_chosen_after):
    w = mec.MECWidget([3, 1], [3, 1], view="build", keep=path)
    w.moves = [(0, 1), (0, 0), (1, 0)]
    if is_chosen_after:
        w.method = "cgv"
    restored = mec.MECWidget([3, 1], [3, 1], view="build", keep=path)
    for each in (restored, pickle.loads(pickle.dumps(w)), copy.copy(w), w):
        each.view = None
        assert each.joint == (None if is_chosen_after else ((0.5, 0.25), (0.25, 0)))
