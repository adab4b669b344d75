"""What can be shown of Windows and macOS on any system."""

import shutil
import subprocess
import sys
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


def test_a_static_python_is_told_the_cure(tmp_path):
    make_files(tmp_path, "lib/libpython3.12.a lib/python3.12/os.py")
    with pytest.raises(InstallError, match=r"apt install libpython3\.12.*--enable-shared"):
        interpreter.describe("linux", tmp_path, {"py_version_short": "3.12"})


@pytest.mark.skipif(sys.platform != "linux", reason="cross-compiles from Linux")
def test_the_loader_compiles_for_windows_without_warnings(require, tmp_path):
    compiler = require(shutil.which("x86_64-w64-mingw32-gcc"), "MinGW")
    source, library = layout.checkout() / "bridge/native/loader.c", tmp_path / "loader.dll"
    strict = ["-std=c11", "-O2", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]
    subprocess.run([compiler, *strict, "-shared", source, "-o", library], check=True)
    headers = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", library], text=True)
    assert "steering_entry" in headers
