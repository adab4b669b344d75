"""The fuzzy controller that turns a probe's distance and angle into a turn."""

from steering.fuzzy._controller import FuzzyController

__all__ = ["FuzzyController"]
