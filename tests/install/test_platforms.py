"""What can be shown of Windows and macOS on any system."""

import zipfile

import pytest

from steering_cli import interpreter, layout
from steering_cli.layout import InstallError


@pytest.mark.parametrize(
    ("python_platform", "machine", "name"),
    [
        ("linux-x86_64", "x86_64", "linux-x86_64"),
        ("linux-aarch64", "aarch64", "linux-arm64"),
        ("win-amd64", "ARM64", "windows-x86_64"),
        ("win32", "AMD64", "windows-x86_32"),
        ("macosx-10.13-universal2", "arm64", "macos-arm64"),
    ],
)
def test_platforms_have_godots_names(python_platform, machine, name):
    assert layout.platform_name(python_platform, machine) == name


def make_files(folder, names):
    for name in names.split():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()


@pytest.mark.parametrize(
    ("system", "config", "present", "copied"),
    [
        (
            "win32",
            {},
            "python312.dll python3.dll vcruntime140.dll python.exe Lib/os.py Lib/test/a.py "
            "Lib/site-packages/b.py DLLs/_ctypes.pyd DLLs/libffi-8.dll DLLs/_ssl.pyd "
            "DLLs/libcrypto-3.dll DLLs/tcl86t.dll DLLs/py.ico",
            "python312.dll python3.dll vcruntime140.dll modules/_ctypes.pyd modules/libffi-8.dll",
        ),
        (
            "darwin",
            {"PYTHONFRAMEWORK": "Python"},
            "Python lib/python3.12/os.py lib/python3.12/tkinter/a.py "
            "lib/python3.12/lib-dynload/math.so lib/python3.12/lib-dynload/_tkinter.so",
            "Python modules/math.so",
        ),
        ("darwin", {}, "lib/libpython3.12.dylib lib/python3.12/os.py", "libpython3.12.dylib"),
        (
            "linux",
            {"MULTIARCH": "x86_64-linux-gnu"},
            "lib/x86_64-linux-gnu/libpython3.12.so.1.0 lib/python3.12/os.py",
            "libpython3.12.so.1.0",
        ),
        (
            "linux",
            {"platlibdir": "lib64"},
            "lib64/libpython3.12.so.1.0 lib64/python3.12/os.py",
            "libpython3.12.so.1.0",
        ),
    ],
)
def test_each_layout_of_python_is_bundled(system, config, present, copied, tmp_path):
    make_files(tmp_path / "python", present)
    python = interpreter.describe(
        system, tmp_path / "python", {"py_version_short": "3.12", **config}
    )
    runtime = tmp_path / "runtime"
    binaries = interpreter.copy(python, runtime)
    assert {path.relative_to(runtime).as_posix() for path in binaries} == set(copied.split())
    with zipfile.ZipFile(runtime / "stdlib.zip") as stdlib:
        assert stdlib.namelist() == ["os.pyc"]


def test_an_embeddable_python_is_bundled_without_what_games_do_not_use(tmp_path):
    make_files(tmp_path, "python312.dll vcruntime140.dll python.exe _ctypes.pyd _ssl.pyd")
    with zipfile.ZipFile(tmp_path / "python312.zip", "w") as archive:
        for name in ("os.pyc", "ssl.pyc", "sqlite3/__init__.pyc", "json/decoder.pyc"):
            archive.writestr(name, name)
    python = interpreter.describe("win32", tmp_path, {"py_version_short": "3.12"})
    runtime = tmp_path / "runtime"
    copied = {path.relative_to(runtime).as_posix() for path in interpreter.copy(python, runtime)}
    assert copied == {"python312.dll", "vcruntime140.dll", "modules/_ctypes.pyd"}
    with zipfile.ZipFile(runtime / "stdlib.zip") as stdlib:
        assert stdlib.namelist() == ["json/decoder.pyc", "os.pyc"]


def test_a_static_python_is_told_the_cure(tmp_path):
    make_files(tmp_path, "lib/libpython3.12.a lib/python3.12/os.py")
    with pytest.raises(InstallError, match=r"apt install libpython3\.12.*--enable-shared"):
        interpreter.describe("linux", tmp_path, {"py_version_short": "3.12"})


def test_a_conda_python_without_its_library_is_told_condas_cure(tmp_path):
    make_files(tmp_path, "conda-meta/history lib/libpython3.14.so.1.0 lib/python3.15/os.py")
    with pytest.raises(InstallError, match=r"conda install .* libpython=3\.15`") as refusal:
        interpreter.describe("linux", tmp_path, {"py_version_short": "3.15"})
    assert "apt " not in str(refusal.value)
