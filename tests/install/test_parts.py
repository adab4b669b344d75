"""Gathering the parts of another platform's runtime. tests/windows runs the real ones."""

import hashlib
import importlib.metadata
import importlib.util
import io
import re
import struct
import sys
import tomllib
import zipfile

import pytest

from steering_cli import command as cli
from steering_cli import cross, folders, layout, manifest, parts
from steering_cli.compiling import zig
from steering_cli.layout import InstallError
from steering_cli.windows import embeddable

STEM = f"python{layout.PYTHON_TAG[2:]}"
elsewhere = pytest.mark.skipif(sys.platform == "win32", reason="is about the other systems")


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return layout.cache()


def zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


def library(machine=0x8664):
    header = b"MZ".ljust(0x3C, b"\0") + struct.pack("<I4sH", 0x40, b"PE", machine)
    return header.ljust(0x200, b"\0") + bytes(range(251))


def python_zip(stem=STEM, machine=0x8664, magic=importlib.util.MAGIC_NUMBER):
    return zipped({f"{stem}.dll": library(machine), f"{stem}.zip": zipped({"os.pyc": magic})})


@pytest.fixture
def published(server, monkeypatch):
    """The file that stands for python.org's, with its checksum pinned."""
    address, folder = server
    archive = folder / "3.99.1/python-3.99.1-embed-amd64.zip"
    archive.parent.mkdir()
    archive.write_bytes(python_zip())
    pinned = ("3.99.1", hashlib.sha256(archive.read_bytes()).hexdigest())
    monkeypatch.setattr(embeddable, "RELEASES", address)
    monkeypatch.setattr(embeddable, "PINNED", {layout.PYTHON_VERSION: pinned})
    return archive


def test_windows_python_is_downloaded_once_with_progress(published, capsys):
    python = embeddable.get()
    assert python.library.read_bytes() == library()
    assert f"Downloading {published.name}: 100%" in capsys.readouterr().out
    published.unlink()
    assert embeddable.get() == python


def test_a_changed_download_is_refused_and_not_kept(published, cache):
    published.write_bytes(published.read_bytes() + b"!")
    with pytest.raises(InstallError, match="does not match its pinned checksum"):
        embeddable.get()
    assert list((cache / "windows").iterdir()) == []


def test_a_failed_download_names_the_other_way(published):
    published.unlink()
    with pytest.raises(InstallError, match=r"not found.*--python"):
        embeddable.get()


def test_an_archive_from_disk_is_noted_unless_it_is_the_pinned_one(published, tmp_path, capsys):
    embeddable.get(published)
    assert capsys.readouterr().out == ""
    (tmp_path / "own.zip").write_bytes(published.read_bytes() + b"!")
    assert embeddable.get(tmp_path / "own.zip").library.is_file()
    assert "none of the pinned checksums" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "not a zip"),
        (python_zip()[:300], "damaged"),
        (python_zip("python27"), f"not the embeddable Python {layout.PYTHON_VERSION}"),
        (python_zip(machine=0xAA64), "another kind of processor"),
        (python_zip(magic=b"beta"), "other bytecode"),
    ],
    ids=["empty", "cut short", "old", "arm", "beta"],
)
def test_a_wrong_archive_is_refused_with_the_right_ones_name(tmp_path, content, reason):
    (tmp_path / "python.zip").write_bytes(content)
    with pytest.raises(InstallError, match=f"python.zip: .*{reason}.*embed-amd64.zip"):
        embeddable.get(tmp_path / "python.zip")


