import json

import pytest

import mec_widget as mec


class Screen:
    """Stands where the browser does: sends edits to a widget and reads its scenes."""

    def __init__(self, widget):
        self.widget = widget

    @property
    def scene(self):
        return json.loads(self.widget._scene, parse_constant=pytest.fail)

    def send(self, kind, **details):
        """Returns the error in the reply, if there is one."""
        self.widget._handle_custom_msg({"type": kind, "id": "edit", **details}, [])
        return self.scene["reply"].get("error")

    def do(self, kind, **details):
        assert self.send(kind, **details) is None

    def wait(self):
        """Ask for the open view's long work until it is done, as the browser does in a pause."""
        while self.scene["working"]:
            self.do("idle")

    def headline(self):
        readout = self.scene["readout"]
        return " ".join(readout[part] for part in ("lead", "value", "verdict")).strip()

    def marks(self):
        return {mark["label"]: mark["text"] for mark in self.scene["ruler"]["marks"]}


@pytest.fixture(scope="session")
def screen_of():
    return Screen


@pytest.fixture
def w():
    widget = mec.MECWidget()
    yield widget
    widget.close()


@pytest.fixture
def screen(w):
    return Screen(w)
