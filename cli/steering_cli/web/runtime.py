"""Builds the runtime for the web: a few files that an export puts beside the page."""

import json
import zipfile
from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path

from steering_bridge.names import WEB_LOADER, WEB_PREFIX
from steering_cli import cross, interpreter, layout, licences, manifest, packages, progress
from steering_cli.compiling import sources, zig
from steering_cli.web import archives, pyodide

PLATFORM = "web-wasm32"
_HERE = Path(__file__).parent
_SYSTEM = cross.System("web", _HERE / "pyconfig.h", ".abi3.so")
_MODULE_SUFFIX = f".cpython-{pyodide.PYTHON_VERSION.replace('.', '')}-wasm32-emscripten.so"
# Beyond what no runtime has: processes, the internet's protocols and formats, and test tools.
_NOT_IN_BROWSERS = """
    multiprocessing http socketserver ftplib imaplib poplib smtplib mailbox email html xml
    pdb bdb doctest unittest pydoc pickletools
""".split()  # noqa: SIM905
_UNUSED_IN_NUMPY = ("f2py", "testing")
_PYODIDE_FILES = {"start": "pyodide.mjs", "glue": "pyodide.asm.mjs", "python": "pyodide.asm.wasm"}


@dataclass(frozen=True)
class WebParts:
    """The folders that the runtime is made from."""

    python: Path
    numpy: Path
    steering: Path
    platform: str = PLATFORM


def gather() -> WebParts:
    """Download and compile what is not in the cache."""
    cross.check_tools(_SYSTEM)
    return WebParts(pyodide.get(), pyodide.get_numpy(), cross.build(_SYSTEM, zig.web_target))


def build(folder: Path, parts: WebParts) -> None:
    """Build the game's part in a new folder. The editor never runs on this runtime."""
    game = folder / layout.GAME_PART
    game.mkdir(parents=True)
    downloads = {}
    for part, content in _contents(parts).items():
        # Godot's Run in Browser serves only the kinds of file that Godot exports.
        name = f"{WEB_PREFIX}{part}.pck"
        (game / name).write_bytes(content)
        downloads[part] = {"name": name, "size": len(content), "checksum": list(content[-4:])}
    lock = json.loads((parts.python / "pyodide-lock.json").read_bytes())
    facts = json.dumps({"files": downloads, "pyodide": lock["info"]})
    loader = (_HERE / "loader.js").read_text(encoding="utf-8").replace("RUNTIME_FACTS", facts)
    (game / WEB_LOADER).write_bytes(loader.encode())
    _add_licences(game, parts)
    manifest.write(
        game,
        version=layout.version(),
        python=pyodide.PYTHON_VERSION,
        python_library=str(downloads["python"]["name"]),
        binding_library=WEB_LOADER,
    )


def _contents(parts: WebParts) -> dict[str, bytes]:
    as_bytecode = pyodide.runs_here()
    if not as_bytecode:
        progress.say(
            "note: without Node.js 20 or newer, Python ships as source, and the game starts "
            "seconds later in a browser; install Node.js, and run this again"
        )
    packed = {
        "stdlib": _standard_library(parts.python / "python_stdlib.zip"),
        "numpy": _numpy(parts.numpy / "numpy"),
        "core": _core(parts.steering / "steering")
        | _files(parts.steering / "steering_bridge", ["editor"]),
    }
    return {
        part: archives.compress((parts.python / name).read_bytes())
        for part, name in _PYODIDE_FILES.items()
    } | {part: archives.pack(part, files, as_bytecode) for part, files in packed.items()}


def _standard_library(path: Path) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:
        tops = {name: name.split("/")[0].removesuffix(".py") for name in archive.namelist()}
        return {
            name: archive.read(name)
            for name, top in tops.items()
            if not (name.endswith("/") or top in _NOT_IN_BROWSERS or interpreter.is_unused(top))
        }


def _files(package: Path, left_out: Collection[str] = ()) -> dict[str, bytes]:
    paths = packages.walk(package, left_out, _MODULE_SUFFIX)
    return {path.relative_to(package.parent).as_posix(): path.read_bytes() for path in paths}


def _numpy(package: Path) -> dict[str, bytes]:
    files = _files(package, _UNUSED_IN_NUMPY)
    return {name: data for name, data in files.items() if "_tests." not in name}


def _core(package: Path) -> dict[str, bytes]:
    return {
        name: data
        for name, data in _files(package).items()
        if not (name.endswith(".py") and sources.is_compiled(data.decode()))
    }


def _add_licences(game: Path, parts: WebParts) -> None:
    licences.add_distribution("numpy", game, [parts.numpy])
    licences.add_distribution("godot-steering", game)
    licences.add_pyodide(pyodide.VERSION, game)
    # Pyodide's package has no licence text. CPython's is the same for each system.
    own = interpreter.find()
    library = own.library.with_name(_PYODIDE_FILES["python"])
    python = replace(own, library=library, version=pyodide.PYTHON_VERSION, built_in=())
    licences.add_python(python, game)
