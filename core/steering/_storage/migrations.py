"""Reads the rows of older snapshots, where copying fields by name is not enough."""

import numpy as np

from steering._storage import archive
from steering._storage.layout import JAMS, PROGRESS

# Up to format 4, one word `status` held these bits, the alarm from bit 16 and the standing from 28.
_BITS = {
    "avoids": 0,
    "stopped": 1,
    "has_goal": 2,
    "trapped": 4,
    "jostled": 5,
    "held_up": 6,
    "heaped": 7,
    "insists": 11,
    "gives_way": 12,
    "slowed": 13,
    "goal_moves": 14,
    "opposed": 15,
    "escapes": 24,
    "hidden": 26,
}


def agents(saved: np.ndarray, dtype: np.dtype) -> np.ndarray:
    """Return the rows of walkers or of flyers in today's layout."""
    result, names = archive.converted(saved, dtype), saved.dtype.names or ()
    if "status" in names:
        _split_status(saved["status"], result)
    if "out_in" in names:
        result["breakout_left"] = saved["out_in"]
    return result


def _split_status(status: np.ndarray, result: np.ndarray) -> None:
    has = {name: status >> bit & 1 == 1 for name, bit in _BITS.items()}
    result["progress"] = sum(bit * has[name] for name, bit in PROGRESS.items())
    result["alarm"], result["standing"] = status >> 16 & 255, status >> 28
    result["avoids"], result["opposed"] = has["avoids"], has["opposed"]
    result["depth"] *= has["gives_way"]
    result["wall_gap"][has["trapped"]] = -1
    jams = {  # The first that fits counts.
        "unstoppable": has["insists"] & ~has["slowed"],
        "escaping": has["escapes"],
        "breaking_free": has["insists"] & (result["breaking_out"] > 0),
        "insisting": has["insists"],
        "delayed": has["slowed"],
    }
    result["jam"] = np.select(list(jams.values()), [JAMS.index(name) for name in jams])
