"""Runs a lesson's cells in a new Jupyter kernel, in an empty folder."""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat.v4 import new_code_cell, new_notebook

from ...errors import InputError
from . import probe

Outputs = list[dict[str, Any]]

_SECONDS = 600  # for one cell
_STARTS = 3  # tries to start a kernel
_INSTALLS = re.compile(r"(?m)^([ \t]*)[%!].*\b(pip3?|conda|mamba|apt|apt-get) .*\binstall\b.*")


class Kernel:
    def __init__(self, client: NotebookClient) -> None:
        self._client = client

    def run(self, source: str, place: str = "", is_the_lessons: bool = True) -> Outputs:
        """A cell's outputs. Lines that install packages are left out."""
        cell = new_code_cell(_INSTALLS.sub(r"\1pass", source))  # type: ignore[no-untyped-call]
        cells = self._client.nb.cells
        cells.append(cell)
        try:
            self._client.execute_cell(cell, len(cells) - 1, store_history=is_the_lessons)
        except CellTimeoutError:
            raise InputError(f"{place}: It is still running after {_SECONDS} seconds.") from None
        except DeadKernelError:
            raise InputError(f"{place}: It ends the kernel.") from None
        return [*cell.outputs]

    def call(self, function: Callable[..., object], *arguments: object, place: str = "") -> Outputs:
        """Call a function of this package in the kernel. The arguments are plain values."""
        module = f"__import__('importlib').import_module({function.__module__!r})"
        outputs = self.run(f"{module}.{function.__name__}(*{arguments!r});", place, False)
        if error := error_in(outputs):
            raise InputError(f"{place}: {error}")
        return outputs

    def ask(self, function: Callable[..., object], *arguments: object, place: str = "") -> Any:
        """What a function passes last to `probe.send`."""
        forms = [each.get("data", {}) for each in self.call(function, *arguments, place=place)]
        return [each[probe.DATA] for each in forms if probe.DATA in each][-1]


@contextmanager
def new_kernel() -> Iterator[Kernel]:
    """A kernel of this Python, whichever kernels are installed, without the user's profile."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        (empty := Path(folder, "lesson")).mkdir()
        paths = os.pathsep.join(str(Path(each).absolute()) for each in sys.path)
        client = _connected(empty, {**os.environ, "IPYTHONDIR": folder, "PYTHONPATH": paths})
        with client.setup_kernel(cleanup_kc=True):
            kernel = Kernel(client)
            kernel.call(probe.start)
            yield kernel


def _connected(folder: Path, variables: dict[str, str]) -> NotebookClient:
    """Start a kernel. Jupyter chooses its ports beforehand, so another program can take one."""
    options = {"allow_errors": True, "shutdown_kernel": "immediate", "store_widget_state": False}
    quiet = dict.fromkeys(("stdout", "stderr"), subprocess.DEVNULL)
    for _ in range(_STARTS):
        manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        notebook = new_notebook()  # type: ignore[no-untyped-call]
        client = NotebookClient(notebook, manager, timeout=_SECONDS, **options)
        client.start_new_kernel(cwd=folder, env=variables, **quiet)
        with suppress(RuntimeError):  # nbclient has logged it, and has ended that kernel
            client.start_new_kernel_client()
            return client
    raise ChildProcessError(
        f"No Jupyter kernel starts. To see why, run {sys.executable} -m ipykernel"
    )


def error_in(outputs: Outputs) -> str:
    errors = (each for each in outputs if each["output_type"] == "error")
    return next((f"{each['ename']}: {each['evalue']}" for each in errors), "")
