"""Compiles with Zig's Clang, which pip installs, and which brings each system's C headers."""

import importlib.util
import os
import platform
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from setuptools import Extension

REQUIREMENT = "ziglang>=0.17,<0.18"
WINDOWS = "x86_64-windows-gnu"
WEB = "wasm32-emscripten"
# What CPython compiles its own extensions with.
_FLAGS = ["-s", "-O3", "-DNDEBUG", "-fwrapv"]
_PROCESSORS = {"amd64": "x86_64", "arm64": "aarch64", "win32": "x86", "i686": "x86"}
# Zig has no C library for Emscripten. That one is musl, as is WASI's, whose headers stand in.
_WEB_HEADERS = ("include", "libc/include/wasm-wasi-musl", "libc/include/generic-musl")
_WEB_FLAGS = (
    *("-nostdinc", "-D__wasi__", "-U__EMSCRIPTEN__", "-fPIC", "-fvisibility=hidden"),
    # By default Zig uses extended constants, which Node.js 20 and older browsers refuse.
    "-mcpu=generic+simd128",
    # With the limited API, the headers of any Python suit Pyodide's.
    "-DPy_LIMITED_API=0x030B0000",
    *("-D_LIBCPP_ABI_VERSION=1", "-D_LIBCPP_ABI_NAMESPACE=__1"),
    *("-D_LIBCPP_HAS_THREADS=0", "-D_LIBCPP_HAS_MUSL_LIBC=1"),
    "-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_NONE",
    "-D_LIBCPP_ASSERTION_SEMANTIC_DEFAULT=_LIBCPP_ASSERTION_SEMANTIC_IGNORE",
)
_SIDE_MODULE = (
    *("--experimental-pic", "-shared", "-Bsymbolic"),
    *("--unresolved-symbols=import-dynamic", "--strip-all"),
)


class CompileError(Exception):
    """The compiler refused. The message holds what it said."""


@dataclass(frozen=True)
class Target:
    """A system to compile for, and the CPython there."""

    triple: str
    headers: tuple[Path, ...]
    compiling: tuple[str, ...] = ()
    linking: tuple[str, ...] = ()


def windows_target(headers: Path, python_library: Path, triple: str = WINDOWS) -> Target:
    """Return the target for a python3XX.dll."""
    # Before 3.12, pyconfig.h notices 64 bits only under Microsoft's compiler.
    wide = () if triple.startswith("x86-") else ("-DMS_WIN64=",)
    return Target(triple, (headers,), wide, (str(python_library),))


def web_target(headers: Path) -> Target:
    """Return the target for Pyodide, which loads each library as an Emscripten side module."""
    lib = _folder() / "lib"
    system = (word for name in _WEB_HEADERS for word in ("-isystem", str(lib / name)))
    return Target(WEB, (headers, lib / "libcxx/include"), (*_WEB_FLAGS, *system), _SIDE_MODULE)


def own_target() -> Target:
    """Return the target for the running Python. It suits any processor of this one's family."""
    headers = tuple(Path(sysconfig.get_path(name)) for name in ("include", "platinclude"))
    machine = platform.machine() if sys.platform == "darwin" else sysconfig.get_platform()
    processor = _PROCESSORS.get(name := machine.split("-")[-1], name)
    if sys.platform == "win32":
        library = Path(sys.base_prefix, f"python{sysconfig.get_config_var('py_version_nodot')}.dll")
        return windows_target(headers[0], library, f"{processor}-windows-gnu")
    if sys.platform == "darwin":
        return Target(f"{processor}-macos.11.0", headers, (), ("-undefined", "dynamic_lookup"))
    # Debian's pyconfig.h includes the real one by a path from the folder above.
    above = ("-idirafter", str(headers[0].parent))
    libc = "gnu.2.17" if platform.libc_ver()[0] == "glibc" else "musl"
    return Target(f"{processor}-linux-{libc}", headers, above)


def is_needed() -> bool:
    """Tell whether this machine lacks a compiler. Microsoft's cannot choose vectors at run time."""
    if sys.platform == "win32":
        return True
    return not (_works("CC", "c") and _works("CXX", "c++"))


def _works(variable: str, language: str) -> bool:
    compiler = shlex.split(os.environ.get(variable) or sysconfig.get_config_var(variable) or "cc")
    try:
        trial = subprocess.run(
            [*compiler, "-fsyntax-only", "-x", language, "-"],
            input=b"#include <math.h>\n",
            capture_output=True,
            check=False,
        )
    except OSError:
        return False
    return trial.returncode == 0


def _folder() -> Path:
    spec = importlib.util.find_spec("ziglang")
    if spec is None or spec.origin is None:
        raise CompileError(f"no compiler was found: install one or `pip install '{REQUIREMENT}'`")
    return Path(spec.origin).parent


def build(extension: "Extension", target: Target, output: Path) -> None:
    """Compile and link one library. Zig remembers the files that it has compiled before."""
    zig = _folder() / "zig"
    output.parent.mkdir(parents=True, exist_ok=True)
    # The linker leaves other files beside its output.
    with tempfile.TemporaryDirectory() as scratch:
        draft = Path(scratch, output.name)
        options = [
            *("-target", target.triple, *_FLAGS),
            *(f"-I{folder}" for folder in (*extension.include_dirs, *target.headers)),
            *(f"-D{name}={value}" for name, value in extension.define_macros),
            *extension.extra_compile_args,
            *target.compiling,
        ]
        sources, commands = list(map(str, extension.sources)), []
        if sources[0].endswith(".cpp"):
            # It needs only the headers of the C++ library, which linking with `c++` would build.
            driver = "cc" if target.triple == WEB else "c++"
            commands.append([driver, "-c", *options, *sources, "-o", f"{draft}.o"])
            sources = [f"{draft}.o"]
        libraries = [*target.linking, *(f"-l{name}" for name in extension.libraries)]
        linker = ["wasm-ld"] if target.triple == WEB else ["cc", "-shared", *options]
        commands.append([*linker, *sources, *libraries, "-o", str(draft)])
        for command in commands:
            done = subprocess.run([zig, *command], capture_output=True, check=False)
            if done.returncode:
                said = done.stderr.decode(errors="replace").strip()[-2000:]
                raise CompileError(f"{extension.name} did not compile for {target.triple}:\n{said}")
        output.unlink(missing_ok=True)
        shutil.copyfile(draft, output)
