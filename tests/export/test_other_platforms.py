"""Exports for platforms that cannot run here. Their templates and runtimes hold no real code."""

import struct
import zipfile

import pytest

from steering_cli import layout, manifest
from tests.export import games
from tests.long import long


@pytest.fixture(scope="module")
def project(make_project):
    project = make_project()
    project.remove_runtimes()
    project.write(project.runtime.with_name(".gdignore"), "")
    return project


def zip_of(path, names):
    with zipfile.ZipFile(path, "w") as archive:
        for name in names:
            archive.writestr(name, "nothing")
    return path


def windows_template(path):
    """Just enough of a header for Godot to see a program for x86_64."""
    path.write_bytes(b"MZ".ljust(0x3C) + struct.pack("<I4sH", 0x40, b"PE", 0x8664))
    return path


def unpack_runtime(project, platform):
    folder = project.runtime.with_name(platform) / layout.GAME_PART
    project.write(folder / "modules/platform.txt", platform)
    manifest.write(folder, version=layout.version(), python_library="", binding_library="")


@pytest.mark.parametrize(
    ("features", "reason"),
    [
        ("", "export for web-wasm32.*missing.*`steering install PROJECT --platform web`"),
        long("double", "no Python runtime for double precision.*Linux, Windows, macOS or the web"),
    ],
)
def test_the_web_is_refused_with_the_reason(project, tmp_path, features, reason):
    template = zip_of(tmp_path / "web.zip", ["godot.html", "godot.js", "godot.wasm"])
    games.write_preset(project, "Web", template, custom_features=features)
    games.export(project, tmp_path / "out/index.html", status=1, expect=[reason, "(?i)export"])
    assert list((tmp_path / "out").iterdir()) == []


@pytest.mark.long
def test_windows_is_refused_until_its_runtime_is_there(project, tmp_path):
    options = {"binary_format/architecture": "x86_64", "application/modify_resources": False}
    games.write_preset(project, "Windows Desktop", windows_template(tmp_path / "t.exe"), options)
    cure = "export for windows-x86_64.*`steering install PROJECT --platform windows-x86_64`"
    games.export(project, tmp_path / "out/game.exe", status=1, expect=[cure, "(?i)export"])
    assert list((tmp_path / "out").iterdir()) == []

    unpack_runtime(project, "windows-x86_64")
    games.export(project, tmp_path / "out/game.exe")
    shipped = tmp_path / "out" / layout.GAME_PART / "modules/platform.txt"
    assert shipped.read_text() == "windows-x86_64"
