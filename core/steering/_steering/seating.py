"""Who takes which place of a pattern. Few members move when one joins or leaves.

A *seat* is the number of a place. A *file* is the seats that follow each other outward from the
leader, such as a wing or a column.
"""

import numpy as np

from steering._math.vectors import as_pairs

FEW = 3  # members who step up to close a gap. Of more, only the last one comes
NO_SEAT = -1


def groups_of(targets: np.ndarray, *more: np.ndarray) -> np.ndarray:
    """Return a number from 0 for each, which is the same for the same target and further values."""
    points = as_pairs(targets["point"]).T
    keys = np.array([targets["slot"], targets["generation"], *points, *more], np.float64)
    order = np.lexsort(keys)
    groups = np.zeros(len(order), np.intp)
    groups[order[1:]] = np.cumsum((keys[:, order[1:]] != keys[:, order[:-1]]).any(axis=0))
    return groups


def ids_of(targets: np.ndarray) -> np.ndarray:
    """Return agents' ids. All points have the same, since a point may move on every tick."""
    generations = targets["generation"].astype(np.int64)
    return np.asarray(generations << 32 | targets["slot"] * (generations > 0))


def seated(chosen: np.ndarray, held: np.ndarray) -> np.ndarray:
    """Return a seat for each: the one that it has chosen, or else held, or else the first free."""
    seats = np.where(chosen >= 0, chosen, held)
    by_right = np.argsort(chosen < 0, kind="stable")
    keeps = chosen >= 0
    keeps[by_right[np.unique(seats[by_right], return_index=True)[1]]] = True
    keeps &= seats >= 0
    seats[~keeps] = np.setdiff1d(np.arange(len(seats)), seats[keeps])[: (~keeps).sum()]
    return seats


def close_gaps(seats: np.ndarray, movable: np.ndarray, files: np.ndarray) -> None:
    """Move members toward the heads of their files. `files` has that of each seat up to theirs."""
    usable = np.setdiff1d(np.arange(len(files)), seats[~movable])
    members = np.flatnonzero(movable)
    members = members[np.argsort(seats[members])]
    for file in np.unique(files[np.setdiff1d(usable, seats[members])]):
        own = members[files[seats[members]] == file]
        wanted = usable[files[usable] == file][: len(own)]
        if (seats[own] != wanted).sum() <= FEW:
            seats[own] = wanted
        else:
            gaps = np.setdiff1d(wanted, seats[own])
            seats[own[len(own) - len(gaps) :]] = gaps


def matched(now: np.ndarray, places: np.ndarray) -> np.ndarray:
    """Return a place for each point, so that their order along both axes is kept.

    Both are halved again and again, across the longer side of the places.
    """
    unit = 1e-6 * max(np.ptp(places, axis=0).max(), np.ptp(now, axis=0).max(), 1e-30)
    now, places = np.round(now / unit), np.round(places / unit)  # so that files are straight
    result = np.zeros(len(now), np.intp)
    waiting = [(np.arange(len(now)), np.arange(len(now)))]
    while waiting:
        who, where = waiting.pop()
        if len(who) == 1:
            result[who] = where
            continue
        axes = np.argsort(np.ptp(places[where], axis=0), kind="stable")
        who = who[np.lexsort(now[who].T[axes])]
        where = where[np.lexsort(places[where].T[axes])]
        half = len(who) // 2
        waiting += (who[:half], where[:half]), (who[half:], where[half:])
    return result
