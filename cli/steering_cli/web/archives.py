"""Packs Python packages for the page to download."""

import hashlib
import io
import subprocess
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path

from steering_cli import folders, layout, manifest, progress
from steering_cli.layout import InstallError
from steering_cli.web import pyodide

# Docstrings are left out. But Pyodide reads its own, and ours are help for scripts.
_COMPILE = """
import os, py_compile
os.chdir("/sources")
for folder, _, names in os.walk("."):
    for path in (f"{folder}/{name}"[2:] for name in names if name.endswith(".py")):
        level = 0 if path.startswith(("pyodide", "_pyodide", "steering")) else 2
        mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
        py_compile.compile(path, f"{path}c", path, True, level, mode)
        os.remove(path)
"""


def compress(content: bytes) -> bytes:
    """Return a zlib stream, which browsers inflate and check. Hosts leave it alone, unlike gzip."""
    return zlib.compress(content, 9)


def pack(name: str, files: Mapping[str, bytes], as_bytecode: bool) -> bytes:
    """Return a compressed zip of these files. It is made once for the same files."""

    def fill(folder: Path) -> None:
        progress.say(f"Packing {name} for the web")
        # Compressed as a whole it is smaller, and Python need not inflate anything.
        with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
            for path, data in sorted((_compiled(files) if as_bytecode else files).items()):
                archive.writestr(zipfile.ZipInfo(path), data)
        (folder / "archive").write_bytes(compress(content.getvalue()))

    recipe = (Path(__file__), pyodide.RUNNER)
    facts = [f"{path} {hashlib.sha256(data).hexdigest()}" for path, data in sorted(files.items())]
    facts += [pyodide.VERSION, str(as_bytecode), *map(manifest.checksum, recipe)]
    return (folders.cached(f"web/packed-{folders.digest(facts)}", fill) / "archive").read_bytes()


def _compiled(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Only Pyodide's own Python can write its bytecode."""
    with folders.scratch(layout.cache().absolute() / "web") as sources:
        for name, data in files.items():
            (sources / name).parent.mkdir(parents=True, exist_ok=True)
            (sources / name).write_bytes(data)
        command = pyodide.command(_COMPILE, sources=sources)
        done = subprocess.run(command, capture_output=True, check=False)
        if done.returncode:
            said = done.stderr.decode(errors="replace").strip()[-500:]
            raise InstallError(f"Pyodide could not compile Python under Node.js: {said}")
        paths = manifest.files_in(sources)
        return {path.relative_to(sources).as_posix(): path.read_bytes() for path in paths}
