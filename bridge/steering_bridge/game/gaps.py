"""Finds the narrow places of a 3D level in its triangles: doors, aisles, stairs and planks.

Points are complex numbers on the ground plane, as in the core. A gap is narrowest at a corner of
one of its sides, so corners are paired with the walls and the corners round them.
"""

from collections.abc import Iterator

import numpy as np

_UPRIGHT = 0.3  # the sine of the most by which a wall may lean
_SAME = 0.02  # radii within which two points are one
_ASKEW = 0.05  # radians by which a gap may miss the directions in which a corner faces
_ASKEW_ALONG_WALL = 0.3  # the same for a point along a wall, so that a tapering aisle is found
_MOST_PIECES = 200_000  # of walls; in a larger level they are longer
_MOST_PAIRS = 60_000  # in one bucket. More are a statue or a bush, whose gaps are not measured
_BAND = 4.0  # heights of a body; walls are searched in bands so high
_PAIRS_AT_ONCE = 500_000

# `lean` is how far a wall's triangle reaches behind the line from `start` to `end`.
_WALL = np.dtype(
    [
        *((name, complex) for name in ("start", "end", "normal")),
        *((name, float) for name in ("bottom", "top", "lean")),
        ("along", float, 3),
        ("heights", float, 3),
    ]
)
# A corner faces the directions within `spread` of `normal`. An edge is upright from end to end.
_CORNER = np.dtype(
    [
        *((name, complex) for name in ("point", "normal")),
        *((name, float) for name in ("spread", "bottom", "top", "lean")),
        ("is_edge", bool),
    ]
)
# A gap is at least `width` and at most `widest` across. A door has walls on both sides, at the
# same height. Other gaps have a ledge, or one side overhead. From `bottom` to `top`, both sides
# are upright.
GAP = np.dtype(
    [
        *((name, complex) for name in ("start", "end")),
        *((name, float) for name in ("width", "widest", "bottom", "top")),
        ("is_door", bool),
    ]
)


def find(
    triangles: np.ndarray, radius: float, height: float, least: float, most: float, spacing: float
) -> np.ndarray:
    """Return the gaps from `least` to `most` wide. A long one is found every `spacing`.

    Where there is too much detail, each corner counts as a gap of unknown width that is no door.
    The triangles have Godot's axes and winding.
    """
    walls = _walls(triangles, _SAME * radius)
    spacing = max(spacing, abs(walls["end"] - walls["start"]).sum() / _MOST_PIECES)
    found, band = [np.zeros(0, GAP)], _BAND * height
    # The floors of a tower would crowd each other. Every gap is in the band where a side begins.
    for bottom in band * np.unique(np.floor(walls["bottom"] / band)):
        some = walls[(walls["bottom"] < bottom + band) & (walls["top"] + height > bottom)]
        found += _among(some, radius, height, least, most, spacing)
    return np.concatenate(found)


def _among(
    walls: np.ndarray, radius: float, height: float, least: float, most: float, spacing: float
) -> list[np.ndarray]:
    same = _SAME * radius
    owner, from_point, to_point = _pieces(walls, spacing)
    is_inside = from_point != walls["start"][owner]
    ends = _ends(walls, same)
    corners = np.concatenate([ends, _along(walls[owner[is_inside]], from_point[is_inside])])
    found, is_crowded = [], np.zeros(len(corners), bool)
    lengths = abs(to_point - from_point)
    for one, piece in _near(
        corners["point"], (from_point + to_point) / 2, most + spacing / 2, is_crowded
    ):
        normal = walls["normal"][owner[piece]]
        offset = (corners["point"][one] - from_point[piece]) * normal.conj()
        keep = abs(offset.imag - lengths[piece] / 2) <= lengths[piece] / 2 + same
        one, wall, across = one[keep], owner[piece[keep]], (-offset.real * normal)[keep]
        keep = _may_pair(corners, one, across, walls["lean"][wall], least, most)
        feet = _feet(walls[wall[keep]], corners["point"][one[keep]], same)
        found.append(_between(corners[one[keep]], *feet, radius, height))
    for one, other in _near(ends["point"], ends["point"], most, is_crowded[: len(ends)]):
        one, other = one[one < other], other[one < other]
        across = ends["point"][other] - ends["point"][one]
        keep = _may_pair(ends, one, across, ends["lean"][other], least, most)
        first, second = ends[one[keep]], ends[other[keep]]
        found.append(_between(first, second, second["bottom"], second["top"], radius, height))
    unknown = np.zeros(is_crowded.sum(), GAP)
    unknown["start"] = unknown["end"] = corners["point"][is_crowded]
    unknown["widest"] = np.inf
    return [*found, unknown]


