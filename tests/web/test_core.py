"""The core's tests, on the kernels that a web export ships, in Pyodide under Node.js."""

import re
import subprocess
import sys
from pathlib import Path

from steering_cli import folders
from steering_cli.web import pyodide, runtime

ROOT = Path(__file__).parents[2]
TOOLS = ("pytest", "hypothesis", "tqdm")
OPTIONS = [
    *("tests/core", "-q", "-rfEs", "-m", "not long", "-p", "tests.web.in_pyodide"),
    *("-p", "no:cacheprovider", "-p", "no:faulthandler", "--capture=sys", "--tb=short"),
    # That of the other tests needs Godot's tools.
    "--confcutdir=tests/core",
    # These compile the core, run Yuka, hold the digests of glibc's maths, and test `steering run`.
    *(f"--ignore-glob=*/test_{name}.py" for name in ("checked_build", "yuka", "golden", "command")),
]
RUN = """
import os, sys
sys.dont_write_bytecode = True
sys.path[:0] = ["/ours", "/numpy", "/test_tools", "/repository"]
os.chdir("/repository")
import pytest
print("STATUS", int(pytest.main({})))
"""


def fetch_tools(folder):
    platform = re.search(r"-([^-]+)\.whl", pyodide.NUMPY[0])[1]
    command = [sys.executable, "-m", "pip", "install", "--quiet", "--target", folder]
    command += ["--only-binary", ":all:", "--python-version", pyodide.PYTHON_VERSION]
    subprocess.run([*command, "--platform", platform, *TOOLS], check=True)


def command(options=OPTIONS):
    parts = runtime.gather()
    tools = folders.cached(
        f"web/test-tools-{folders.digest([pyodide.VERSION, *TOOLS])}", fetch_tools
    )
    mounts = {"ours": parts.steering, "numpy": parts.numpy, "test_tools": tools, "repository": ROOT}
    return pyodide.command(RUN.format(options), **mounts)


def test_the_cores_tests_pass():
    done = subprocess.run(command(), capture_output=True, text=True, timeout=3600, check=False)
    print(done.stdout[-8000:], done.stderr[-2000:])
    assert done.stdout.endswith("STATUS 0\n")
    counts = {kind: int(n) for n, kind in re.findall(r"(\d+) (passed|skipped)", done.stdout)}
    assert counts["passed"] > 10 * counts["skipped"]