@elsewhere
@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        (["--platform", "ios"], "ios cannot be made on .*only one for windows-x86_64 or web"),
        (["--platform", "web"], r'a web runtime needs no-such-tool: .*"\.\[cross\]"'),
        (["--python", "python.zip"], "add --platform windows-x86_64"),
        (["--platform", "windows-x86_64"], r'no-such-tool: .*pip install "\.\[cross\]"'),
    ],
)
def test_a_mistake_in_the_flags_changes_nothing(tmp_path, monkeypatch, capsys, flags, reason):
    monkeypatch.setattr(cross, "_TOOLS", ("pip", "no-such-tool"))
    (tmp_path / "project.godot").touch()
    for command in (["install", str(tmp_path)], ["package", "--out", str(tmp_path)]):
        assert cli.main([*command, *flags]) == 2
        (line,) = capsys.readouterr().err.splitlines()
        assert re.search(reason, line)
    assert [path.name for path in tmp_path.iterdir()] == ["project.godot"]


def test_a_new_mac_gets_the_numpy_that_old_ones_load(tmp_path, monkeypatch, capsys):
    version = importlib.metadata.version("numpy")
    described = f"numpy-{version}.dist-info"
    for system in ("11", "14"):
        members = {
            "numpy/system.txt": system,
            f"{described}/METADATA": f"Metadata-Version: 2.1\nName: numpy\nVersion: {version}\n",
            f"{described}/WHEEL": "Wheel-Version: 1.0\n",
            f"{described}/RECORD": "",
        }
        name = f"numpy-{version}-py3-none-macosx_{system}_0_arm64.whl"
        (tmp_path / name).write_bytes(zipped(members))
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path))
    tag = "Tag: cp311-cp311-macosx_{}_0_arm64"
    assert parts.numpy_for_older_macs("macos-arm64", tag.format(11)) == ()
    (folder,) = parts.numpy_for_older_macs("macos-arm64", tag.format(14))
    assert (folder / "numpy/system.txt").read_text() == "11"
    assert parts.numpy_for_older_macs("macos-x86_64", tag.format(14)) == ()
    assert "will need macOS 14" in capsys.readouterr().out


def test_a_signed_windows_library_is_whole_and_a_damaged_one_is_not(tmp_path):
    names = ["signed.dll", "scrambled.pyd", "short.dll"]
    for name in names:
        (tmp_path / name).write_bytes(library())
    manifest.write(tmp_path)
    signed = bytearray(library().ljust(0x300, b"\0") + b"a certificate")
    struct.pack_into("<I", signed, 0x98, 12345)
    struct.pack_into("<II", signed, 0xE8, 0x300, 13)
    contents = [signed, library()[:-1] + b"!", library()[:0x50]]
    for name, content in zip(names, contents, strict=True):
        (tmp_path / name).write_bytes(content)
    listed = manifest.read(tmp_path / manifest.NAME)["files"]
    assert sorted(manifest.damaged_files(tmp_path, listed)) == names[1:]


def test_a_scratch_folder_admits_whom_any_new_folder_does(tmp_path):
    (tmp_path / "plain").mkdir()
    with folders.scratch(tmp_path) as scratch:
        assert scratch.stat().st_mode == (tmp_path / "plain").stat().st_mode
    assert not scratch.exists()


@elsewhere
@pytest.mark.parametrize("compiler", ["no-such-compiler", "false"])
@pytest.mark.parametrize(("broken", "other"), [("CC", "CXX"), ("CXX", "CC")])
def test_zig_is_asked_for_where_no_compiler_works(monkeypatch, compiler, broken, other):
    monkeypatch.setenv(other, "true")
    monkeypatch.setenv(broken, compiler)
    assert zig.is_needed()
    monkeypatch.setenv(broken, "true")
    assert not zig.is_needed()


def test_each_python_that_gets_a_wheel_has_a_windows_python():
    workflow = (layout.checkout() / ".github/workflows/build.yml").read_text()
    assert re.findall(r"\bcp3(\d+)-\*", workflow) == [minor[2:] for minor in embeddable.PINNED]


def test_the_extra_has_the_compiler_that_setup_asks_for():
    project = tomllib.loads((layout.checkout() / "pyproject.toml").read_text())["project"]
    assert zig.REQUIREMENT in project["optional-dependencies"]["cross"]
