"""Finds the kernels' second build, which is loaded only when somebody flies."""

import importlib
from typing import Any

_AIR = "steering._air."


def in_air(module: str) -> Any:
    """Return the build for three dimensions of a compiled module, given its full name."""
    return importlib.import_module(module.replace("steering.", _AIR, 1))


def is_in_air(module: str) -> bool:
    return module.startswith(_AIR)
