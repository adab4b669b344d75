"""The container of a snapshot: a JSON description and named arrays, under a checksum.

After MAGIC come the format as a little-endian uint32, the SHA-256 of the rest, the description's
length as a uint32, the description, and each array's bytes. Arrays are described field by field, so
a later release can read them into another layout.
"""

import hashlib
import json
import math
import struct
from typing import Any

import numpy as np

from steering._math.memory import aligned_zeros, raw
from steering.errors import SteeringError

MAGIC = b"STEERSNP"
FORMAT = 5
_PREFIX = struct.Struct("<8sI32s")


def pack(facts: dict[str, Any], arrays: dict[str, np.ndarray]) -> bytes:
    index = {name: [_describe(array.dtype), array.shape] for name, array in arrays.items()}
    text = json.dumps(
        {"facts": facts, "arrays": index}, allow_nan=False, separators=(",", ":")
    ).encode()
    body = b"".join(
        [struct.pack("<I", len(text)), text, *(array.tobytes() for array in arrays.values())]
    )
    return _PREFIX.pack(MAGIC, FORMAT, hashlib.sha256(body).digest()) + body


def unpack(data: bytes) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    """Return what `pack` was given. The arrays are read-only views of `data`."""
    if len(data) < _PREFIX.size + 4 or not data.startswith(MAGIC):
        raise SteeringError("snapshot", "this is not a snapshot")
    _, version, digest = _PREFIX.unpack_from(data)
    if version > FORMAT:
        raise SteeringError(
            "snapshot",
            f"has format {version}, and this release reads up to {FORMAT}; upgrade godot-steering",
        )
    body = memoryview(data)[_PREFIX.size :]
    if version < 1 or hashlib.sha256(body).digest() != digest:
        raise SteeringError("snapshot", "is damaged: its checksum does not match")
    at = 4 + struct.unpack_from("<I", body)[0]
    contents = json.loads(bytes(body[4:at]))
    arrays = {}
    for name, (description, shape) in contents["arrays"].items():
        arrays[name] = np.frombuffer(body, _dtype(description), math.prod(shape), at).reshape(shape)
        at += arrays[name].nbytes
    return contents["facts"], arrays


def _describe(dtype: np.dtype) -> Any:
    if dtype.fields:
        return {
            "size": dtype.itemsize,
            "fields": [
                [name, _describe(field[0]), field[1]] for name, field in dtype.fields.items()
            ],
        }
    return [_describe(dtype.base), dtype.shape[0]] if dtype.shape else dtype.str


def _dtype(description: Any) -> np.dtype:
    if isinstance(description, dict):
        names, formats, offsets = zip(*description["fields"], strict=True)
        return np.dtype(
            {
                "names": names,
                "formats": [_dtype(each) for each in formats],
                "offsets": offsets,
                "itemsize": description["size"],
            }
        )
    if isinstance(description, list):
        return np.dtype((_dtype(description[0]), description[1]))
    if np.dtype(description).kind not in "biufc":
        raise ValueError(f"{description} is not a type of number")
    return np.dtype(description)


def converted(array: np.ndarray, dtype: np.dtype) -> np.ndarray:
    """Copy saved rows into today's layout, by field name. New fields are zero."""
    result = aligned_zeros(len(array), dtype)
    if array.dtype == dtype:
        raw(result)[:] = raw(array)
    else:
        _copy_fields(array, result)
    return result


def _copy_fields(source: np.ndarray, target: np.ndarray) -> None:
    if not target.dtype.names:
        target[...] = source
        return
    source = source.reshape(target.shape)  # an array of one struct may have become that struct
    for name in set(target.dtype.names) & set(source.dtype.names or ()):
        _copy_fields(source[name], target[name])
