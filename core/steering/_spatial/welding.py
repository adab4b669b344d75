"""Closes the small gaps between the parts of a mesh, such as the cells of a tile layer.

Joining leads over a gap, but leaves a pinhole where several gaps meet. A line of sight that hits
one is lost, and on tiles there is one at every corner.
"""

import copy

import numpy as np

from steering._math.vectors import as_pairs, crosses
from steering._spatial.joining import borders_of, describe, following, seams_among
from steering._spatial.mesh import DENT, NavigationMesh


def welded(mesh: NavigationMesh, margin: float) -> NavigationMesh:
    """Return the mesh with those corners moved together whose sides would be joined."""
    if not (margin and np.ptp(mesh._parts)):
        return mesh
    mesh = copy.copy(mesh)
    for weld in (_corners_together, _corners_onto_sides):
        joined = describe(mesh._points, mesh._heights, mesh._sizes)
        seams = seams_among(borders_of(joined, mesh._parts, margin, margin))
        if not len(seams):
            break
        spots = np.column_stack([as_pairs(mesh._points), mesh._heights])
        vertices = np.unique(spots, axis=0, return_inverse=True)[1].ravel()
        ends = _ends_of(seams, following(mesh._sizes))
        _move(mesh, spots, *weld(spots, vertices, *ends))
    return mesh


def _ends_of(seams: np.ndarray, after: np.ndarray) -> tuple[np.ndarray, ...]:
    """Return the corners at which seams end, each with its facing side and a share of that."""
    one, other = seams["side"].T
    (start, facing_start), (end, facing_end) = seams["start"].T, seams["end"].T
    corner = np.concatenate([one, after[one], other, after[other]])
    is_corner = np.concatenate([start == 0, end == 1, facing_start == 0, facing_end == 1])
    side = np.concatenate([other, other, one, one])[is_corner]
    share = np.concatenate([facing_end, facing_start, end, start])[is_corner]
    return corner[is_corner], side, after[side], share


def _corners_together(
    spots: np.ndarray, vertices: np.ndarray, *ends: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return where each corner should be, and the group with which it moves."""
    corner, first, last, share = ends
    meets = (share == 0) | (share == 1)
    one, other = vertices[corner[meets]], vertices[np.where(share == 0, first, last)[meets]]
    groups = np.arange(len(spots))
    while (groups[one] != groups[other]).any():
        np.minimum.at(groups, np.concatenate([one, other]), groups[np.concatenate([other, one])])
    groups = groups[vertices]
    low, high = np.full_like(spots, np.inf), np.full_like(spots, -np.inf)
    np.minimum.at(low, groups, spots)
    np.maximum.at(high, groups, spots)
    return (low[groups] + high[groups]) / 2, groups


def _corners_onto_sides(
    spots: np.ndarray, vertices: np.ndarray, *ends: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The same for corners that face the middle of a side."""
    corner, first, last, share = (each[(ends[-1] > 0) & (ends[-1] < 1)] for each in ends)
    wanted = np.empty_like(spots)
    wanted[vertices] = spots
    wanted[vertices[corner]] = spots[first] + share[:, None] * (spots[last] - spots[first])
    return wanted[vertices], vertices


def _move(mesh: NavigationMesh, spots: np.ndarray, wanted: np.ndarray, groups: np.ndarray) -> None:
    """Move the corners, except for the groups that would dent a polygon or fold it up."""
    after, owner = following(mesh._sizes), np.repeat(np.arange(len(mesh._sizes)), mesh._sizes)
    before = mesh._points[after] - mesh._points
    moves = (wanted != spots).any(axis=1)
    while True:
        now = np.where(moves[:, None], wanted, spots)
        points = now[:, 0] + 1j * now[:, 1]
        sides = points[after] - points
        is_dented = crosses(sides, sides[after]) < -0.5 * DENT * abs(sides * sides[after])
        is_spoilt = is_dented | (abs(sides - before) > 0.5 * abs(before))
        spoils = moves & np.isin(owner, owner[is_spoilt])
        if not spoils.any():
            break
        moves &= ~np.isin(groups, groups[spoils])
    mesh._points, mesh._heights = points, now[:, 2].copy()
