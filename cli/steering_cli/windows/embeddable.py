"""Gets python.org's embeddable CPython for 64-bit Windows.

It must have the running Python's minor version, because that one writes the runtime's bytecode.
"""

import hashlib
import importlib.util
import io
import zipfile
import zlib
from pathlib import Path

from steering_cli import downloads, folders, interpreter, layout, progress
from steering_cli.interpreter import Interpreter
from steering_cli.layout import InstallError

RELEASES = "https://www.python.org/ftp/python"
# A release of each minor version, with the SHA-256 of its package.
PINNED = {
    "3.11": ("3.11.9", "009d6bf7e3b2ddca3d784fa09f90fe54336d5b60f0e0f305c37f400bf83cfd3b"),
    "3.12": ("3.12.10", "4acbed6dd1c744b0376e3b1cf57ce906f9dc9e95e68824584c8099a63025a3c3"),
    "3.13": ("3.13.15", "d1f04d990aee1253d8569e8e5104e30fa9f5fa830899f14843448872d936a2cf"),
    "3.14": ("3.14.7", "d297e5ff019966817ad8502465176139f2d3d840fa4ed84b13bed399a6ab1f15"),
    "3.15": ("3.15.1", "352e232f25b5120508f11a6dfc1bd9076d3e70c30977d552a63338838c2ae8fb"),
}
_STEM = f"python{layout.PYTHON_VERSION.replace('.', '')}"
_WANTED = f"python-{layout.PYTHON_VERSION}.N-embed-amd64.zip"
_X86_64_PROGRAM = b"PE\0\0\x64\x86"


def get(archive: Path | None = None) -> Interpreter:
    """Return the Python in an archive on disk, or else the pinned one, downloaded once."""
    folder = _from_disk(archive) if archive else _from_python_org()
    return interpreter.describe("win32", folder, {"py_version_short": layout.PYTHON_VERSION})


def _from_disk(archive: Path) -> Path:
    content = archive.read_bytes()
    checksum = hashlib.sha256(content).hexdigest()
    folder = folders.cached(_folder_name(checksum), lambda to: _unpack(content, str(archive), to))
    if checksum not in dict(PINNED.values()).values():
        progress.say(f"note: {archive} has none of the pinned checksums, and is used as it is")
    return folder


def _from_python_org() -> Path:
    by_hand = f"get {_WANTED} from python.org, and give it with --python"
    if layout.PYTHON_VERSION not in PINNED:
        raise InstallError(f"no Windows Python {layout.PYTHON_VERSION} is pinned: {by_hand}")
    release, checksum = PINNED[layout.PYTHON_VERSION]
    address = f"{RELEASES}/{release}/python-{release}-embed-amd64.zip"

    def fill(folder: Path) -> None:
        _unpack(downloads.fetch(address, checksum, f"try again, or {by_hand}"), address, folder)

    return folders.cached(_folder_name(checksum), fill)


def _folder_name(checksum: str) -> str:
    return f"windows/python-{layout.PYTHON_TAG}-{checksum[:16]}"


def _unpack(content: bytes, source: str, folder: Path) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            fault = _find_fault(archive)
            if not fault:
                archive.extractall(folder)
    except (zipfile.BadZipFile, zlib.error, KeyError):
        fault = "this is not a zip of Python, or it is damaged"
    if fault:
        raise InstallError(f"{source}: {fault}; python.org's {_WANTED} is needed")


def _find_fault(archive: zipfile.ZipFile) -> str:
    if not {f"{_STEM}.dll", f"{_STEM}.zip"} <= set(archive.namelist()):
        return f"this is not the embeddable Python {layout.PYTHON_VERSION}, which runs this command"
    library = archive.read(f"{_STEM}.dll")
    if not library.startswith(_X86_64_PROGRAM, int.from_bytes(library[0x3C:0x40], "little")):
        return "this Python is for another kind of processor"
    with zipfile.ZipFile(io.BytesIO(archive.read(f"{_STEM}.zip"))) as stdlib:
        if not stdlib.read("os.pyc").startswith(importlib.util.MAGIC_NUMBER):
            return "this Python has other bytecode than the one that runs this command"
    return ""
