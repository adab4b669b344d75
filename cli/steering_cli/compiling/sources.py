"""Tells which of the core's files are compiled, and what they import. It needs no Cython."""

import re
from pathlib import Path

# Its groups are all before the names, the module in a .py file, that in a .pxd file, and the names.
C_IMPORT = re.compile(
    r"^(from (?:cython\.cimports\.steering\.(\S+) import|steering\.(\S+) cimport) )(\([^)]*\)|.*)",
    re.MULTILINE,
)
_COMPILED = re.compile(r"^(import cython|from (cython|steering\._kernel)\b)", re.MULTILINE)


def is_compiled(source: str) -> bool:
    return bool(_COMPILED.search(source))


def module_of(path: Path) -> str:
    return ".".join(path.with_suffix("").parts)


def c_imports(source: str) -> list[str]:
    """Return the modules of the core that a file imports C names from, without `steering.`."""
    return [found[2] or found[3] for found in C_IMPORT.finditer(source)]