def _walls(triangles: np.ndarray, same: float) -> np.ndarray:
    triangles = triangles[np.isfinite(triangles).all(axis=(1, 2))].astype(float)
    normals = np.cross(triangles[:, 2] - triangles[:, 0], triangles[:, 1] - triangles[:, 0])
    is_wall = abs(normals[:, 1]) < _UPRIGHT * np.linalg.norm(normals, axis=1)
    triangles, normal = triangles[is_wall], normals[is_wall, 0] + 1j * normals[is_wall, 2]
    normal /= abs(normal)
    points = triangles[..., 0] + 1j * triangles[..., 2]
    local = (points - points[:, :1]) / normal[:, None]
    first, last, front = local.imag.min(axis=1), local.imag.max(axis=1), local.real.max(axis=1)
    walls = np.zeros(len(normal), _WALL)
    walls["start"] = points[:, 0] + (front + 1j * first) * normal
    walls["end"] = points[:, 0] + (front + 1j * last) * normal
    walls["normal"], walls["lean"] = normal, front - local.real.min(axis=1)
    walls["along"], walls["heights"] = local.imag - first[:, None], triangles[..., 1]
    walls["bottom"], walls["top"] = walls["heights"].min(axis=1), walls["heights"].max(axis=1)
    return walls[last - first > 2 * same]


