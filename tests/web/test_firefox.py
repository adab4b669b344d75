"""The exported gallery in Firefox, if there is one. Playwright cannot drive a system's Firefox."""

import json
import os
import shutil
import subprocess
import threading
from urllib.parse import quote

import pytest

from tests.export import games
from tests.web.browser import serve

PREFERENCES = {
    "devtools.console.stdout.content": True,
    "webgl.force-enabled": True,
    # Firefox would call its makers. The page's address is a number.
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
}


def test_every_scene_plays_in_firefox(site, display, tmp_path):
    firefox = shutil.which("firefox") or shutil.which("firefox-esr")
    if not firefox:
        pytest.skip("Firefox is not installed")
    lines = (f'user_pref("{name}", {json.dumps(value)});\n' for name, value in PREFERENCES.items())
    (tmp_path / "user.js").write_text("".join(lines))
    arguments = ["--audio-driver", "Dummy", *map(str, games.arguments(ticks=10))]
    printed = []
    with serve(site.folder) as address:
        page = f"{address}index.html?arguments={quote(json.dumps(arguments))}"
        with subprocess.Popen(
            [firefox, "--no-remote", "--profile", tmp_path, "--window-size=640,480", page],
            env={**os.environ, **display, "HOME": str(tmp_path)},
            stdout=subprocess.PIPE,
            text=True,
        ) as process:
            (timeout := threading.Timer(400, process.terminate)).start()
            for line in process.stdout:
                printed.append(line)
                if "RESULT" in line:
                    break
            timeout.cancel()
            process.terminate()
    assert [line for line in printed if "ERROR" in line] == []
    assert "RESULT" in printed[-1], printed
    report = json.loads(json.loads(printed[-1].split(": ", 1)[1]).removeprefix("RESULT "))
    assert {name: x["moved"] for name, x in report["scenes"].items()} == dict.fromkeys(
        games.SCENES, True
    )
