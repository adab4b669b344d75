"""DetourCrowd, compiled to WebAssembly in the npm package recast-navigation, and run by Node.js."""

import functools
import json
import shutil
import subprocess
from pathlib import Path
from typing import Any

VERSION = "0.44.0"
_FOLDER = Path(__file__).parents[2] / "build" / "detour"


@functools.cache
def obstacle() -> str | None:
    """Install the package. Returns why it cannot run here, or None if it can."""
    npm = shutil.which("npm")
    if not (npm and shutil.which("node")):
        return "it needs node and npm on the PATH"
    _FOLDER.mkdir(parents=True, exist_ok=True)
    package = {"private": True, "dependencies": {"recast-navigation": VERSION}}
    (_FOLDER / "package.json").write_text(json.dumps(package))
    command = [npm, "install", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline"]
    if subprocess.run(command, cwd=_FOLDER, capture_output=True, check=False).returncode:
        return f"`npm install` failed in {_FOLDER}"
    return None


def walk(description: dict[str, Any]) -> dict[str, Any]:
    """Return each tick's `ms`, the agents' `ends`, and how many `polygons` Recast has made."""
    script = shutil.copy(Path(__file__).with_suffix(".mjs"), _FOLDER)
    (_FOLDER / "crowd.json").write_text(json.dumps(description))
    printed = subprocess.check_output(["node", script, _FOLDER / "crowd.json"], timeout=300)
    return dict(json.loads(printed))
