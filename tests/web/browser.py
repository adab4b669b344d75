"""Serves an exported game on loopback, as a plain file host does, and plays it in a browser."""

import contextlib
import http.server
import json
import os
import shutil
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import parse_qs, quote, unquote, urlsplit

import pytest
from playwright.sync_api import sync_playwright

from tests.harness import process

SUB_PATH = "/games/a new one/"
# Without a picture to show, frames need not wait for the screen.
_HURRY = """
const channel = new MessageChannel(), waiting = [];
channel.port1.onmessage = () => waiting.shift()(performance.now());
window.requestAnimationFrame = (next) => (waiting.push(next), channel.port2.postMessage(0), 0);
"""
_EXIT = "EXIT "
# A template without threads says this when it quits, in any project.
_ENGINES_LEAK = "Pages in use exist at exit in PagedAllocator: N16WorkerThreadPool5GroupE"


@contextlib.contextmanager
def chromium():
    """Yield the system's Chromium, headless."""
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    assert program, "Chromium was not found; install it, or set CHROMIUM to its path"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


class Host(http.server.SimpleHTTPRequestHandler):
    """Sends no special headers. A page's `?arguments=` become the engine's command line."""

    def translate_path(self, path):
        name = unquote(urlsplit(path).path)
        return str(Path(self.directory, name.removeprefix(SUB_PATH) if SUB_PATH in name else "?"))

    def do_GET(self):
        query = parse_qs(urlsplit(self.path).query)
        if "arguments" not in query:
            with contextlib.suppress(ConnectionError):
                super().do_GET()
            return
        page = Path(self.translate_path(self.path)).read_text(encoding="utf-8")
        config = f'"args":{query["arguments"][0]},"onExit":(s) => console.log("{_EXIT}" + s)'
        assert page.count('"args":[]') == 1
        self.send_response(200)
        self.send_header("Content-Type", "text/html; charset=utf-8")
        self.end_headers()
        self.wfile.write(page.replace('"args":[]', config).encode())

    def log_message(self, *_):
        pass


class IsolatingHost(Host):
    """Sends the headers that an engine with threads needs."""

    def end_headers(self):
        self.send_header("Cross-Origin-Opener-Policy", "same-origin")
        self.send_header("Cross-Origin-Embedder-Policy", "require-corp")
        super().end_headers()


@contextlib.contextmanager
def serve(folder, host=Host):
    """Yield the address of a folder."""
    server = http.server.ThreadingHTTPServer(
        ("127.0.0.1", 0), lambda *request: host(*request, directory=folder)
    )
    threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.server_port}{quote(SUB_PATH)}"
    finally:
        server.shutdown()
        server.server_close()


class Tab:
    """A page, with what it has printed and requested."""

    def __init__(self, context):
        self.page = context.new_page()
        self.lines, self.requests = [], []
        self.page.on("console", lambda message: self.lines.append(message.text))
        self.page.on("pageerror", lambda error: self.lines.append(f"ERROR in the page: {error}"))
        self.page.on("request", lambda request: self.requests.append(request.url))

    def open(self, address, arguments=None):
        self.lines.clear()
        query = f"?arguments={quote(json.dumps(list(map(str, arguments))))}" if arguments else ""
        self.page.goto(f"{address}index.html{query}")

    def wait_for(self, start, timeout=180):
        """Return the first line that starts so."""
        __tracebackhide__ = True
        deadline = time.monotonic() + timeout
        while not (found := [line for line in self.lines if line.startswith(start)]):
            if time.monotonic() > deadline or any("ERROR in the page" in x for x in self.lines):
                pytest.fail("\n".join([f"the page did not print {start!r}:", *self.lines[-60:]]))
            self.page.wait_for_timeout(50)
        return found[0]

    def judge(self, expect=()):
        __tracebackhide__ = True
        return process.judge("\n".join(x for x in self.lines if _ENGINES_LEAK not in x), expect)


def add_launcher(project):
    """Let `Site.run_script` work in a project."""
    launcher = project.write("launcher.gd", Path(__file__).with_name("launcher.gd"))
    settings = project.path / "project.godot"
    text = settings.read_text(encoding="utf-8")
    if "run/main_scene" not in text:
        scene = project.write("empty.tscn", '[gd_scene format=3]\n[node name="Empty" type="Node"]')
        text += f'\n[application]\nrun/main_scene="{scene}"\n'
    settings.write_text(f'{text}\n[autoload]\nLauncher="{launcher}"\n', encoding="utf-8")


@dataclass
class Site:
    """An exported game, and the path of its project."""

    path: Path
    folder: Path
    browser: object
    host: type = Host

    @contextlib.contextmanager
    def visit(self):
        """Yield a new player's tab and the game's address. It may load nothing from elsewhere."""
        size = {"width": 1152, "height": 648}
        with (
            serve(self.folder, self.host) as address,
            self.browser.new_context(viewport=size) as context,
        ):
            tab = Tab(context)
            yield tab, address
            assert [url for url in tab.requests if not url.startswith((address, "blob:"))] == []

    def run(self, *arguments, expect=(), script="", timeout=180):
        """Run the game without a picture until it quits. `script` runs before the page's own."""
        __tracebackhide__ = True
        with self.visit() as (tab, address):
            tab.page.add_init_script(_HURRY + script)
            tab.open(address, ["--disable-render-loop", "--audio-driver", "Dummy", *arguments])
            assert tab.wait_for(_EXIT, timeout) == f"{_EXIT}0"
            return tab.judge(expect)

    def run_script(self, file, *arguments, **options):
        """Run an exported script that extends SceneTree and calls quit()."""
        __tracebackhide__ = True
        return self.run("--fixed-fps", 60, f"--launch={file}", "--", *arguments, **options)
