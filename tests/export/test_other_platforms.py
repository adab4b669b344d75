"""Exports for platforms that cannot run here. Their templates and runtimes hold no real code."""

import shutil
import struct
import zipfile

import pytest

from steering_cli import layout, manifest, runtime
from tests.export import games

MAC_TEMPLATE = [
    "macos_template.app/Contents/Info.plist",
    "macos_template.app/Contents/MacOS/godot_macos_release.universal",
]


@pytest.fixture(scope="module")
def project(make_project):
    project = make_project(own_runtime=True)
    shutil.rmtree(project.runtime)
    with (project.path / "project.godot").open("a") as settings:
        settings.write("\n[rendering]\ntextures/vram_compression/import_etc2_astc=true\n")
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
    if platform.startswith("macos"):
        runtime.describe_bundle(folder, folder / "steering_binding.dylib")
    manifest.write(folder, version=layout.version(), python_library="", binding_library="")


def test_the_web_is_refused_with_the_reason(project, tmp_path):
    template = zip_of(tmp_path / "web.zip", ["godot.html", "godot.js", "godot.wasm"])
    games.write_preset(project, "Web", template)
    reason = "There is no Python runtime for Web.*Export to Linux, Windows or macOS"
    games.export(project, tmp_path / "out/index.html", status=1, expect=[reason, "(?i)export"])
    assert list((tmp_path / "out").iterdir()) == []


def test_windows_is_refused_until_its_runtime_is_there(project, tmp_path):
    options = {"binary_format/architecture": "x86_64", "application/modify_resources": False}
    games.write_preset(project, "Windows Desktop", windows_template(tmp_path / "t.exe"), options)
    cure = "Cannot export for windows-x86_64.*`steering package` on windows-x86_64"
    games.export(project, tmp_path / "out/game.exe", status=1, expect=[cure, "(?i)export"])
    assert list((tmp_path / "out").iterdir()) == []

    unpack_runtime(project, "windows-x86_64")
    games.export(project, tmp_path / "out/game.exe")
    shipped = tmp_path / "out" / layout.GAME_PART / "modules/platform.txt"
    assert shipped.read_text() == "windows-x86_64"


def test_a_universal_mac_game_gets_a_runtime_for_each_processor(project, tmp_path):
    options = {"binary_format/architecture": "universal", "codesign/codesign": 0}
    games.write_preset(project, "macOS", zip_of(tmp_path / "macos.zip", MAC_TEMPLATE), options)
    for architecture in ("x86_64", "arm64"):
        unpack_runtime(project, f"macos-{architecture}")
    games.export(project, tmp_path / "out/game.app")
    for architecture in ("x86_64", "arm64"):
        shipped = tmp_path / "out/game.app/Contents/Resources" / architecture / layout.GAME_PART
        assert (shipped / "modules/platform.txt").read_text() == f"macos-{architecture}"
