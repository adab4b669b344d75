"""Downloads an official Godot release, and checks it against its published checksum."""

import hashlib
import shutil
import tempfile
import urllib.request
import zipfile
from collections.abc import Collection
from pathlib import Path

from steering_cli.layout import InstallError

RELEASES = "https://github.com/godotengine/godot/releases/download"
TAG = "4.6.3-stable"
_TIMEOUT = 60


def _build_name(platform: str) -> str:
    system, architecture = platform.split("-")
    windows = {"x86_64": "win64.exe", "x86_32": "win32.exe", "arm64": "windows_arm64.exe"}
    names = {"linux": f"linux.{architecture}", "macos": "macos.universal"}
    return f"Godot_v{TAG}_{names.get(system) or windows[architecture]}"


def editor(folder: Path, platform: str) -> Path:
    """Return where `fetch` puts the engine."""
    if platform.startswith("macos"):
        return folder / "Godot.app/Contents/MacOS/Godot"
    return folder / _build_name(platform).replace(".exe", "_console.exe")


def template_name(kind: str, platform: str) -> str:
    """Return the file name of a debug or release export template."""
    system, architecture = platform.split("-")
    return {
        "linux": f"linux_{kind}.{architecture}",
        "windows": f"windows_{kind}_{architecture}.exe",
        "macos": "macos.zip",
    }[system]


def fetch(folder: Path, platform: str, releases: str = RELEASES) -> Path:
    """Unpack the editor into a folder, and return its path."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        unpacked = Path(scratch, "unpacked")
        with _download(f"{releases}/{TAG}", f"{_build_name(platform)}.zip", scratch) as archive:
            archive.extractall(unpacked)
        editor(unpacked, platform).chmod(0o755)
        shutil.rmtree(folder, ignore_errors=True)
        unpacked.rename(folder)
    return editor(folder, platform)


def fetch_templates(
    folder: Path, version: str, names: Collection[str], releases: str = RELEASES
) -> None:
    """Put export templates for a version such as 4.6.3.stable into a folder that lacks them."""
    if all((folder / name).is_file() for name in names):
        return
    tag = "-".join(version.rsplit(".", 1))
    folder.mkdir(parents=True, exist_ok=True)
    with (
        tempfile.TemporaryDirectory(dir=folder) as scratch,
        _download(f"{releases}/{tag}", f"Godot_v{tag}_export_templates.tpz", scratch) as archive,
    ):
        for name in names:
            Path(archive.extract(f"templates/{name}", scratch)).replace(folder / name)


def _download(release: str, name: str, folder: str) -> zipfile.ZipFile:
    with urllib.request.urlopen(f"{release}/SHA512-SUMS.txt", timeout=_TIMEOUT) as response:
        published = [line.split() for line in response.read().decode().splitlines()]
    path = Path(folder, name)
    with (
        urllib.request.urlopen(f"{release}/{name}", timeout=_TIMEOUT) as response,
        path.open("w+b") as file,
    ):
        shutil.copyfileobj(response, file)
        file.seek(0)
        checksum = hashlib.file_digest(file, "sha512").hexdigest()
    if [checksum, name] not in published:
        raise InstallError(f"{name}: the download does not match its published checksum")
    return zipfile.ZipFile(path)
