"""Short forms for compiled modules, which `steering_cli.compiling` writes out for Cython.

A module that imports this one is compiled. In it, a top-level `NAME: Final[float]` or
`NAME: Final[int]` is a C constant, which kernels can read.

Kernels are compiled for the ground and again for the air. The constant `IN_AIR` says which,
and a file under `_air` takes the place of the one with its name.
"""

from collections.abc import Callable
from typing import Any, NoReturn, ParamSpec

import numpy as np

NOT_COMPILED = "the core's kernels are not compiled; install the package with pip"
_Arguments = ParamSpec("_Arguments")
# What a kernel returns is a C type, which mypy does not know.
Function = Callable[_Arguments, Any]


def kernel(function: Function[_Arguments]) -> Function[_Arguments]:
    """Make a C function that runs without the GIL. The compiler refuses Python objects in it."""
    _not_compiled()


def inline_kernel(function: Function[_Arguments]) -> Function[_Arguments]:
    """Like `kernel`, for a small function in a hot loop."""
    _not_compiled()


def steers(behavior: type) -> Callable[[Function[...]], Function[...]]:
    """Make `function(context, row: pointer[Row]) -> force` the kernel of a behaviour."""
    _not_compiled()


def struct_dtype(struct: Any) -> np.dtype:
    """Return the NumPy dtype of a C struct, so that each layout is written once."""
    _not_compiled()


def _not_compiled() -> NoReturn:
    raise ImportError(NOT_COMPILED)
