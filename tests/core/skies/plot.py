"""Draws a Sky from above, and along the way of the flyer that did worst."""

import numpy as np
from matplotlib.figure import Figure

from tests.core.helpers import size

from .sky import gaps

SAMPLES = 250


def draw(sky, track, file):
    worst = 0 if sky.goals is None else size(track - sky.goals).min(axis=0).argmax()
    own = track[:, worst]
    goal = own[0] if sky.goals is None else np.broadcast_to(sky.goals, sky.starts.shape)[worst]
    figure = Figure(figsize=(15, 7), layout="constrained")
    above, beside = figure.subplots(1, 2)
    along = np.append((goal - own[-1])[:2], 0) + (1e-9, 0, 0)
    views = (above, np.eye(3)[:2]), (beside, np.array([along / size(along), (0, 0, 1)]))
    for axes, directions in views:
        flat = (track - own[-1]) @ directions.T
        target = (goal - own[-1]) @ directions.T
        seen = np.vstack([flat[:, worst], target])
        x, y = np.linspace(seen.min(axis=0) - 15, seen.max(axis=0) + 15, SAMPLES).T
        cut = own[-1] + np.stack(np.meshgrid(x, y), axis=-1) @ directions
        if sky.shapes:
            axes.contourf(x, y, gaps(sky.shapes, cut) < 0, [0.5, 2], colors="#c8ccd4")
        axes.plot(*flat.transpose(2, 0, 1), lw=0.4, alpha=0.5)
        axes.plot(*flat[:, worst].T, "k", *target, "rx", 0, 0, "ko")
        axes.set(aspect="equal", xlim=x[[0, -1]], ylim=y[[0, -1]])
    above.set_title(f"{', '.join(sky.behaviors)}; cut at the black flyer's end")
    figure.savefig(file, dpi=70)
