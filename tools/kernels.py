"""Describes the core's compiled modules to setuptools.

A module is compiled when it imports `cython`. Set STEERING_CHECKED=1 for a build that checks
every array access and aborts on the first one out of bounds.
"""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension

CORE = Path("core")
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
    "infer_types": True,
    "cpow": True,
}
# Fused multiply-add stays off so that every vector width rounds alike. Pairing x and y in one
# register (SLP) sends them through memory between calls, which cost a quarter of the speed.
GCC_FLAGS = [
    "-O3",
    "-g0",
    "-fno-math-errno",
    "-fno-trapping-math",
    "-ffp-contract=off",
    "-fno-tree-slp-vectorize",
]
CHECK_FLAGS = [
    "-O1",
    "-g",
    "-fsanitize=address,bounds,float-cast-overflow",
    "-fno-sanitize-recover=all",
]


def extensions() -> list[Extension]:
    """Translate every kernel module to C and return the extensions to compile."""
    checked = os.environ.get("STEERING_CHECKED") == "1"
    flags = ["/O2"] if sys.platform == "win32" else GCC_FLAGS + (CHECK_FLAGS if checked else [])
    modules = [
        Extension(
            ".".join(source.relative_to(CORE).with_suffix("").parts),
            [source.as_posix()],
            define_macros=[("CYTHON_CCOMPLEX", "0")],
            extra_compile_args=flags,
            extra_link_args=CHECK_FLAGS if checked else [],
        )
        for source in sorted(CORE.rglob("*.py"))
        if "\nimport cython\n" in source.read_text(encoding="utf-8")
    ]
    return list(
        cythonize(
            modules,
            build_dir="build/cython",
            include_path=[str(CORE)],
            compiler_directives=DIRECTIVES,
            quiet=True,
        )
    )
