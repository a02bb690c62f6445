"""Real notebook servers on loopback, and a Chromium that can reach nothing else."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import anywidget
from playwright.sync_api import expect, sync_playwright

# Only a failing test waits this long. It is generous, so that a busy machine fails none.
expect.set_options(timeout=60_000)

SCRIPTS = Path(__file__).parent / "node_modules"
# The headless shell comes first, because it opens a page at far less cost than the full browser.
BROWSERS = (
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
)
_ELSEWHERE = re.compile(r"^(?!http://127\.0\.0\.1[:/]|file:|blob:|data:)")
_OFFLINE_LAB = {
    "@jupyterlab/apputils-extension:notification": {"fetchNews": "false", "checkForUpdates": False},
    "@jupyter-widgets/jupyterlab-manager:plugin": {"saveState": True},
    "@jupyterlab/docmanager-extension:plugin": {"autosave": False},
}
# The tests' environment has these, and a user's need not. Without them JupyterLab starts sooner.
_UNUSED_EXTENSIONS = ("@jupyter/nbgrader", "@voila-dashboards/jupyterlab-preview")
_UNUSED_ON_THE_SERVER = (
    *("jupyter_lsp", "voila.server_extension"),
    *(f"nbgrader.server_extensions.{name}" for name in ("formgrader", "validate_assignment")),
    *(f"nbgrader.server_extensions.{name}" for name in ("assignment_list", "course_list")),
)
# Uncaught errors that two hosts raise by themselves: Notebook 7 as it loads its settings, and
# Jupyter Book 1, which includes one of its scripts twice.
_ERRORS_OF_HOSTS = re.compile(r"reading 'schema'\)\s+at \S+/notebook_core\.|'THEBE_JS_URL'")


@contextmanager
def chromium():
    """One on PATH, or else Playwright's own. With neither, this raises."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=next(filter(None, map(shutil.which, BROWSERS)), None),
            args=["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        )
        yield browser
        browser.close()


def until(condition, seconds=60):
    """The condition's first true value. An assertion inside it may fail until the time is up."""
    deadline = time.monotonic() + seconds
    while True:
        try:
            value = condition()
            assert value, "This never came true."
            return value
        except AssertionError:
            if time.monotonic() > deadline:
                raise
        time.sleep(0.05)


def offline_page(browser, width=1280, height=1100, **options):
    """A page that records its uncaught `errors`, and the requests that it `blocked`."""
    context = browser.new_context(viewport={"width": width, "height": height}, **options)
    context.set_default_timeout(60_000)
    page = context.new_page()
    page.errors, page.blocked = [], []
    page.on("pageerror", lambda error: page.errors.append(error.stack or error.message))
    context.route(_ELSEWHERE, lambda route: (page.blocked.append(route.request.url), route.abort()))
    return page


def phone_page(browser):
    return offline_page(browser, 360, 740, is_mobile=True, has_touch=True)


def assert_no_errors(errors):
    """Whatever was thrown and not caught is a failure, unless it is known to be a host's own."""
    ours = [error for error in errors if not _ERRORS_OF_HOSTS.search(error)]
    assert not ours, ours


def accessibility_faults(part):
    """What axe-core finds in a part of a page, each as its rule and its first element."""
    if part.page.evaluate("!window.axe"):
        part.page.evaluate((SCRIPTS / "axe-core/axe.min.js").read_text())
    # Without `resultTypes`, most of axe's time goes on describing the elements that pass.
    run = "async (part) => (await axe.run(part, { resultTypes: ['violations'] })).violations"
    return [(each["id"], each["nodes"][0]["html"]) for each in part.evaluate(run)]


@contextmanager
def watched(page):
    """Closes the page afterwards. Nothing in it may have failed, or have left the machine."""
    try:
        yield page
    finally:
        page.context.close()
    assert_no_errors(page.errors)
    assert not page.blocked, page.blocked


def refuse_quietly(page, pattern):
    """Refuse what a host loads from a CDN by itself, and do not count it as `blocked`."""
    page.route(re.compile(pattern), lambda route: route.abort())


def serve_widget_manager(page):
    """Pages outside Jupyter load the widget manager from a CDN. Here they get local copies."""
    copies = {
        r"require(\.min)?\.js": SCRIPTS / "requirejs/require.js",
        r"embed-amd\.js": SCRIPTS / "@jupyter-widgets/html-manager/dist/embed-amd.js",
        r"^https:.*anywidget": Path(anywidget.__file__).parent / "nbextension/index.js",
    }
    for pattern, path in copies.items():
        page.route(re.compile(pattern), lambda route, _, path=path: route.fulfill(path=path))


@contextmanager
def server(folder, *arguments):
    """Run `python -m ...` in a folder, with settings of its own. `{port}` is filled in."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    home = Path(folder) / ".home"
    for plugin, settings in _OFFLINE_LAB.items():
        package, name = plugin.split(":")
        path = home / "lab/user-settings" / package / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(settings))
    (home / "labconfig").mkdir(exist_ok=True)
    page = {"disabledExtensions": dict.fromkeys(_UNUSED_EXTENSIONS, True), "buildCheck": False}
    (home / "labconfig/page_config.json").write_text(json.dumps(page))
    unused = {"jpserver_extensions": dict.fromkeys(_UNUSED_ON_THE_SERVER, False)}
    (home / "jupyter_server_config.json").write_text(json.dumps({"ServerApp": unused}))
    places = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR", "XDG_CONFIG_HOME")
    environment = {
        **os.environ,
        **dict.fromkeys(places, str(home)),
        "JUPYTER_PREFER_ENV_PATH": "0",  # so that these settings come before the environment's
        "MARIMO_SKIP_UPDATE_CHECK": "1",
    }
    command = [sys.executable, "-m", *(each.format(port=port) for each in arguments)]
    log = home / f"{port}.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            command, cwd=folder, env=environment, stdout=output, stderr=output
        )
    try:
        deadline = time.monotonic() + 90
        while True:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"{arguments[0]} did not start:\n{log.read_text()}")
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        process.terminate()
        try:
            process.wait(20)
        except subprocess.TimeoutExpired:
            process.kill()


TOKEN = os.urandom(16).hex()


def jupyter(folder, application="jupyterlab"):
    prefix = "LabApp" if application == "jupyterlab" else "JupyterNotebookApp"
    return server(
        folder,
        application,
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port={port}",
        "--ServerApp.port_retries=0",
        f"--IdentityProvider.token={TOKEN}",
        f"--{prefix}.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",
    )
