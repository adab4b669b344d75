"""200 agents chase a target from platform to platform, in headless Godot, with and without Jump."""

import statistics

from benchmarks import frames

_CHASERS = 200
_TICKS = 1500
_WARM_UP = 60


def ticks(*, spatial: bool, bodies: bool, solid: bool) -> tuple[float, float, float]:
    """Return the mean milliseconds of our tick without Jump and with it, and the slowest."""
    description = {"spatial": spatial, "bodies": bodies, "solid": solid}
    result = frames.play("jumping.gd", description | {"count": _CHASERS, "ticks": _TICKS})
    if result["jumps"] < _CHASERS / 4:
        raise RuntimeError(f"the chasers made only {result['jumps']} jumps")
    walking, leaping = (result[key][_WARM_UP:] for key in ("walking", "jumping"))
    return statistics.fmean(walking), statistics.fmean(leaping), max(leaping)
