"""Bakes the default controller's surface again: `python -m steering.fuzzy`."""

import numpy as np

from steering.fuzzy._controller import DEFAULT_SURFACE, FuzzyController, bake

if __name__ == "__main__":
    np.save(DEFAULT_SURFACE, bake(FuzzyController()))
    print(f"wrote {DEFAULT_SURFACE}")
