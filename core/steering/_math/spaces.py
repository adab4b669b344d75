"""Loads the compiled kernels. Their second build is loaded only when somebody flies.

The compiled files of a folder are one library. Importing the folder makes each a module again.
"""

import importlib
import importlib.util
import sys
from types import ModuleType
from typing import Any

from steering import _kernel

_AIR = "steering._air."


def load_kernels(package: str) -> None:
    library = f"{package}._compiled"
    if not importlib.util.find_spec(library):
        raise ImportError(_kernel.NOT_COMPILED)
    importlib.import_module(library)


def publish(name: str, library: dict[str, Any], names: dict[str, str]) -> None:
    """Make the module of one file. `names` has the library's name for each of the file's."""
    module = sys.modules[name] = ModuleType(name)
    # What only C can use is not among the library's globals.
    vars(module).update({own: library[each] for own, each in names.items() if each in library})


def in_air(module: str) -> Any:
    """Return the build for three dimensions of a compiled module, given its full name."""
    return importlib.import_module(module.replace("steering.", _AIR, 1))


def interpret(source: str, library: dict[str, Any], names: dict[str, Any]) -> dict[str, Any]:
    """Run a part of a library that is not worth compiling. `names` may have C values for it."""
    library.update(names)
    exec(source, library)
    return library
