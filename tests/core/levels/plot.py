"""Draws a level with its trajectories: a disc where each agent ended, and a cross at each goal."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from .level import Role


def draw(level, recording, path):
    axes = Figure(figsize=(9, 7), layout="tight").subplots()
    axes.fill(*level.bounds.T, fill=False)
    for wall in level.walls:
        axes.fill(*wall.T, color="0.6", lw=0)
    for number, (group, own) in enumerate(level.columns()):
        tracks, color = recording.positions[:, own], f"C{number}"
        axes.plot(tracks[..., 0], tracks[..., 1], color=color, lw=0.4)
        for end, radius in zip(tracks[-1], level.radii[own], strict=True):
            if np.isfinite(end).all():
                axes.add_patch(Circle(end, radius, color=color, alpha=0.7))
        if group.role is Role.WALKER and group.destination is not None:
            axes.plot(*np.reshape(group.destination, (-1, 2)).T, "kx")
    axes.set(aspect=1, title=path.stem)
    axes.figure.savefig(path, dpi=80)
