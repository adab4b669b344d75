"""Collects the licence of everything that is bundled, and names those that it cannot find."""

import importlib.metadata
import json
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from steering_cli import manifest
from steering_cli.interpreter import Interpreter

FOLDER = "licenses"
_LICENCE_NAME = re.compile(r"licen[cs]e|copying|notice|copyright", re.IGNORECASE)
_DEBIAN_COMMON = re.compile(r"/usr/share/common-licenses/[\w.+-]*\w")
# Expat has the same terms as this project.
_EXPAT = b"""

CPython includes Expat.

Copyright (c) 1998-2000 Thai Open Source Software Center Ltd and Clark Cooper
Copyright (c) 2001-2025 Expat maintainers

"""
_PYODIDE = """\
This folder includes Pyodide {0}, which is subject to the terms of the Mozilla Public License,
v. 2.0. You can obtain a copy of that at https://mozilla.org/MPL/2.0/
Its source code is at https://github.com/pyodide/pyodide/tree/{0}

Pyodide includes Emscripten, musl and libffi, under the following terms.

Copyright (c) 2010-2014 Emscripten authors
Copyright (c) 2005-2020 Rich Felker, et al.
Copyright (c) 1996-2025 Anthony Green, Red Hat, Inc and others

"""
_BSD_IN_PYODIDE = b"""

Pyodide includes mpdecimal and Zstandard, under the following terms. The third condition is only
Zstandard's.

Copyright (c) 2008-2025 Stefan Krah. All rights reserved.
Copyright (c) Meta Platforms, Inc. and affiliates. All rights reserved.

Redistribution and use in source and binary forms, with or without modification, are permitted
provided that the following conditions are met:

1. Redistributions of source code must retain the above copyright notice, this list of conditions
   and the following disclaimer.
2. Redistributions in binary form must reproduce the above copyright notice, this list of conditions
   and the following disclaimer in the documentation and/or other materials provided with the
   distribution.
3. Neither the name of the copyright holder nor the names of its contributors may be used to endorse
   or promote products derived from this software without specific prior written permission.

THIS SOFTWARE IS PROVIDED BY THE COPYRIGHT HOLDERS AND CONTRIBUTORS "AS IS" AND ANY EXPRESS OR
IMPLIED WARRANTIES, INCLUDING, BUT NOT LIMITED TO, THE IMPLIED WARRANTIES OF MERCHANTABILITY AND
FITNESS FOR A PARTICULAR PURPOSE ARE DISCLAIMED. IN NO EVENT SHALL THE COPYRIGHT HOLDER OR
CONTRIBUTORS BE LIABLE FOR ANY DIRECT, INDIRECT, INCIDENTAL, SPECIAL, EXEMPLARY, OR CONSEQUENTIAL
DAMAGES (INCLUDING, BUT NOT LIMITED TO, PROCUREMENT OF SUBSTITUTE GOODS OR SERVICES; LOSS OF USE,
DATA, OR PROFITS; OR BUSINESS INTERRUPTION) HOWEVER CAUSED AND ON ANY THEORY OF LIABILITY, WHETHER
IN CONTRACT, STRICT LIABILITY, OR TORT (INCLUDING NEGLIGENCE OR OTHERWISE) ARISING IN ANY WAY OUT OF
THE USE OF THIS SOFTWARE, EVEN IF ADVISED OF THE POSSIBILITY OF SUCH DAMAGE.
"""
_START_OF_MIT_TERMS = b"Permission is hereby granted"
_INCORPORATED = "https://docs.python.org/{}/license.html"
# The library behind each module, and how the names of its shared files start. zlib, xz and SQLite
# are not here, because their terms ask for no notice beside a binary.
_MODULE_LIBRARIES = {
    "_bz2": ("bzip2", "libbz2"),
    "_ctypes": ("libffi", "libffi"),
    "_curses": ("ncurses", "libncurses"),
    "_dbm": ("Berkeley DB or GDBM", "libdb"),
    "_decimal": ("mpdecimal", "libmpdec"),
    "_gdbm": ("GDBM", "libgdbm"),
    "_hashlib": ("OpenSSL", "libcrypto"),
    "_ssl": ("OpenSSL", "libssl"),
    "_tkinter": ("Tcl/Tk", "libtcl"),
    "_uuid": ("libuuid", "libuuid"),
    "_zstd": ("Zstandard", "libzstd"),
    "readline": ("libedit or GNU Readline", "libedit"),
}


