"""A game's own behaviour. It also prints where Python's modules came from."""

import json
import sys

import numpy as np

from steering.behaviors import CustomBehavior
from steering.settings import Number

told = []


class Gust(CustomBehavior):
    """Blown along at 53°, harder here than there."""

    push = Number(1.0)

    def steer(self, agents, dt):
        if not told:
            told.extend(getattr(module, "__file__", None) for module in sys.modules.values())
            print("MODULES", json.dumps([*sys.path, *filter(None, told)]))
        strength = self.push * (2 + np.sin(np.linalg.norm(agents.position, axis=1) / 20))
        return np.outer(strength, [0.6, 0.8])
