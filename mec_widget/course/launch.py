"""Opens JupyterLab on a lesson that is already running.

The lesson is run in the kernel of its own session before the browser opens. JupyterLab then joins
that session and finds the widgets alive, so the reader starts at the top with no key to press.
"""

import secrets
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from jupyter_core.utils import ensure_async
from jupyterlab.labapp import LabApp
from nbclient import NotebookClient
from tornado.web import HTTPError
from traitlets.config import Config

from .editions import Notebook


def launch(path: Path, original: Notebook, arguments: Sequence[str]) -> None:
    """Serve the notebook's folder until interrupted. `arguments` are JupyterLab's own."""
    with tempfile.TemporaryDirectory() as workspaces:
        # All for this run only: the user's tabs, settings and trusted notebooks stay as they are.
        settings = {
            "ServerApp": {
                "root_dir": str(path.parent.resolve()),
                "tornado_settings": {"page_config_hook": _without_news},
            },
            "LabApp": {
                "default_url": f"/lab/tree/{path.name}",
                "workspaces_dir": workspaces,
            },
            "NotebookNotary": {"db_file": ":memory:", "secret": secrets.token_bytes()},
        }
        server = LabApp.make_serverapp(
            jpserver_extensions={"jupyterlab": True}, config=Config(settings)
        )
        server.aliases.update(LabApp.aliases)
        server.initialize([*arguments], new_httpserver=False, starter_extension=LabApp.name)
        print("Running the first lesson. JupyterLab opens in a moment.", flush=True)
        server.io_loop.run_sync(lambda: _run(server, path.name, original))
        server.init_httpserver()
        server.start()


def _without_news(handler: object, page: dict[str, Any]) -> dict[str, Any]:
    """JupyterLab asks about news even when it has no address for any, so the plugin must go."""
    news = "@jupyterlab/apputils-extension:announcements"
    return {**page, "disabledExtensions": [*page.get("disabledExtensions", ()), news]}


async def _run(server: Any, name: str, original: Notebook) -> None:
    """Run the cells that are the course's own. Any that the reader changed are left unrun."""
    try:
        model = await ensure_async(server.contents_manager.get(name))
    except HTTPError:
        return  # it is damaged, which JupyterLab will say
    notebook = model["content"]
    notebook.metadata.pop("widgets", None)  # saved from a kernel that is gone
    session = await server.session_manager.create_session(
        path=name, name=name, type="notebook", kernel_name="python3"
    )
    kernel = server.kernel_manager.get_kernel(session["kernel"]["id"])
    client = NotebookClient(notebook, km=kernel, allow_errors=True, store_widget_state=False)
    client.reset_execution_trackers()
    ours = {cell["source"] for cell in original["cells"]}
    channels = await client.async_start_new_kernel_client()
    try:
        for index, cell in enumerate(notebook.cells):
            if cell.cell_type != "code":
                continue
            # Widgets show only in a trusted notebook, so of old outputs only plain text may stay.
            cell.outputs = [each for each in cell.outputs if each.output_type == "stream"]
            cell.metadata["trusted"] = True
            if cell.source in ours:
                await client.async_execute_cell(cell, index)
    finally:
        channels.stop_channels()
    await ensure_async(server.contents_manager.save(model, name))
