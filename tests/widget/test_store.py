"""An edit happens wholly or not at all, wherever an interrupt or an error strikes."""

import gc
import linecache
import sys

import numpy as np
import pytest

import mec_widget as mec
from mec_widget.teaching import comparison
from mec_widget.widget import editor, history, replies, scene, sliders, snapshot, store

# Whatever these call only computes, so a fault inside a call is the same as a fault at the call.
FILES = {module.__file__ for module in (store, replies, editor, history, snapshot)}


def run_with_fault(action, position, error):
    """Raise `error` at one of the lines that a change runs. Returns how many lines there are.

    The lines are those of `FILES`, each once, from where the store takes the change.
    """
    lines = []

    def on_line(frame, event, argument):
        line = frame.f_code.co_filename, frame.f_lineno
        has_begun = lines or frame.f_code.co_name in ("answer", "after_assigning")
        # A line event also comes when a `with` ends, where a real interrupt cannot skip the exit.
        is_new = line not in lines and "with " not in linecache.getline(*line)
        if event == "line" and has_begun and is_new:
            lines.append(line)
            if len(lines) - 1 == position:
                raise error
        return on_line

    def on_call(frame, event, argument):
        return on_line if frame.f_code.co_filename in FILES else None

    earlier = sys.gettrace()
    gc.disable()  # collecting another widget closes its store, and would ignore the error
    sys.settrace(on_call)
    try:
        action()
    except type(error) as raised:
        if raised is not error:
            raise
    finally:
        sys.settrace(earlier)
        gc.enable()
    return len(lines)


def everything(screen):
    """The screen, Python's state, and every state that redo and undo then lead to."""
    shown = {key: part for key, part in screen.scene.items() if key not in ("revision", "reply")}
    codes = [screen.widget.to_code()]
    for kind in ("redo", "undo", "undo", "undo"):
        screen.do(kind)
        codes.append(screen.widget.to_code())
    return shown, codes


CHANGES = {
    "drag": lambda screen: screen.send("set", axis=0, index=0, value=0.2, gesture="drag"),
    "typing": lambda screen: screen.send("set", axis=1, index=1, value="0.4"),
    "undo": lambda screen: screen.send("undo"),
    "assignment": lambda screen: setattr(screen.widget, "alpha", 2),
}


@pytest.mark.exhaustive
@pytest.mark.parametrize("change", CHANGES)
def test_a_fault_at_any_line_leaves_all_of_the_old_or_all_of_the_new(screen_of, change):
    def trial(position, error):
        screen = screen_of(mec.MECWidget([1, 1], [1, 3], controls=["history"]))
        screen.widget.sort = True
        count = run_with_fault(lambda: CHANGES[change](screen), position, error)
        reply, outcome = screen.scene["reply"], everything(screen)
        screen.widget.close()
        return count, reply, outcome

    count, _, new = trial(None, KeyboardInterrupt())
    *_, old = trial(0, KeyboardInterrupt())
    assert old[1][0] == mec.MECWidget([1, 1], [1, 3], controls=["history"], sort=True).to_code()
    assert (count > 30, old != new) == (True, True)
    kept = set()
    for position in range(count):
        for error in (KeyboardInterrupt(), ValueError("injected")):
            _, reply, outcome = trial(position, error)
            assert outcome in (old, new), position
            if change != "assignment":
                assert ("error" in reply) == (outcome == old), position
            kept.add(outcome == new)
    assert kept == {True, False}


def test_an_interrupted_sending_is_repeated(w, screen):
    sent = []

    def interrupt_the_first(change):
        sent.append(change.new)
        if len(sent) == 1:
            raise KeyboardInterrupt

    w.observe(interrupt_the_first, "_scene")
    screen.do("method", value="greedy")
    assert (len(sent), w.method, screen.scene["toolbar"]["method"]) == (2, "greedy", "greedy")


def broken(*arguments, **options):
    raise ValueError("a bug")


@pytest.mark.parametrize(
    ("module", "name", "replacement"),
    [
        (sliders, "_rescaled", broken),
        (sliders, "_rescaled", lambda *_: np.ones(2) + np.ones(3)),
        (sliders, "room", lambda *_: "text"),  # Python's own TypeError, in a line of ours
        (comparison, "solve", broken),
        (scene, "ruler", lambda *_: float("nan")),
    ],
)
def test_our_own_fault_is_logged_and_not_blamed_on_the_user(
    w, screen, monkeypatch, caplog, module, name, replacement
):
    before = w.to_code()
    monkeypatch.setattr(module, name, replacement)
    assert "a fault in mec-widget" in screen.send("set", axis=0, index=0, value=0.2)
    [record] = caplog.records
    assert (record.exc_info[0] in (ValueError, TypeError), w.to_code()) == (True, before)


def test_a_users_mistake_is_not_logged(screen, caplog):
    assert screen.send("set", axis=0, index=0, value="abc").startswith("'abc' is not a number")
    assert caplog.records == []


def test_a_fault_in_work_that_nobody_waits_for_is_marked_to_be_shown(screen, monkeypatch):
    screen.do("set", axis=0, index=0, value=0.2)
    monkeypatch.setattr(comparison, "solve", broken)
    assert "a bug" in screen.send("idle")
    assert screen.scene["reply"]["background"]
