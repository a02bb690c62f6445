"""Opens JupyterLab on the course, with an extension that runs a lesson when it is opened.

The extension is js/course/opening.ts, and only this server has it. It runs a lesson only if its
code is the course's, or was written or run here. Jupyter's trust cannot tell that, since it is
about outputs. So the server keeps a hash of each such version of the code.
"""

import hashlib
import json
import secrets
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from jupyter_server.base.handlers import APIHandler
from jupyter_server.utils import url_path_join
from jupyterlab.labapp import LabApp
from nbformat.sign import SQLiteSignatureStore
from tornado.web import authenticated
from traitlets.config import Config


def launch(folder: Path, lessons: Mapping[str, Any], arguments: Sequence[str]) -> None:
    """Serve the folder until interrupted.

    Args:
        lessons: As the course writes them, by the names of their files. The first is opened.
        arguments: JupyterLab's own.
    """

    def page_config(handler: object, page: dict[str, Any]) -> dict[str, Any]:
        # JupyterLab asks about news even when it has no address for any, so the plugin must go.
        news = "@jupyterlab/apputils-extension:announcements"
        disabled = [*page.get("disabledExtensions", ()), news]
        return {**page, "disabledExtensions": disabled, "mecLessons": [*lessons]}

    with tempfile.TemporaryDirectory() as workspaces:
        # All for this run only: the user's tabs, settings and trusted notebooks stay as they are.
        settings = {
            "ServerApp": {
                "root_dir": str(folder.resolve()),
                "tornado_settings": {"page_config_hook": page_config},
            },
            "LabApp": {
                "default_url": f"/lab/tree/{quote(next(iter(lessons)))}",
                "workspaces_dir": workspaces,
                "extra_labextensions_path": [str(Path(__file__).parents[2] / "static/extensions")],
            },
            "NotebookNotary": {"db_file": ":memory:", "secret": secrets.token_bytes()},
        }
        server: Any = LabApp.make_serverapp(
            jpserver_extensions={"jupyterlab": True}, config=Config(settings)
        )
        server.aliases.update(LabApp.aliases)
        server.initialize([*arguments], starter_extension=LabApp.name)

        # Not in the course's folder, which may itself have come from somebody else.
        record = str(Path(server.data_dir, "mec-widget-own-code.db"))
        store: Any = SQLiteSignatureStore(record)  # type: ignore[no-untyped-call]
        for notebook in lessons.values():
            code = (cell["source"] for cell in notebook["cells"] if cell["cell_type"] == "code")
            store.store_signature(*_signature(code))
        address = url_path_join(server.base_url, "mec-widget/own-code")
        server.web_app.add_handlers(".*$", [(address, _OwnCode, {"store": store})])
        server.start()


class _OwnCode(APIHandler):
    """Given the sources of a lesson's code cells, PUT records them and POST asks if they were."""

    def initialize(self, store: Any) -> None:
        self._store = store

    @authenticated
    def put(self) -> None:
        self._store.store_signature(*_signature(json.loads(self.request.body)))

    @authenticated
    def post(self) -> None:
        is_own = self._store.check_signature(*_signature(json.loads(self.request.body)))
        self.finish(json.dumps(is_own))


def _signature(sources: Iterable[str]) -> tuple[str, str]:
    code = json.dumps([source for source in sources if source.strip()])
    return hashlib.sha256(code.encode()).hexdigest(), "sha256"
