"""Reads tile maps in the Moving AI format."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from steering._checks import brief
from steering.errors import SteeringError
from steering.limits import MAX_GRID_CELLS
from steering.scene._errors import too_many
from steering.scene._files import read_text

FREE = ".GS"
BLOCKED = "@OTW#"
NOT_A_TILE = re.compile(f"[^{FREE}{BLOCKED}]")
HEADER = re.compile(r"(type|height|width)[\s:=]+(\S+)|map", re.IGNORECASE)
LINE = re.compile(r"\S.*")


def read_map(path: Path) -> NDArray[np.bool_]:
    """Return which cells of a map file are blocked, as (rows, columns)."""
    try:
        if not path.is_file():
            raise SteeringError("", "there is no such file")
        return _parse(read_text(path)[0])
    except OSError as error:
        raise SteeringError("", f"{path}: {error.strerror}") from None
    except SteeringError as error:
        raise SteeringError("", f"{path}: {error}") from None


def _parse(text: str) -> NDArray[np.bool_]:
    lines = (found[0].rstrip() for found in LINE.finditer(text))
    header: dict[str, str] = {}
    for line in lines:
        entry = HEADER.fullmatch(line)
        # The line is not quoted: a scene from elsewhere could name any file as its map.
        if not entry:
            raise SteeringError("", "is not a map; it must start with type, height, width and map")
        if not entry[1]:
            break
        if header.setdefault(entry[1].lower(), entry[2]) != entry[2]:
            raise SteeringError(entry[1].lower(), "is given twice")
    height, width = _side(header, "height"), _side(header, "width")
    _require_size(height, width)
    rows = ["".join(line.split()) for line in lines]
    if len(rows) != height:
        raise SteeringError("", f"has {len(rows):,} rows, but its height is {height:,}")
    return blocked_cells(rows, width)


def _side(header: dict[str, str], key: str) -> int:
    if key not in header:
        raise SteeringError(key, "is missing from the header")
    if not re.fullmatch("0{0,9}[1-9][0-9]{0,17}", header[key]):
        raise SteeringError(key, f"must be a whole number above 0, got {brief(header[key])}")
    return int(header[key])


def _require_size(height: int, width: int) -> None:
    if height * width > MAX_GRID_CELLS:
        raise too_many("", height * width, "cells", MAX_GRID_CELLS)


def blocked_cells(rows: Sequence[str], width: int) -> NDArray[np.bool_]:
    """Return which cells are blocked in rows of tile letters."""
    _require_size(len(rows), width)
    for number, row in enumerate(rows, 1):
        if len(row) != width:
            raise SteeringError("", f"row {number} has {len(row):,} cells, not {width:,}")
        if odd := NOT_A_TILE.search(row):
            place = f"row {number}, column {odd.start() + 1}"
            cause = f'unknown tile "{odd[0]}"; free tiles are {FREE} and blocked ones {BLOCKED}'
            raise SteeringError("", f"{place}: {cause}")
    is_blocked = np.zeros(128, bool)
    is_blocked[list(BLOCKED.encode())] = True
    return is_blocked[np.frombuffer("".join(rows).encode(), np.uint8).reshape(len(rows), width)]
