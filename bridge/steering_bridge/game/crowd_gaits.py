"""What a SteeringCrowdGait gives to the shader, by the agents' indices in their crowd."""

from typing import Any

import numpy as np

from steering import SteeringError
from steering_bridge.game.decoding import table

# The columns of `CrowdGaits.shown`, which a shader reads as INSTANCE_CUSTOM. The speed is first.
_PHASE = 1
_CUSTOM = slice(2, 4)
_SHOWN = 4
_AXES = 3
_LARGEST_HALF_FLOAT = 65504  # the Compatibility renderer has no more
_GOLDEN_RATIO = (1 + 5**0.5) / 2  # its multiples spread evenly over a cycle


class CrowdGaits:
    def __init__(self, count: int) -> None:
        self.shown = np.empty((0, _SHOWN), np.float32)
        self.averages = np.empty((0, _AXES), np.float32)
        self.resize(count)
        self.reset(np.arange(count))

    def resize(self, count: int) -> None:
        """New rows need a `reset`."""
        if (missing := count - len(self.shown)) > 0:
            self.shown = np.concatenate([self.shown, np.zeros((missing, _SHOWN), np.float32)])
            self.averages = np.concatenate([self.averages, np.zeros((missing, _AXES), np.float32)])
        self.shown, self.averages = self.shown[:count], self.averages[:count]

    def reset(self, indices: np.ndarray) -> None:
        """Each starts at a phase of its own, so that a crowd does not march in step."""
        self.shown[indices] = self.averages[indices] = 0
        self.shown[indices, _PHASE] = indices * _GOLDEN_RATIO % 1

    def custom_data(self, indices: np.ndarray) -> np.ndarray:
        return np.ascontiguousarray(self.shown[indices, _CUSTOM])

    def set_custom_data(self, indices: np.ndarray, values: Any) -> None:
        values = table(values, len(values), 2)
        if len(values) not in (1, len(indices)):
            cause = f"has {len(values)} for {len(indices)} indices; give one for all, or one each"
            raise SteeringError("values", cause)
        if len(wrong := values[~(abs(values) <= _LARGEST_HALF_FLOAT)]):
            limit = _LARGEST_HALF_FLOAT
            raise SteeringError("values", f"must be from -{limit} to {limit}, got {wrong[0]:g}")
        self.shown[indices, _CUSTOM] = values

    def save(self) -> np.ndarray:
        return np.hstack([self.shown, self.averages]).ravel()

    def restore(self, saved: Any) -> None:
        rows = table(saved, len(self.shown), _SHOWN + _AXES)
        self.shown[:], self.averages[:] = rows[:, :_SHOWN], rows[:, _SHOWN:]


def prepare_blend(before: np.ndarray, now: np.ndarray) -> None:
    """Change the last tick's instances so that physics interpolation can blend them into these.

    Otherwise a phase would run backward where it wraps round, and custom data would pass through
    values that the game never set.
    """
    before, now = before[:, -_SHOWN:], now[:, -_SHOWN:]
    before[:, _PHASE] += np.rint(now[:, _PHASE] - before[:, _PHASE])
    before[:, _CUSTOM] = now[:, _CUSTOM]