def _pieces(walls: np.ndarray, spacing: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Cut the walls into pieces. Returns the wall, the start and the end of each."""
    counts = np.ceil(abs(walls["end"] - walls["start"]) / spacing).astype(np.intp)
    owner, place = _runs(counts)
    step = ((walls["end"] - walls["start"]) / counts)[owner]
    start = walls["start"][owner] + step * place
    return owner, start, start + step


def _runs(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each index as often as its count says, and a number from 0 for each of those."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def _along(walls: np.ndarray, points: np.ndarray) -> np.ndarray:
    corners = np.zeros(len(walls), _CORNER)
    corners["point"], corners["spread"] = points, _ASKEW_ALONG_WALL
    for name in ("normal", "bottom", "top", "lean"):
        corners[name] = walls[name]
    return corners


def _ends(walls: np.ndarray, same: float) -> np.ndarray:
    """Return the corners at which walls end, other than those in a nook."""
    both = np.concatenate([walls, walls])
    is_start = np.arange(len(both)) < len(walls)
    corners = _along(both, np.where(is_start, both["start"], both["end"]))
    at = np.where(is_start, 0, both["along"].max(axis=1))
    is_there = abs(both["along"] - at[:, None]) <= same
    is_upright = both["lean"] <= same
    corners["is_edge"] = is_upright & (is_there.sum(axis=1) == 2)
    bottom = np.where(is_there, both["heights"], np.inf).min(axis=1)
    top = np.where(is_there, both["heights"], -np.inf).max(axis=1)
    for name, heights in (("bottom", bottom), ("top", top)):
        corners[name] = np.where(is_upright, heights, corners[name])
    # The tip of an upright triangle is left to the other half of its rectangle.
    keep = corners["is_edge"] | ~is_upright
    onward = (np.where(is_start, 1j, -1j) * both["normal"])[keep]
    corners = corners[keep]
    places = [corners["point"].real, corners["point"].imag, corners["bottom"], corners["top"]]
    first, group = _groups(np.round(np.array(places) / same))
    facing = np.zeros(len(first), complex)
    np.add.at(facing, group, corners["normal"] - 0.1 * onward)
    facing = np.exp(1j * np.angle(facing))
    turns = np.angle(onward / facing[group]) % (2 * np.pi)
    left, right = np.full(len(first), np.inf), np.zeros(len(first))
    np.minimum.at(left, group, turns)
    np.maximum.at(right, group, turns)
    corners = corners[first]
    corners["normal"] = facing * np.exp(0.5j * (left + right - 2 * np.pi))
    corners["spread"] = (left - right + np.pi) / 2 + _ASKEW
    return corners[corners["spread"] > 0]


def _groups(keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the first of each set of equal columns, and the set of each column."""
    order = np.lexsort(keys)
    is_new = np.ones(len(order), bool)
    is_new[1:] = np.diff(keys[:, order]).any(axis=0)
    group = np.empty(len(order), np.intp)
    group[order] = np.cumsum(is_new) - 1
    return order[is_new], group


def _near(
    points: np.ndarray, others: np.ndarray, reach: float, is_crowded: np.ndarray
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yield pairs of indices, among which are all that are within `reach` of each other.

    Points that would have too many are left out, and marked in `is_crowded`.
    """
    own, theirs = (
        np.floor(each.real / reach) + 1j * np.floor(each.imag / reach) for each in (points, others)
    )
    order = np.argsort(theirs, kind="stable")
    _, bucket, sharing = np.unique(own, return_inverse=True, return_counts=True)
    for column in (-1, 0, 1):
        first = np.searchsorted(theirs[order], own + column - 1j)
        counts = np.searchsorted(theirs[order], own + column + 1j, "right") - first
        is_crowded |= counts * sharing[bucket] > _MOST_PAIRS
        counts[is_crowded] = 0
        cuts = np.flatnonzero(np.diff(np.cumsum(counts) // _PAIRS_AT_ONCE)) + 1
        for some in np.split(np.arange(len(points)), cuts):
            owner, place = _runs(counts[some])
            yield some[owner], order[first[some][owner] + place]


def _may_pair(
    corners: np.ndarray,
    one: np.ndarray,
    across: np.ndarray,
    lean: np.ndarray,
    least: float,
    most: float,
) -> np.ndarray:
    """Return the indices of the offsets from corners that have a gap's length and direction."""
    widths = abs(across)
    near = np.flatnonzero((widths <= most) & (widths + corners["lean"][one] + lean >= least))
    turns = abs(np.angle(across[near] / corners["normal"][one[near]]))
    return near[np.minimum(turns, np.pi - turns) <= corners["spread"][one[near]]]


def _feet(
    walls: np.ndarray, points: np.ndarray, same: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the point of each wall across from another point, and the wall's span there."""
    at = ((points - walls["start"]) / walls["normal"]).imag
    feet = _along(walls, walls["start"] + 1j * at * walls["normal"])
    feet["is_edge"] = walls["lean"] <= same
    along, heights = walls["along"], walls["heights"]
    at = np.clip(at, 0, along.max(axis=1, initial=0))[:, None]
    run, rise = np.roll(along, 1, axis=1) - along, np.roll(heights, 1, axis=1) - heights
    share = (at - along) / np.where(run == 0, np.inf, run)
    crosses = (share >= 0) & (share <= 1) & (run != 0)
    cuts = heights + share * rise
    bottom = np.where(crosses, cuts, np.inf).min(axis=1, initial=np.inf)
    return feet, bottom, np.where(crosses, cuts, -np.inf).max(axis=1, initial=-np.inf)


def _between(
    one: np.ndarray,
    other: np.ndarray,
    bottom: np.ndarray,
    top: np.ndarray,
    radius: float,
    height: float,
) -> np.ndarray:
    """Return the gaps between pairs of corners. The second is solid from `bottom` to `top`."""
    across = other["point"] - one["point"]
    turns = abs(np.angle(across / one["normal"])), abs(np.angle(-across / other["normal"]))
    faces = turns[0] <= one["spread"], turns[1] <= other["spread"]
    backs = np.pi - turns[0] <= one["spread"], np.pi - turns[1] <= other["spread"]
    rise = other["top"] - one["top"]
    is_ledge = backs[0] & backs[1] & (abs(rise) < radius)
    is_ledge |= (backs[0] & faces[1] & (rise > 0)) | (faces[0] & backs[1] & (rise < 0))
    apart = np.maximum(one["bottom"] - other["top"], other["bottom"] - one["top"])
    is_between = faces[0] & faces[1]
    is_door = is_between & (apart < -_SAME * radius)
    gaps = np.zeros(len(one), GAP)
    gaps["start"], gaps["end"], gaps["is_door"] = one["point"], other["point"], is_door
    gaps["width"], gaps["widest"] = abs(across), abs(across) + one["lean"] + other["lean"]
    is_upright = is_door & one["is_edge"] & other["is_edge"]
    gaps["bottom"] = np.where(is_upright, np.maximum(one["bottom"], bottom), np.inf)
    gaps["top"] = np.where(is_upright, np.minimum(one["top"], top), -np.inf)
    return gaps[(is_between | is_ledge) & (apart < height)]
