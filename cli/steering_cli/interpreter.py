"""Finds the parts of the running CPython, and copies those that a game needs."""

import shutil
import sys
import sysconfig
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

from steering_bridge.names import MODULES, STDLIB
from steering_cli import packages
from steering_cli.layout import InstallError

# Development tools, and whatever would bring a large library along: TLS, SQL, terminals, Tk.
_UNUSED_MODULES = """
    site-packages dist-packages lib-dynload config-* sitecustomize test idlelib tkinter turtle*
    lib2to3 ensurepip venv pydoc_data sqlite3 curses dbm ssl wsgiref xmlrpc _pyrepl msilib
    antigravity this __phello__ __hello__
    _ssl _hashlib _sqlite3 _tkinter _curses* _dbm _gdbm readline nis _crypt _uuid _decimal _zstd
    ossaudiodev audioop _msi _test* _ctypes_test xx* _xx*
    libssl* libcrypto* libtommath tcl* tk* zlib1 winsound _remote_debugging
""".split()  # noqa: SIM905


@dataclass(frozen=True)
class Interpreter:
    """An installation of CPython."""

    library: Path
    companions: tuple[Path, ...]  # libraries that belong beside it
    stdlib: Path  # a folder of sources, or a zip of bytecode
    modules: Path
    version: str
    built_in: tuple[str, ...] = ()  # modules inside the library, which cannot be left out


def find() -> Interpreter:
    """Return the running Python's parts."""
    if sys.implementation.name != "cpython":
        raise InstallError("the runtime is made from CPython: install godot-steering with that")
    python = describe(sys.platform, Path(sys.base_prefix), sysconfig.get_config_vars())
    return replace(python, built_in=tuple(sys.builtin_module_names))


def describe(system: str, prefix: Path, config: Mapping[str, Any]) -> Interpreter:
    """Return the parts of the Python installed in `prefix`, given its build configuration."""
    version = config["py_version_short"]
    companions: tuple[Path, ...] = ()
    if system == "win32":
        candidates = [prefix / f"python{version.replace('.', '')}.dll"]
        companions = (*prefix.glob("python3.dll"), *sorted(prefix.glob("vcruntime*.dll")))
        stdlib, modules = prefix / "Lib", prefix / "DLLs"
        if (embedded := candidates[0].with_suffix(".zip")).is_file():
            stdlib, modules = embedded, prefix
    else:
        stem = f"libpython{config.get('LDVERSION') or version}"
        name = f"{stem}.dylib" if system == "darwin" else f"{stem}.so.1.0"
        lib = prefix / (config.get("platlibdir") or "lib")
        candidates = [lib / name, lib / (config.get("MULTIARCH") or "") / name]
        if config.get("PYTHONFRAMEWORK"):
            candidates.insert(0, prefix / config["PYTHONFRAMEWORK"])
        stdlib = lib / f"python{version}{config.get('abi_thread') or ''}"
        modules = stdlib / "lib-dynload"
    for library in candidates:
        if library.is_file():
            return Interpreter(library, companions, stdlib, modules, version)
    cure = f"On Debian or Ubuntu run `apt install libpython{version}`"
    if (prefix / "conda-meta").is_dir():
        # Without a version, conda may choose the library of another Python.
        cure = f"Run `conda install -c conda-forge libpython={version}` in its environment"
    raise InstallError(
        f"this Python has no shared library ({candidates[0]}), which Godot needs to run it. "
        f"{cure}; otherwise install godot-steering with a Python built with --enable-shared, "
        "or use the addon's zip"
    )


def copy(python: Interpreter, runtime: Path) -> dict[Path, Path]:
    """Copy the interpreter into a runtime. Returns each copied binary with its original."""
    (runtime / MODULES).mkdir(parents=True)
    on_top = (python.library, *python.companions)
    binaries = {runtime / path.name: path for path in on_top}
    for path in sorted(python.modules.glob("*")):
        if packages.is_binary(path) and not is_unused(path.name) and path not in on_top:
            binaries[runtime / MODULES / path.name] = path
    for destination, original in binaries.items():
        shutil.copyfile(original, destination)
    with zipfile.ZipFile(runtime / STDLIB, "w") as archive:
        for name, code in _standard_library(python.stdlib):
            archive.writestr(zipfile.ZipInfo(name), code, zipfile.ZIP_DEFLATED)
    return binaries


def _standard_library(stdlib: Path) -> Iterator[tuple[str, bytes]]:
    """Yield the name and content of each .pyc that a game may need."""
    if stdlib.is_file():
        with zipfile.ZipFile(stdlib) as archive:
            for name in sorted(archive.namelist()):
                if name.endswith(".pyc") and not is_unused(name.split("/")[0]):
                    yield name, archive.read(name)
        return
    left_out = [path.name for path in stdlib.iterdir() if is_unused(path.name)]
    left_out += [name.removesuffix(".py") for name in left_out]
    for path in packages.walk(stdlib, left_out):
        name = path.relative_to(stdlib).as_posix()
        if path.suffix == ".py" and "/test/" not in name:
            yield f"{name}c", packages.bytecode(path, name)


def is_unused(name: str) -> bool:
    """Tell whether every runtime leaves out this module or file of the standard library."""
    return any(fnmatch(name.split(".")[0], pattern) for pattern in _UNUSED_MODULES)
