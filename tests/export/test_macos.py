"""Exports for macOS, with Godot's own signing on. The Mach-O files hold no code to run."""

import plistlib
import shutil
import zipfile

import pytest

from steering_cli import layout, macos, manifest
from tests.export import games, mach_o

LIBRARIES = ["Python", "steering_loader.dylib", "packages/numpy/.dylibs/libblas.dylib"]
MODULES = ["modules/math.cpython-313-darwin.so", "packages/numpy/_core/umath.cpython-313-darwin.so"]
DATA = ["stdlib.zip", "packages/numpy/ma/LICENSE", "packages/numpy/ma/core.pyc"]
BUILT_IN_SIGNING = 1
# What Godot says of an export that a plugin has made fail.
FAILED = ["Failed to open .*no runtime for this export", "Project export for preset .* failed"]


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    """Like the official one, it has a universal program only."""
    path = tmp_path_factory.mktemp("template") / "macos.zip"
    description = {"CFBundleExecutable": "$binary", "CFBundleIdentifier": "$bundle_identifier"}
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("macos_template.app/Contents/Info.plist", plistlib.dumps(description))
        archive.writestr(
            "macos_template.app/Contents/MacOS/godot_macos_release.universal",
            mach_o.universal(mach_o.PROGRAM),
        )
    return path


@pytest.fixture(scope="module")
def shared_project(make_project):
    project = make_project()
    project.remove_runtimes()
    project.write(project.runtime.with_name(".gdignore"), "")
    with (project.path / "project.godot").open("a") as settings:
        settings.write("\n[rendering]\ntextures/vram_compression/import_etc2_astc=true\n")
    return project


@pytest.fixture
def project(shared_project, template):
    """A project with no runtime."""
    for runtime in shared_project.runtime.parent.glob("*/"):
        shutil.rmtree(runtime)
    write_preset(shared_project, template)
    return shared_project


def write_preset(project, template):
    options = {
        "binary_format/architecture": "universal",
        "codesign/codesign": BUILT_IN_SIGNING,
        "debug/export_console_wrapper": 2,
    }
    games.write_preset(project, "macOS", template, options)


def add_runtime(project, architecture):
    folder = project.runtime.with_name(f"macos-{architecture}") / layout.GAME_PART
    files = {
        **dict.fromkeys(LIBRARIES, mach_o.thin(architecture, mach_o.LIBRARY)),
        **dict.fromkeys(MODULES, mach_o.thin(architecture, mach_o.MODULE)),
        **dict.fromkeys(DATA, architecture.encode()),
    }
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    macos.prepare_for_signing(folder)
    binaries = [folder / name for name in LIBRARIES + MODULES]
    manifest.write(
        folder, binaries, version=layout.version(), python_library="Python", binding_library=""
    )
    return folder


def check_runtime(app, architecture, source):
    shipped = app / "Contents/Resources" / architecture / layout.GAME_PART
    files = manifest.read(shipped / manifest.NAME)["files"]
    assert len(files) == len(LIBRARIES + MODULES + DATA)
    assert manifest.damaged_files(shipped, files) == []
    assert (shipped / "stdlib.zip").read_text() == architecture
    assert [name for name in LIBRARIES if not mach_o.is_signed(shipped / name)] == []
    # Godot signs no module, so each must keep the signature that the installer gives it.
    for name in MODULES:
        assert (shipped / name).read_bytes() == (source / name).read_bytes()
    assert mach_o.unsealed(app) == []


def test_an_app_gets_both_runtimes_and_is_signed_without_complaint(project, tmp_path):
    sources = {name: add_runtime(project, name) for name in mach_o.PROCESSORS}
    games.export(project, tmp_path / "game.app")
    for architecture, source in sources.items():
        check_runtime(tmp_path / "game.app", architecture, source)


@pytest.mark.long
def test_one_runtime_is_enough_and_a_warning_names_the_other_macs(project, tmp_path):
    source = add_runtime(project, "arm64")
    warning = "not move on Intel Macs.*macos-x86_64.*`steering package`"
    summary = "export for preset .* completed with warnings"
    output = games.export(project, tmp_path / "game.zip", expect=[warning, summary])
    assert len(output.complaints) == 2
    shutil.unpack_archive(tmp_path / "game.zip", tmp_path)
    check_runtime(tmp_path / "Test.app", "arm64", source)


@pytest.mark.long
def test_an_app_without_a_runtime_is_refused_and_nothing_of_it_is_left(project, tmp_path):
    (tmp_path / "game.pck").write_text("another platform's")
    reason = "Cannot export for macos.*runtime is missing.*`steering package`"
    games.export(project, tmp_path / "game.app", status=1, expect=[reason, *FAILED])
    assert [path.name for path in tmp_path.iterdir()] == ["game.pck"]


@pytest.mark.long
def test_a_damaged_runtime_is_refused_and_the_earlier_zip_is_kept(project, tmp_path):
    add_runtime(project, "x86_64")
    (add_runtime(project, "arm64") / "stdlib.zip").write_text("damaged")
    (tmp_path / "game.zip").write_text("the last release")
    reason = "Cannot export for macos-arm64.*damaged.*stdlib.zip"
    games.export(project, tmp_path / "game.zip", status=1, expect=[reason, *FAILED])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["the last release"]


@pytest.mark.long
def test_an_earlier_app_that_godot_did_not_touch_is_kept(project, tmp_path):
    (earlier := tmp_path / "game.app/Contents/Info.plist").parent.mkdir(parents=True)
    earlier.write_text("the last release")
    (tmp_path / "template.zip").write_text("not a zip")
    write_preset(project, tmp_path / "template.zip")
    reasons = ["Cannot export for macos", "Could not find template app", FAILED[1]]
    games.export(project, tmp_path / "game.app", status=1, expect=reasons)
    assert earlier.read_text() == "the last release"
