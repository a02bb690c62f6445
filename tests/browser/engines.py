"""Debian's Firefox and WebKitGTK under selenium. Neither can reach anything but loopback."""

import json
import os
import shutil
import socket
import subprocess
from contextlib import ExitStack, contextmanager

from PIL import ImageGrab
from selenium import webdriver
from selenium.webdriver.common.options import ArgOptions
from selenium.webdriver.remote.command import Command

from .hosts import until

SIZE = 1366, 1000
MOUSE = 6  # fine, and able to hover; a headless Firefox would report no pointer


def program(*names):
    if found := next(filter(None, map(shutil.which, names)), None):
        return found
    raise FileNotFoundError(f"{names[0]} is not installed. Run `make browsers`.")


@contextmanager
def running(*command, **options):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, **quiet | options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def dead_end():
    """A port of ours where nothing listens. As a browser's proxy, it refuses every request."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{held.getsockname()[1]}"
        settings = {"httpProxy": address, "sslProxy": address, "noProxy": ["127.0.0.1"]}
        yield webdriver.Proxy({"proxyType": "MANUAL", **settings})


class Marionette:
    """Stands in for geckodriver, which Debian lacks. Firefox takes WebDriver's commands itself."""

    COMMANDS = {  # noqa: RUF012
        Command.NEW_SESSION: "WebDriver:NewSession",
        Command.GET: "WebDriver:Navigate",
        Command.SCREENSHOT: "WebDriver:TakeScreenshot",
        Command.SET_TIMEOUTS: "WebDriver:SetTimeouts",
        Command.SET_WINDOW_RECT: "WebDriver:SetWindowRect",
        Command.W3C_ACTIONS: "WebDriver:PerformActions",
        Command.W3C_CLEAR_ACTIONS: "WebDriver:ReleaseActions",
        Command.W3C_EXECUTE_SCRIPT: "WebDriver:ExecuteScript",
        Command.W3C_EXECUTE_SCRIPT_ASYNC: "WebDriver:ExecuteAsyncScript",
        Command.QUIT: "WebDriver:DeleteSession",
    }

    def __init__(self, port):
        with socket.create_connection(("127.0.0.1", port), timeout=180) as connection:
            self.stream = connection.makefile("rwb")
        self.read()  # its greeting

    def read(self):
        length = b""
        while (byte := self.stream.read(1)) not in (b":", b""):
            length += byte
        return json.loads(self.stream.read(int(length)))

    def execute(self, command, parameters):
        parameters.pop("sessionId", None)
        if command == Command.NEW_SESSION:
            parameters = parameters["capabilities"]["alwaysMatch"]
        if command == Command.SCREENSHOT:
            parameters = {"full": False}
        message = json.dumps([0, 1, self.COMMANDS[command], parameters]).encode()
        self.stream.write(b"%d:%s" % (len(message), message))
        self.stream.flush()
        _, _, error, result = self.read()
        if error:
            raise RuntimeError(f"{error['error']}: {error['message']}")
        return result if result and "value" in result else {"value": result}

    def close(self):
        self.stream.close()


@contextmanager
def firefox(folder):
    with dead_end() as proxy:
        port = int(proxy.http_proxy.rpartition(":")[2])
        # From its start, and not only the session's: Firefox calls home as it opens.
        settings = {"marionette.port": 0, "network.proxy.type": 1, "network.dns.disabled": True}
        settings["ui.primaryPointerCapabilities"] = settings["ui.allPointerCapabilities"] = MOUSE
        for scheme in ("http", "ssl"):
            settings |= {
                f"network.proxy.{scheme}": "127.0.0.1",
                f"network.proxy.{scheme}_port": port,
            }
        lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});\n" for k, v in settings.items())
        (folder / "user.js").write_text("".join(lines))
        command = program("firefox-esr", "firefox"), "--headless", "--marionette", "--no-remote"
        with running(*command, "--profile", folder, env={**os.environ, "HOME": str(folder)}):
            announced = folder / "MarionetteActivePort"
            port = until(lambda: announced.exists() and announced.read_text(), 120)
            options = ArgOptions()
            with webdriver.Remote(Marionette(int(port)), options=options) as driver:
                yield prepared(driver)


@contextmanager
def webkit(folder):
    with ExitStack() as stack:
        screen = ("-screen", "0", "{}x{}x24".format(*SIZE), "-nolisten", "tcp")
        xvfb = running(program("Xvfb"), "-displayfd", "1", *screen, stdout=subprocess.PIPE)
        display = stack.enter_context(xvfb).stdout.readline().decode().strip()
        environment = {**os.environ, "DISPLAY": f":{display}", "HOME": str(folder)}
        environment["WEBKIT_DISABLE_COMPOSITING_MODE"] = "1"  # there is no GPU to imitate
        service = webdriver.WebKitGTKService(program("WebKitWebDriver"), env=environment)
        options = webdriver.WebKitGTKOptions()
        options.proxy = stack.enter_context(dead_end())
        driver = stack.enter_context(webdriver.WebKitGTK(options, service))
        # The driver's own screenshot sometimes never returns.
        driver.save_screenshot = lambda path: ImageGrab.grab(xdisplay=f":{display}").save(path)
        yield prepared(driver)


def prepared(driver):
    driver.set_window_rect(0, 0, *SIZE)
    driver.set_script_timeout(120)
    return driver


ENGINES = {"firefox": firefox, "webkit": webkit}
