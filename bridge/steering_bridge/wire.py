"""Reads and writes the values that cross the bridge, in the format of Godot's `var_to_bytes`.

They are converted as native/variants.c does, which a browser cannot load.
"""

import struct
from typing import Any

import numpy as np

from steering_bridge import embedded

# Godot's types, in the order of their numbers.
_TYPES = """
    Nil bool int float String Vector2 Vector2i Rect2 Rect2i Vector3 Vector3i Transform2D Vector4
    Vector4i Plane Quaternion AABB Basis Transform3D Projection Color StringName NodePath RID Object
    Callable Signal Dictionary Array PackedByteArray PackedInt32Array PackedInt64Array
    PackedFloat32Array PackedFloat64Array PackedStringArray PackedVector2Array PackedVector3Array
    PackedColorArray PackedVector4Array
""".split()  # noqa: SIM905
_NIL, _BOOL, _INT, _FLOAT, _STRING, _STRING_NAME, _ARRAY = 0, 1, 2, 3, 4, 21, 28
_BYTES, _FLOAT32S, _VECTOR2S, _VECTOR3S = 29, 32, 35, 36
_NUMBERS = {"u1": _BYTES, "i4": 30, "i8": 31, "f4": _FLOAT32S, "f8": 33}
_ELEMENTS = {kind: np.dtype(code) for code, kind in _NUMBERS.items()}
_ELEMENTS |= {_VECTOR2S: np.dtype(("f4", 2)), _VECTOR3S: np.dtype(("f4", 3))}
_KINDS = {np.dtype(code): kind for code, kind in _NUMBERS.items()} | {np.dtype(bool): _BYTES}
_VECTORS = {(2,): _VECTOR2S, (3,): _VECTOR3S}
# In a value's header, this marks a number of 64 bits, or an Array of one built-in type.
_FLAG = 1 << 16
_SCALARS = {
    _INT: struct.Struct("<i"),
    _INT | _FLAG: struct.Struct("<q"),
    _FLOAT: struct.Struct("<f"),
    _FLOAT | _FLAG: struct.Struct("<d"),
}
_COUNTED = {_BOOL, _STRING, _STRING_NAME, _ARRAY, *_ELEMENTS}
_WORD, _TWO_WORDS = struct.Struct("<I"), struct.Struct("<II")
_COUNT_BITS = 0x7FFFFFFF
_MAX_DEPTH = 32


class Failure(str):
    """An error's message. It arrives as a StringName, which no result is."""


def read(data: bytearray, at: int = 0) -> tuple[Any, int]:
    """Return the value at an offset, and the offset after it. Packed arrays are copied."""
    (header,) = _WORD.unpack_from(data, at)
    at += 4
    if header == _NIL:
        return None, at
    if scalar := _SCALARS.get(header):
        return scalar.unpack_from(data, at)[0], at + scalar.size
    if header == _ARRAY | _FLAG:
        header, at = _ARRAY, at + 4
    if header not in _COUNTED:
        raise TypeError(f"a value of type {_TYPES[header & 0xFF]} cannot be passed to Python")
    count = _WORD.unpack_from(data, at)[0] & _COUNT_BITS
    at += 4
    if header == _BOOL:
        return bool(count), at
    if header in (_STRING, _STRING_NAME):
        return data[at : at + count].decode("utf-8", "replace"), at + count + -count % 4
    if header == _ARRAY:
        items = []
        for _ in range(count):
            item, at = read(data, at)
            items.append(item)
        return items, at
    array = np.frombuffer(data, _ELEMENTS[header], count, at).copy()
    return array, at + array.nbytes + -array.nbytes % 4


def write(value: Any, out: bytearray, depth: int = 0) -> None:
    """Append a value."""
    if depth > _MAX_DEPTH:
        raise ValueError(f"arrays are nested more than {_MAX_DEPTH} deep")
    if value is None:
        out += _WORD.pack(_NIL)
    elif isinstance(value, bool):
        out += _TWO_WORDS.pack(_BOOL, value)
    elif isinstance(value, int) and value.bit_length() >= 64 and value != -(1 << 63):
        raise OverflowError("int too big to convert")
    elif isinstance(value, (int, float)):
        header = (_INT if isinstance(value, int) else _FLOAT) | _FLAG
        out += _WORD.pack(header) + _SCALARS[header].pack(value)
    elif isinstance(value, (list, tuple)):
        out += _TWO_WORDS.pack(_ARRAY, len(value))
        for item in value:
            write(item, out, depth + 1)
    elif isinstance(value, np.ndarray) and value.ndim and value.dtype in _KINDS:
        kind, count = _KINDS[value.dtype], value.size
        if kind == _FLOAT32S and value.shape[1:] in _VECTORS:
            kind, count = _VECTORS[value.shape[1:]], len(value)
        _write_block(kind, count, value.tobytes(), out)
    elif isinstance(value, str):
        _write_text(value, out)
    elif isinstance(value, (bytes, bytearray)):
        _write_block(_BYTES, len(value), bytes(value), out)
    else:
        write(embedded.simplify(value), out, depth + 1)


def _write_text(text: str, out: bytearray) -> None:
    is_failure = isinstance(text, Failure)
    if "\0" in text and not is_failure:
        raise ValueError("embedded null byte")
    # Godot drops one leading byte-order mark. Add one, so that the text keeps its own.
    content = text.encode("utf-8-sig" if text.startswith("\ufeff") else "utf-8", "replace")
    _write_block(_STRING_NAME if is_failure else _STRING, len(content), content, out)


def _write_block(kind: int, count: int, content: bytes, out: bytearray) -> None:
    out += _TWO_WORDS.pack(kind, count)
    out += content
    out += bytes(-len(content) % 4)
