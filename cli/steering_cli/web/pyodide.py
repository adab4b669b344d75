"""Gets Pyodide, which is CPython for WebAssembly, and the NumPy that is built for it."""

import io
import shutil
import subprocess
import tarfile
import zipfile
from collections.abc import Callable
from pathlib import Path

from steering_cli import downloads, folders

VERSION = "314.0.8"
PYTHON_VERSION = "3.14"
# Each is an address and a SHA-256. The wheel's tags must be those of this Pyodide.
PYODIDE = (
    f"https://registry.npmjs.org/pyodide/-/pyodide-{VERSION}.tgz",
    "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb",
)
NUMPY = (
    "https://files.pythonhosted.org/packages/03/bb/"
    "0b255999cbec85fd50dbfcbc231f2a4c2ad074e5684621e172ecb3740c42/"
    "numpy-2.6.0-cp314-cp314-pyemscripten_2026_0_wasm32.whl",
    "25d2d483a1f15de63ea4a840f2ba0995bcf6e752a51394d67d3460632022a7fc",
)
RUNNER = Path(__file__).with_name("run_python.mjs")


def get() -> Path:
    """Return the folder with Pyodide's files, downloaded once."""

    def unpack(content: io.BytesIO, folder: Path) -> None:
        with tarfile.open(fileobj=content) as archive:
            for member in archive:
                if file := archive.extractfile(member):
                    (folder / Path(member.name).name).write_bytes(file.read())

    return _fetched("pyodide", PYODIDE, unpack)


def get_numpy() -> Path:
    """Return a folder with NumPy unpacked in it, downloaded once."""
    return _fetched("numpy", NUMPY, lambda wheel, folder: zipfile.ZipFile(wheel).extractall(folder))


def _fetched(name: str, pin: tuple[str, str], unpack: Callable[[io.BytesIO, Path], None]) -> Path:
    return folders.cached(
        f"web/{name}-{pin[1][:16]}",
        lambda folder: unpack(io.BytesIO(downloads.fetch(*pin)), folder),
    )


def command(code: str, **mounts: Path) -> list[str]:
    """Return the command that runs Python code in Pyodide. It sees each folder as /NAME."""
    pairs = (word for name, folder in mounts.items() for word in (f"/{name}", str(folder)))
    return [shutil.which("node") or "node", str(RUNNER), str(get()), code, *pairs]


def runs_here() -> bool:
    """Tell whether this machine has a Node.js that can run Pyodide."""
    try:
        return not subprocess.run(command("pass"), capture_output=True, check=False).returncode
    except OSError:
        return False
