"""Copies Python packages as bytecode, which starts quickly also from a read-only folder."""

import importlib.machinery
import importlib.util
import marshal
import os
import shutil
import warnings
from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from types import CodeType

from steering_cli.layout import InstallError

_UNUSED_FOLDERS = {"__pycache__", "tests", "include", "distutils", "_pyinstaller", "_examples"}
_UNUSED_SUFFIXES = {".pyc", ".pyi", ".pyx", ".pxd", ".typed", ".a", ".lib", ".h", ".c", ".md"}
_UNUSED_MODULES = {"conftest", "_simd"}
# NumPy 2.2 imports this file of its tests from numpy.testing, which SciPy imports.
_NEEDED_FROM_TESTS = "_core/tests/_natype.py"
_OWN_MODULE_SUFFIX = importlib.machinery.EXTENSION_SUFFIXES[0]
# The magic number, then flags, time and size, none of which is checked without a source file.
_BYTECODE_HEADER = importlib.util.MAGIC_NUMBER + bytes(12)


def locate(package: str) -> Path:
    """Return the folder of an installed package, without importing it."""
    spec = importlib.util.find_spec(package)
    if spec is None or not spec.submodule_search_locations:
        raise InstallError(f"the package {package} is missing; install godot-steering again")
    return Path(next(iter(spec.submodule_search_locations)))


def is_binary(path: Path) -> bool:
    """Tell whether a file is an extension module or a shared library."""
    return path.suffix in (".so", ".pyd", ".dll", ".dylib") or ".so." in path.name


def walk(
    folder: Path, left_out: Collection[str] = (), module_suffix: str = _OWN_MODULE_SUFFIX
) -> Iterator[Path]:
    """Yield the files of a package that running it needs, but no top-level name in `left_out`."""
    for parent, folders, files in os.walk(folder):
        top = left_out if Path(parent) == folder else ()
        folders[:] = sorted(set(folders) - _UNUSED_FOLDERS - set(top))
        left_out_here = {*top, *_UNUSED_MODULES}
        for name in sorted(files):
            path = Path(parent, name)
            for_other_python = ".cpython-" in name and not name.endswith(module_suffix)
            unused = path.suffix in _UNUSED_SUFFIXES or name.split(".")[0] in left_out_here
            if not (unused or for_other_python or name.startswith(".")):
                yield path
    if (folder / _NEEDED_FROM_TESTS).is_file():
        yield folder / _NEEDED_FROM_TESTS


def bytecode(source: Path, shown_as: str) -> bytes:
    """Return the .pyc of a module. It names no folder of the machine that it was made on."""
    with warnings.catch_warnings(action="ignore"):
        code = importlib.machinery.SourceFileLoader("module", str(source)).get_code("module")
    assert code is not None
    return _BYTECODE_HEADER + marshal.dumps(_renamed(code, shown_as))


def _renamed(code: CodeType, filename: str) -> CodeType:
    constants = tuple(
        _renamed(value, filename) if isinstance(value, CodeType) else value
        for value in code.co_consts
    )
    return code.replace(co_filename=filename, co_consts=constants)


def copy(
    source: Path,
    target: Path,
    left_out: Collection[str] = (),
    is_compiled: Callable[[Path], bool] = lambda _: False,
) -> dict[Path, Path]:
    """Copy a package to the folder `target`. Returns each copied binary with its original.

    The source of a binary is left out, if it has that one's name or `is_compiled`.
    """
    binaries = {}
    files = list(walk(source, left_out))
    compiled = {
        path.with_name(path.name.split(".")[0] + ".py") for path in filter(is_binary, files)
    }
    for path in files:
        relative = path.relative_to(source)
        destination = target / relative
        destination.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix != ".py":
            shutil.copyfile(path, destination)
            if is_binary(path):
                binaries[destination] = path
        elif path not in compiled and not is_compiled(path):
            shown_as = f"{source.name}/{relative.as_posix()}"
            destination.with_suffix(".pyc").write_bytes(bytecode(path, shown_as))
    # Wheels keep the libraries that they bring in a folder beside the package.
    libraries = source.with_name(f"{source.name}.libs")
    if libraries.is_dir():
        binaries |= copy(libraries, target.with_name(libraries.name))
    return binaries
