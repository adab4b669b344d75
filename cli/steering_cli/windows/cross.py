"""Cross-compiles the core and the bridge for Windows, from the sources that the package carries."""

import contextlib
import importlib.metadata
import os
import shutil
import sysconfig
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from steering_cli import folders, layout, manifest, packages, progress
from steering_cli.compiling import zig
from steering_cli.interpreter import Interpreter
from steering_cli.layout import InstallError

WHEEL_TAG = "win_amd64"
_PACKAGES = ("steering", "steering_bridge")
_TOOLS = ("ziglang", "Cython", "setuptools", "pip")
_OWN_HEADER = Path(__file__).with_name("pyconfig.h")


def check_tools() -> None:
    """Refuse at once, if something is missing that only a later step would ask for."""
    if missing := [name for name in _TOOLS if not any(importlib.metadata.distributions(name=name))]:
        raise InstallError(
            f"a Windows runtime needs {', '.join(missing)}: "
            'install godot-steering again with its extra, as in `pip install ".[cross]"`'
        )
    if not (_python_headers() / "Python.h").is_file():
        raise InstallError(
            f"a Windows runtime needs this Python's headers ({_python_headers()}): "
            "on Debian or Ubuntu run `apt install python3-dev`"
        )
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        raise InstallError("a free-threaded Python cannot make a Windows runtime: use a usual one")


def build(python: Interpreter) -> Path:
    """Return a folder with both packages as Windows imports them. It is made once for a source."""
    sources = {
        Path(name, path.relative_to(root)): path
        for name, root in zip(_PACKAGES, map(packages.locate, _PACKAGES), strict=True)
        for path in manifest.files_in(root)
        if not packages.is_binary(path) and "__pycache__" not in path.parts
    }
    recipe = [*manifest.files_in(layout.native_source()), *Path(zig.__file__).parent.glob("*.py")]
    inputs = [*sources.values(), *sorted(recipe), Path(__file__), _OWN_HEADER]
    digest = folders.digest(map(manifest.checksum, inputs))

    def fill(folder: Path) -> None:
        for name, path in sources.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, folder / name)
        try:
            _compile(zig.windows_target(_windows_headers(), python.library), folder)
        except zig.CompileError as error:
            raise InstallError(str(error)) from None

    return folders.cached(f"windows/steering-{layout.PYTHON_TAG}-{digest}", fill)


def _compile(target: zig.Target, folder: Path) -> None:
    from steering_cli.compiling import bridge, kernels  # They need the extra `cross`.

    # Translations to C++ are kept, so that after an upgrade only what changed is done again.
    workplace = layout.checkout() or layout.cache().absolute() / "windows" / layout.PYTHON_TAG
    workplace.mkdir(exist_ok=True)
    progress.say("Translating the kernels to C++. The first Windows runtime takes several minutes")
    with contextlib.chdir(workplace), ThreadPoolExecutor(os.cpu_count()) as pool:
        libraries = kernels.extensions(packages.locate("steering"))
        libraries += bridge.extensions(layout.native_source(), "win32")
        suffix = f".{layout.PYTHON_TAG}-{WHEEL_TAG}.pyd"
        jobs = [
            pool.submit(zig.build, each, target, folder / (each.name.replace(".", "/") + suffix))
            for each in libraries
        ]
        try:
            with progress.bar("Compiling for Windows", len(jobs), unit="module") as bar:
                for job in as_completed(jobs):
                    job.result()
                    bar.update()
        finally:
            pool.shutdown(cancel_futures=True)


def _python_headers() -> Path:
    return Path(sysconfig.get_path("include"))


def _windows_headers() -> Path:
    def fill(folder: Path) -> None:
        for path in _python_headers().rglob("*.h"):
            copy = folder / path.relative_to(_python_headers())
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(_OWN_HEADER if copy == folder / _OWN_HEADER.name else path, copy)

    release = sysconfig.get_config_var("py_version")
    return folders.cached(f"windows/headers-{release}-{manifest.checksum(_OWN_HEADER)[:8]}", fill)
