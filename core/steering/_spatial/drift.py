"""Tells an obstacle that is passing by from one that was put in another place."""

from dataclasses import dataclass

from steering._math.vectors import xs, ys

LONGEST_PAUSE = 0.1  # seconds between the moves of one motion; a game may move it on frames
SMOOTHING = 0.15  # seconds; such moves fall unevenly on the ticks


@dataclass
class Drift:
    """The motion of an obstacle that has moved a moment ago."""

    x: float  # where it was last seen
    y: float
    pause: float = LONGEST_PAUSE  # seconds since it got there
    velocity_x: float = 0.0
    velocity_y: float = 0.0
    moves: float = 0  # counted up to 2, from which it has a velocity
    rise: float = 0.0

    @property
    def velocity(self) -> complex:
        return complex(self.velocity_x, self.velocity_y)

    def follow(self, x: float, y: float, rise: float, dt: float) -> bool:
        """Note where it is after a tick. Returns whether the motion goes on."""
        self.pause += dt
        step = complex(x - self.x, y - self.y)
        if not step and rise == self.rise:
            return self.pause <= LONGEST_PAUSE
        if self.moves and (step or self.velocity_x or self.velocity_y):
            share = min(1.0, self.pause / SMOOTHING) if self.moves > 1 else 1.0
            velocity = self.velocity + share * (step / self.pause - self.velocity)
            self.velocity_x, self.velocity_y = xs(velocity), ys(velocity)
        self.x, self.y, self.pause, self.moves = x, y, 0.0, 2 if self.moves else 1
        self.rise = rise
        return True
