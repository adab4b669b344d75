"""Builds the runtime for a platform: a part that games ship, and a part for the editor."""

import shutil
from pathlib import Path

from steering_bridge.names import EXTENSION, PACKAGES
from steering_cli import engine, interpreter, layout, licences, linking, macos, manifest, packages
from steering_cli.compiling import sources
from steering_cli.parts import AnyParts, Parts
from steering_cli.pruning import unused_in_scipy
from steering_cli.web import runtime as web

# Import names, with the distributions that they come from.
_GAME_PACKAGES = {"numpy": "numpy"}
_EDITOR_PACKAGES = {
    "scipy": "scipy",
    "skfuzzy": "scikit-fuzzy",
    "networkx": "networkx",
    "packaging": "packaging",
}
_NOT_IN_GAMES = ("editor", "bodies", "_loader", "_binding", "web", "wire")
_LIBRARY_SUFFIXES = {"linux": ".so", "windows": ".dll", "macos": ".dylib"}
_EXTENSION_TEXT = """\
[configuration]

entry_symbol="steering_entry"
compatibility_minimum="{oldest}"

[libraries]

{system}="{loader}"
"""


def build(folder: Path, parts: AnyParts) -> None:
    """Build the game's part and the editor's in a new folder."""
    if isinstance(parts, web.WebParts):
        web.build(folder, parts)
    else:
        add_dependencies(folder, parts)
        add_steering(folder, parts)


def add_dependencies(folder: Path, parts: Parts) -> None:
    """Add CPython and the third-party packages."""
    game, editor = folder / layout.GAME_PART, folder / layout.EDITOR_PART
    _add_packages(game, _GAME_PACKAGES, interpreter.copy(parts.python, game), parts)
    _add_packages(editor, _EDITOR_PACKAGES, {}, parts)
    licences.add_python(parts.python, game)


def _add_packages(
    folder: Path, names: dict[str, str], binaries: dict[Path, Path], parts: Parts
) -> None:
    for name, distribution in names.items():
        left_out = unused_in_scipy() if name == "scipy" else ()
        binaries |= packages.copy(parts.locate(name), folder / PACKAGES / name, left_out)
        licences.add_distribution(distribution, folder, parts.folders)
    _relink(binaries, folder, parts)


def _relink(binaries: dict[Path, Path], folder: Path, parts: Parts) -> None:
    if parts.system != "windows":
        for library in linking.relink(binaries, folder):
            licences.add_library(library, folder)


def add_steering(folder: Path, parts: Parts) -> None:
    """Add the core and the bridge, and list the files of both parts."""
    game, editor = folder / layout.GAME_PART, folder / layout.EDITOR_PART
    system = parts.system
    bridge = parts.locate("steering_bridge")
    binaries = packages.copy(
        parts.locate("steering"),
        game / PACKAGES / "steering",
        is_compiled=lambda path: sources.is_compiled(path.read_text(encoding="utf-8")),
    )
    binaries |= packages.copy(bridge, game / PACKAGES / bridge.name, _NOT_IN_GAMES)
    packages.copy(bridge / "editor", editor / PACKAGES / bridge.name / "editor")
    loader, binding = (
        game / f"steering_{name}{_LIBRARY_SUFFIXES[system]}" for name in ("loader", "binding")
    )
    for copy, module in ((loader, "_loader"), (binding, "_binding")):
        binaries[copy] = _compiled(bridge, module)
        shutil.copyfile(binaries[copy], copy)
    _relink(binaries, game, parts)
    licences.add_distribution("godot-steering", game)
    extension = _EXTENSION_TEXT.format(oldest=engine.OLDEST, system=system, loader=loader.name)
    (game / EXTENSION).write_text(extension, encoding="ascii")
    if system == "macos":
        macos.prepare_for_signing(game)
    _write_manifests(game, editor, binding, parts)


def _compiled(package: Path, module: str) -> Path:
    for path in filter(packages.is_binary, packages.walk(package)):
        if path.name.split(".")[0] == module:
            return path
    raise layout.InstallError("the bridge has not been compiled; install godot-steering again")


def _write_manifests(game: Path, editor: Path, binding: Path, parts: Parts) -> None:
    library = game / parts.python.library.name
    # Signing a Mac game rewrites its binaries, so their sums would no longer hold.
    binaries = [library, *filter(packages.is_binary, manifest.files_in(game))]
    manifest.write(
        game,
        unchecked=binaries if parts.system == "macos" else (),
        version=layout.version(),
        python=parts.python.version,
        python_library=library.name,
        binding_library=binding.name,
    )
    manifest.write(editor, version=layout.version())
    # Stops Godot from scanning a game that was exported into the project's folder. It is not in
    # the manifest, because game stores drop hidden files.
    (game / ".gdignore").touch()
