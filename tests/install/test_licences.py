"""Each library in a runtime has its notice, or the installer names it."""

import json
import sys
from dataclasses import replace

import pytest

from steering_cli import interpreter, licences


@pytest.fixture
def python(tmp_path):
    (tmp_path / "LICENSE.txt").write_text("Python Software Foundation")
    return interpreter.Interpreter(
        tmp_path / "libpython3.13.so.1.0", (), tmp_path, tmp_path, "3.13"
    )


def add(python, runtime, *built_in):
    licences.add_python(replace(python, built_in=built_in), runtime)
    return (runtime / licences.FOLDER / "CPython.txt").read_text()


def test_the_running_python_lists_its_built_in_modules():
    assert "posix" in interpreter.find().built_in or "nt" in interpreter.find().built_in


def test_libraries_inside_libpython_are_named(python, tmp_path, capsys):
    notice = add(python, tmp_path, "sys", "_ssl", "_hashlib", "_ctypes", "_bz2")
    (line,) = capsys.readouterr().err.splitlines()
    assert "no licence text for bzip2, libffi, OpenSSL, which this Python has inside" in line
    assert "includes bzip2, libffi, OpenSSL," in notice


def test_a_library_that_came_with_its_licence_is_not_called_missing(python, tmp_path, capsys):
    (tmp_path / licences.FOLDER).mkdir()
    (tmp_path / licences.FOLDER / "libbz2.txt").touch()
    assert "bzip2" not in add(python, tmp_path, "sys", "_bz2")
    assert capsys.readouterr().err == ""


def test_the_notices_that_cpythons_licence_leaves_out_are_pointed_to(python, tmp_path, capsys):
    address = "docs.python.org/3.13/license.html"
    assert address in add(python, tmp_path)
    assert address in capsys.readouterr().out


def test_a_conda_library_has_its_licence_or_is_named(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "base_prefix", str(tmp_path))
    (tmp_path / "conda-meta").mkdir()
    for name in ("libkept", "libcleaned"):
        record = {"files": [f"lib/{name}.so.1"], "extracted_package_dir": str(tmp_path / name)}
        (tmp_path / f"conda-meta/{name}.json").write_text(json.dumps(record))
    (tmp_path / "libkept/info/licenses").mkdir(parents=True)
    (tmp_path / "libkept/info/licenses/COPYING").write_text("its terms")
    for name in ("libkept", "libcleaned"):
        licences.add_library(tmp_path / f"lib/{name}.so.1", tmp_path)
    assert (tmp_path / licences.FOLDER / "libkept.txt").read_text() == "its terms"
    (line,) = capsys.readouterr().err.splitlines()
    assert "no licence text for libcleaned" in line
