"""Writes the widget's chart specifications: a hook of the build, and a step of `make bundle`."""

import sys
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).parent.parent


def write_specs():
    sys.path.insert(0, str(ROOT))
    from mec_widget.charts.catalogue import live_specs

    target = ROOT / "mec_widget/static/specs.json"
    target.parent.mkdir(exist_ok=True)
    target.write_text(live_specs(), encoding="utf-8")


class SpecsHook(BuildHookInterface):
    def initialize(self, version, build_data):
        write_specs()


if __name__ == "__main__":
    write_specs()
