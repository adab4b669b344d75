"""Counts the flickers of a sprite that follows an agent's own velocity and facing.

A flicker is a change of animation that is undone at once: between walking and idle, or between two
of eight directions.
"""

from dataclasses import dataclass

import numpy as np

TICK_RATE = 60
STEADY_TICKS = 8  # an animation that is shown for this long is no flicker
WALKING = 0.05  # of the top speed; a slower agent is shown idle
DIRECTIONS = 8


@dataclass(frozen=True)
class Flickers:
    walk: int = 0
    direction: int = 0
    ticks_walked: int = 0  # by all agents together

    def __add__(self, other):
        return Flickers(
            self.walk + other.walk,
            self.direction + other.direction,
            self.ticks_walked + other.ticks_walked,
        )

    @property
    def rates(self):
        """The flickers of each kind in a minute that one agent walks."""
        minutes = max(self.ticks_walked, 1) / (60 * TICK_RATE)
        return self.walk / minutes, self.direction / minutes


def count_flickers(speeds, angles):
    """Both are (ticks, agents), and NaN once an agent is removed. Speeds are of the top speed."""
    total = Flickers()
    for speed, angle in zip(speeds.T, angles.T, strict=True):
        present = np.isfinite(speed)
        walks = speed[present] > WALKING
        directions = np.rint(angle[present] * DIRECTIONS / (2 * np.pi)) % DIRECTIONS
        total += Flickers(undone_changes(walks), undone_changes(directions), int(walks.sum()))
    return total


def undone_changes(animations):
    """Return how often an animation is shown only briefly, between two spells of another."""
    starts = 1 + np.flatnonzero(animations[1:] != animations[:-1])
    is_brief = np.diff(starts) < STEADY_TICKS
    goes_back = animations[starts[:-1] - 1] == animations[starts[1:]]
    return int((is_brief & goes_back).sum())
