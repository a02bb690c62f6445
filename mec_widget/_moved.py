"""Pickles name a class by its module, so a module that moves must answer to its old name too."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

_NEW_NAMES = {
    "mec_widget.core.roles": "mec_widget.tables.roles",
    "mec_widget.core.roles.picks": "mec_widget.tables.options",
    "mec_widget.core.summary": "mec_widget.display.summary",
    "mec_widget.course.pictures": "mec_widget.course.lessons.pictures",
    "mec_widget.proofs.neighbours": "mec_widget.applications.nearby",
    "mec_widget.solvers.steps": "mec_widget.teaching.steps",
    "mec_widget.solvers.trace": "mec_widget.teaching.trace",
}


class _OldNameImporter:
    """A finder and loader for `sys.meta_path`. It imports nothing until an old name is used."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if name not in _NEW_NAMES:
            return None
        return ModuleSpec(name, self)  # type: ignore[arg-type]  # importlib.abc is slow to import

    def create_module(self, spec: ModuleSpec) -> None:
        """Let Python make an empty module, which `exec_module` replaces."""

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(_NEW_NAMES[module.__name__])


def keep_old_names() -> None:
    sys.meta_path.append(_OldNameImporter())
