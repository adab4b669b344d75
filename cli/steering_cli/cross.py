"""Compiles our packages for another platform, from the sources that they carry."""

import contextlib
import importlib.metadata
import os
import shutil
import sysconfig
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

from steering_cli import folders, layout, manifest, packages, progress
from steering_cli.compiling import zig
from steering_cli.layout import InstallError

_PACKAGES = ("steering", "steering_bridge")
_TOOLS = ("ziglang", "Cython", "setuptools", "pip")


@dataclass(frozen=True)
class System:
    """A system that Zig can compile for on any other."""

    name: str
    pyconfig: Path  # the only one of CPython's headers that differs between systems
    suffix: str  # of an extension module
    bridge: str = ""  # its `sys.platform`, if it runs the bridge's C


def check_tools(system: System) -> None:
    """Refuse at once, if something is missing that only a later step would ask for."""
    if missing := [name for name in _TOOLS if not any(importlib.metadata.distributions(name=name))]:
        raise InstallError(
            f"a {system.name} runtime needs {', '.join(missing)}: "
            'install godot-steering again with its extra, as in `pip install ".[cross]"`'
        )
    if not (_python_headers() / "Python.h").is_file():
        raise InstallError(
            f"a {system.name} runtime needs this Python's headers ({_python_headers()}): "
            "on Debian or Ubuntu run `apt install python3-dev`"
        )
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        raise InstallError(
            f"a free-threaded Python cannot make a {system.name} runtime: use a usual one"
        )


def build(system: System, target_for: Callable[[Path], zig.Target]) -> Path:
    """Return a folder with both packages as the system imports them. It is made once for a source.

    `target_for` is given the folder with CPython's headers.
    """
    sources = {
        Path(name, path.relative_to(root)): path
        for name, root in zip(_PACKAGES, map(packages.locate, _PACKAGES), strict=True)
        for path in manifest.files_in(root)
        if not packages.is_binary(path) and "__pycache__" not in path.parts
    }
    recipe = [*manifest.files_in(layout.native_source()), *Path(zig.__file__).parent.glob("*.py")]
    inputs = [*sources.values(), *sorted(recipe), Path(__file__), system.pyconfig]
    digest = folders.digest(map(manifest.checksum, inputs))

    def fill(folder: Path) -> None:
        for name, path in sources.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, folder / name)
        try:
            _compile(system, target_for(_headers(system)), folder)
        except zig.CompileError as error:
            raise InstallError(str(error)) from None

    return folders.cached(f"{system.name.lower()}/steering-{layout.PYTHON_TAG}-{digest}", fill)


def _compile(system: System, target: zig.Target, folder: Path) -> None:
    from steering_cli.compiling import bridge, kernels  # They need the extra `cross`.

    # Translations to C++ are kept, so that after an upgrade only what changed is done again.
    workplace = layout.checkout() or layout.cache().absolute() / "kernels" / layout.PYTHON_TAG
    workplace.mkdir(parents=True, exist_ok=True)
    progress.say(
        f"Translating the kernels to C++. The first {system.name} runtime takes several minutes"
    )
    with contextlib.chdir(workplace), ThreadPoolExecutor(os.cpu_count()) as pool:
        libraries = kernels.extensions(packages.locate("steering"))
        if system.bridge:
            libraries += bridge.extensions(layout.native_source(), system.bridge)
        outputs = [folder / (each.name.replace(".", "/") + system.suffix) for each in libraries]
        jobs = [
            pool.submit(zig.build, library, target, output)
            for library, output in zip(libraries, outputs, strict=True)
        ]
        try:
            with progress.bar(f"Compiling for {system.name}", len(jobs), unit="module") as bar:
                for job in as_completed(jobs):
                    job.result()
                    bar.update()
        finally:
            pool.shutdown(cancel_futures=True)


def _python_headers() -> Path:
    return Path(sysconfig.get_path("include"))


def _headers(system: System) -> Path:
    def fill(folder: Path) -> None:
        for path in _python_headers().rglob("*.h"):
            copy = folder / path.relative_to(_python_headers())
            copy.parent.mkdir(parents=True, exist_ok=True)
            is_own = copy == folder / system.pyconfig.name
            shutil.copyfile(system.pyconfig if is_own else path, copy)

    release, own = sysconfig.get_config_var("py_version"), manifest.checksum(system.pyconfig)
    return folders.cached(f"{system.name.lower()}/headers-{release}-{own[:8]}", fill)
