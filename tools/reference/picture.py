"""Draws an example scene as a small strobe photograph."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from PIL import Image

from steering.scene import Scene, _plot
from steering.scene._schema import size_of

INCHES = np.array([4.8, 2.4])
DPI = 170
STROBE = 0.5  # seconds between the faint bodies
FEW = 4  # more agents than this get no faint bodies


def draw(path: Path) -> None:
    """Run a scene file and save its picture beside it."""
    scene = Scene.load(path)
    data = scene.to_dict()
    world, _ = scene.build()
    agents = world.agents()
    poses = []
    for _ in range(scene.ticks + 1):
        poses.append((agents.position, agents.facing))
        world.step(scene.dt)
    track, facing = np.array(poses).swapaxes(0, 1)
    sizes = [size_of(group) for group in data["agents"]]
    colors = np.repeat(to_rgba_array(_plot.PALETTE[: len(sizes)]), sizes, axis=0)

    figure = Figure(tuple(INCHES), DPI)
    axes = figure.add_axes((0, 0, 1, 1))
    scenery = _plot.draw_scenery(axes, scene)
    axes.add_collection(LineCollection(list(track.swapaxes(0, 1)), colors=colors, alpha=0.45, lw=1))
    step = round(STROBE / scene.dt) if len(agents) <= FEW else len(track)
    for tick in range(0, len(track) - 1, step):
        _bodies(axes, track[tick], facing[tick], agents.radius, colors * (1, 1, 1, 0.16), colors)
    _bodies(axes, track[-1], facing[-1], agents.radius, colors, "white")
    _frame(axes, track.reshape(-1, 2), agents.radius.max(), scenery)

    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image.quantize(128, Image.Quantize.MAXCOVERAGE).save(path.with_suffix(".png"), optimize=True)


def _bodies(axes: Axes, centers: Any, facing: Any, radius: Any, fill: Any, nose: Any) -> None:
    _plot.draw_discs(axes, centers, radius, {"facecolors": fill, "zorder": 4})
    noses = np.stack([centers, centers + facing * radius[:, None]], axis=1)
    axes.add_collection(LineCollection(list(noses), colors=nose, lw=0.8, zorder=5))


def _frame(axes: Axes, visited: Any, radius: float, scenery: list[Any]) -> None:
    low, high = _plot.bounds_of_interest(visited, radius, scenery)
    size = INCHES * ((high - low) / INCHES).max() * 1.08
    (left, top), (right, bottom) = (low + high - size) / 2, (low + high + size) / 2
    axes.set(xlim=(left, right), ylim=(bottom, top))
    axes.set_axis_off()
