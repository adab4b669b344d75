"""Makes the kernels' second build, in which a vector has three components.

Each module that a flyer needs is copied to `steering._air`, with its C imports turned to the other
copies. A file that is already in that package takes the place of the copy, and a .pxd file there
that of the whole module.
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from steering_cli.compiling.sources import C_IMPORT, c_imports, module_of

PACKAGE = "_air"
# Modules that only Python imports. The behaviours are found by their kernels.
_ROOTS = (
    "_simulation.air_engine",
    "_simulation.gaits",
    "_simulation.host_orders",
    "_simulation.host_reports",
    "_simulation.poses",
    "_simulation.preview",
    "_spatial.casting",
    "_spatial.edges",
    "_spatial.sight_lines",
    "_spatial.tree_building",
    "_storage.layout",
    "behaviors._custom",
)
_VECTORS = "_math.vector"

_BLOCK = r"[^\n]*\n(?:(?:[ )][^\n]*)?\n)*"


def copies(sources: Mapping[Path, str]) -> dict[Path, str]:
    """Return the files of the second build. All paths start inside the package `steering`."""
    flying = [
        module_of(path).removeprefix(f"{PACKAGE}.")
        for path, text in sources.items()
        if "\n@steers(" in text and "_flies = False" not in text
    ]
    made: dict[Path, str] = {}
    waiting = [*_ROOTS, *flying]
    while waiting:
        for path, text in _files_of(waiting.pop(), sources):
            if path not in made:
                needed = [name for name in c_imports(text) if _has_vectors(name, sources)]
                made[path] = _turned(text, needed)
                waiting += needed
    return made


def shared_with_ground(made: Mapping[Path, str]) -> set[str]:
    """Return the modules without vectors that the second build uses as they are."""
    used = {name for text in made.values() for name in c_imports(text)}
    return {name for name in used if not name.startswith(PACKAGE)}


def _files_of(module: str, sources: Mapping[Path, str]) -> Iterator[tuple[Path, str]]:
    for suffix in (".pxd", ".py"):
        shared = Path(*module.split(".")).with_suffix(suffix)
        if PACKAGE / shared in sources:
            yield PACKAGE / shared, sources[PACKAGE / shared]
        elif shared in sources and PACKAGE / shared.with_suffix(".pxd") not in sources:
            text = sources[shared]
            is_behavior = suffix == ".py" and module.startswith("behaviors.")
            yield PACKAGE / shared, _kernels_only(module, text) if is_behavior else text


def _kernels_only(module: str, source: str) -> str:
    """A behaviour has one class, which gets both kernels."""
    return re.sub(
        rf"(?m)^class (\w+){_BLOCK}",
        lambda found: f"from steering.{module} import {found[1]}" + "\n" * found[0].count("\n"),
        source,
    )


def _has_vectors(module: str, sources: Mapping[Path, str], seen: tuple[str, ...] = ()) -> bool:
    declarations = (text for path, text in _files_of(module, sources) if path.suffix == ".pxd")
    return module == _VECTORS or any(
        name not in seen and _has_vectors(name, sources, (*seen, module))
        for text in declarations
        for name in c_imports(text)
    )


def _turned(source: str, modules: list[str]) -> str:
    def turned(found: re.Match[str]) -> str:
        is_copied = (found[2] or found[3]) in modules
        return found[0].replace("steering.", f"steering.{PACKAGE}.", 1) if is_copied else found[0]

    return C_IMPORT.sub(turned, source)
