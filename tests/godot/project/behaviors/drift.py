import numpy as np

from steering.behaviors import CustomBehavior
from steering.settings import Flag, Number


class Drift(CustomBehavior):
    push = Number(60)
    broken = Flag()

    def steer(self, agents, dt):
        if self.broken.any():
            raise RuntimeError("out of order")
        return np.outer(self.push, [2, 1])
