"""Runs a script of this folder in Node.js, with a package from npm."""

import functools
import json
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

_BUILD = Path(__file__).parents[2] / "build"


@functools.cache
def install(package: str, version: str) -> str | None:
    """Returns why the package cannot run here, or None if it can."""
    npm, folder = shutil.which("npm"), _BUILD / package
    if not (npm and shutil.which("node")):
        return "it needs node and npm on the PATH"
    folder.mkdir(parents=True, exist_ok=True)
    wanted = {"private": True, "dependencies": {package: version}}
    (folder / "package.json").write_text(json.dumps(wanted))
    command = [npm, "install", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline"]
    if subprocess.run(command, cwd=folder, capture_output=True, check=False).returncode:
        return f"`npm install` failed in {folder}"
    return None


def run(package: str, script: str, given: Any) -> Any:
    """The script gets a JSON file as its argument, and prints JSON."""
    with tempfile.TemporaryDirectory(dir=_BUILD / package) as folder:
        copy, data = shutil.copy(Path(__file__).with_name(script), folder), Path(folder, "in.json")
        data.write_text(json.dumps(given))
        return json.loads(subprocess.check_output(["node", copy, data], timeout=300))
