"""Starting the app and a browser, for the tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[2]
PATIENCE = 60_000  # milliseconds; generous, since only a failure waits it out


@dataclass(frozen=True)
class Server:
    url: str
    pid: int
    log: Path


@contextmanager
def serve(*flags, port=None, **environment):
    """The app on this machine, by default on a free port."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = port or probe.getsockname()[1]
    command = [sys.executable, "-m", "streamlit", "run", "app.py", f"--server.port={port}", "--server.headless=true"]
    with tempfile.TemporaryDirectory() as folder, (Path(folder) / "server.log").open("w") as log:
        process = subprocess.Popen([*command, *flags], cwd=ROOT, stdout=log, stderr=log, env=os.environ | environment)
        try:
            server = Server(f"http://127.0.0.1:{port}", process.pid, Path(log.name))
            _await_port(port, process, server.log)
            yield server
        finally:
            process.kill()
            process.wait()


class Restartable:
    """A server that can be replaced by a new one on the same port."""

    def __init__(self, running):
        self._running = running
        self._server = running.enter_context(serve())
        self.url = self._server.url

    def stop(self):
        log = self._server.log.read_text()
        self._running.close()
        assert "Traceback" not in log, log

    def restart(self, pages, *, settled=True):
        """Returns once these pages have lost the old server and found the new one."""
        self.stop()
        for page in pages:
            page.wait_for_selector("[data-test-connection-state]:not([data-test-connection-state=CONNECTED])")
            page.evaluate("document.querySelector('.st-key-keeper-0').dataset.beforeRestart = true")
        self._server = self._running.enter_context(serve(port=int(self.url.rpartition(":")[2])))
        for page in pages:
            page.wait_for_selector("[data-test-connection-state=CONNECTED]", timeout=3 * PATIENCE)
            if settled:
                page.wait_for_selector("[data-before-restart]", state="detached")
                settle(page)


@contextmanager
def restartable():
    with ExitStack() as running:
        server = Restartable(running)
        yield server
        server.stop()


def _await_port(port, process, log):
    deadline = time.monotonic() + 60
    while process.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.05)
    raise RuntimeError(f"The app did not start:\n{log.read_text()}")


class NoBrowser(Exception):
    pass


@contextmanager
def chromium():
    """The Chromium on the PATH, or else Playwright's own."""
    with sync_playwright() as playwright:
        found = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
        if not found and not Path(playwright.chromium.executable_path).exists():
            raise NoBrowser("There is no Chromium. Install it, or run `playwright install chromium`.")
        browser = playwright.chromium.launch(executable_path=found, args=["--disable-gpu", "--disable-quic"])
        try:
            yield browser
        finally:
            browser.close()


def new_page(browser, *, width=1366, height=768, dark=False, touch=False):
    context = browser.new_context(
        viewport={"width": width, "height": height}, color_scheme="dark" if dark else "light", has_touch=touch
    )
    context.set_default_timeout(PATIENCE)
    return context.new_page()


def settle(page):
    """Wait until no run is going on, and the explorer, if it is there, has had all its edits answered."""
    page.wait_for_function(
        """() => document.querySelector('[data-testid=stApp][data-test-script-state=notRunning]')
            && document.querySelector('.st-key-keeper-0')
            && (!document.querySelector('.st-key-explorer')
                || document.querySelector('.pw-explorer[data-state=settled] .pw-canvas[data-ready]'))"""
    )