def add_python(python: Interpreter, runtime: Path) -> None:
    """Add CPython's licence and Expat's, and name the other code in it. Call this after linking."""
    places = [python.stdlib / "LICENSE.txt", python.library.with_name("LICENSE.txt")]
    found = [path for path in places if path.is_file()][:1]
    _write(runtime, "CPython", found + _from_system_package(python.library))
    address = _INCORPORATED.format(python.version)
    remarks = f"\n\nCPython includes code by others, whose notices are at {address}\n"
    print(f"note: CPython includes code by others; add the notices at {address} to your credits")
    if inside := ", ".join(_linked_into(python, runtime)):
        remarks += f"\nThis build of CPython includes {inside}, under their authors' licences.\n"
        _say_missing(f"{inside}, which this Python has inside {python.library.name}")
    with (runtime / FOLDER / "CPython.txt").open("ab") as file:
        file.write(_EXPAT + _mit_terms() + remarks.encode())


def add_pyodide(version: str, runtime: Path) -> None:
    """Add the notice that Pyodide's licence asks for, and those of the code that it includes."""
    (runtime / FOLDER).mkdir(exist_ok=True)
    notices = _PYODIDE.format(version).encode() + _mit_terms() + _BSD_IN_PYODIDE
    (runtime / FOLDER / "Pyodide.txt").write_bytes(notices)


def _mit_terms() -> bytes:
    own = b"".join(path.read_bytes() for path in _from_distribution("godot-steering", ())[:1])
    return b"".join(own.partition(_START_OF_MIT_TERMS)[1:])


def _linked_into(python: Interpreter, runtime: Path) -> list[str]:
    """Return the libraries of built-in modules that did not come as files, with their licences."""
    behind = (_MODULE_LIBRARIES[name] for name in python.built_in if name in _MODULE_LIBRARIES)
    names = {name for name, stem in behind if not any((runtime / FOLDER).glob(f"{stem}*"))}
    return sorted(names, key=str.lower)


def add_distribution(name: str, runtime: Path, folders: Sequence[Path] = ()) -> None:
    """Add the licences of a Python distribution, from one of the folders or else as installed."""
    _write(runtime, name, _from_distribution(name, folders))


def _from_distribution(name: str, folders: Sequence[Path]) -> list[Path]:
    fetched = list(importlib.metadata.distributions(name=name, path=list(map(str, folders))))
    # Search all matches: in a source tree, the first may be metadata that lists no licence.
    return [
        Path(str(file.locate()))
        for distribution in fetched or importlib.metadata.distributions(name=name)
        for file in distribution.files or []
        if _LICENCE_NAME.search(file.name) and file.parts[0].endswith("-info")
    ]


def add_library(library: Path, runtime: Path) -> None:
    """Add the licence of a library that was taken from the system or from a conda environment."""
    _write(
        runtime, library.name.split(".")[0], _from_conda(library) or _from_system_package(library)
    )


def _say_missing(what: str) -> None:
    print(
        f"note: found no licence text for {what}; add it to your game's credits yourself",
        file=sys.stderr,
    )


def _write(runtime: Path, name: str, sources: list[Path]) -> None:
    texts = [source.read_bytes() for source in dict.fromkeys(sources) if source.is_file()]
    if not texts:
        _say_missing(name)
        texts = [f"This folder includes {name}, under its authors' licence.\n".encode()]
    (runtime / FOLDER).mkdir(exist_ok=True)
    (runtime / FOLDER / f"{name}.txt").write_bytes(b"\n\n".join(texts))


def _from_conda(file: Path) -> list[Path]:
    """Return the licence files of the conda package that owns a file, from conda's cache."""
    prefix, real = Path(sys.base_prefix).resolve(), file.resolve()
    for record in prefix.glob("conda-meta/*.json"):
        package = json.loads(record.read_bytes())
        if real in (prefix / name for name in package.get("files", ())):
            unpacked = package.get("extracted_package_dir")
            return manifest.files_in(Path(unpacked, "info/licenses")) if unpacked else []
    return []


def _from_system_package(file: Path) -> list[Path]:
    """Ask the system's package manager for the licence files of the package that owns a file."""
    real = str(file.resolve())
    if shutil.which("dpkg-query"):
        # With /usr merged, a package may know the file under either of its two paths.
        owners = _ask("dpkg-query", "--search", real, real.removeprefix("/usr"))
        notices = [Path("/usr/share/doc", line.split(":")[0], "copyright") for line in owners[:1]]
        texts = [path.read_text("utf-8", "replace") for path in notices if path.is_file()]
        return notices + [Path(name) for text in texts for name in _DEBIAN_COMMON.findall(text)]
    if shutil.which("rpm"):
        return [Path(line) for line in _ask("rpm", "--query", "--licensefiles", "--file", real)]
    if shutil.which("pacman"):
        owners = _ask("pacman", "--query", "--quiet", "--owns", real)
        return [path for name in owners for path in Path("/usr/share/licenses", name).glob("*")]
    return []


def _ask(*command: str) -> list[str]:
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    return done.stdout.splitlines()
