"""Reads the fields of the kernels' structs, so that NumPy can be told their layout."""

import ast
import json
import re
from collections.abc import Iterable
from typing import Any

# For each field: its name, its type, and whether it is an array.
Structs = dict[str, list[tuple[str, str, bool]]]

_STRUCT = re.compile(r"^cdef struct (\w+):.*\n((?:\n* .*\n)+)", re.MULTILINE)
_FIELD = re.compile(r"^ +(\w[\w *]*) (\w+)(\[)?", re.MULTILINE)
_NUMBERS = {
    "bint": "i4",
    "double": "f8",
    "float": "f4",
    "int": "i4",
    "long long": "i8",
    "longlong": "i8",
    "short": "i2",
    "unsigned char": "i1",  # Snapshots have no unsigned types.
    "unsigned int": "i4",
}
_ON_GROUND = {"Vec": "Vec2", "Vecf": "Vec2f", "Flat": "Vec2", "Turn": "f8", "Turnf": "f4"}
_IN_AIR = {"Vec": "Vec3", "Vecf": "Vec3f", "Flat": "Vec2", "Turn": "Vec3", "Turnf": "Vec3"}


def declared(declarations: Iterable[str]) -> Structs:
    """Return the structs of some .pxd files."""
    return {
        name: [(field, kind, bool(is_array)) for kind, field, is_array in _FIELD.findall(body)]
        for text in declarations
        for name, body in _STRUCT.findall(text)
    }


def defined(source: str) -> Structs:
    """Return the structs that a module makes with `cython.struct`."""
    return {
        ast.unparse(node.targets[0]): [_field(keyword) for keyword in node.value.keywords]
        for node in ast.parse(source).body
        if isinstance(node, ast.Assign)
        and isinstance(node.value, ast.Call)
        and ast.unparse(node.value.func) == "cython.struct"
    }


def _field(keyword: ast.keyword) -> tuple[str, str, bool]:
    kind, is_array, _ = ast.unparse(keyword.value).removeprefix("cython.").partition("[")
    return keyword.arg or "", kind, bool(is_array)


def dtype_call(struct: str, structs: Structs, in_air: bool) -> str:
    """Return the code that makes a struct's dtype. The compiler supplies the sizes."""
    leaves = _NUMBERS | (_IN_AIR if in_air else _ON_GROUND)

    sizes = [f"cython.sizeof({struct})"]

    def described(kind: str, path: str) -> Any:
        if kind in leaves:
            return leaves[kind]
        fields = []
        for name, part, is_array in structs[kind]:
            fields.append((name, described(part, f"{path}.{name}{'[0]' * is_array}"), is_array))
            sizes.extend([f"cython.sizeof({path}.{name})"] * is_array)
        return fields

    fields = json.dumps(described(struct, f"cython.cast(cython.pointer[{struct}], cython.NULL)"))
    return f"memory.dtype_of({fields!r}, {', '.join(sizes)})"
