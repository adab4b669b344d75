"""Draws a run. Only this module needs matplotlib."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, LineCollection, PolyCollection
from matplotlib.colors import ListedColormap, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from steering.scene import _plot_ground
from steering.scene._air import seen_by_walkers, terrain_of
from steering.scene._contents import Contents
from steering.scene._errors import counted
from steering.scene._scatter import outline
from steering.scene._schema import enabled
from steering.scene._tracks import Tracks
from steering.scene._values import Table

Floats = NDArray[np.float64]

INK, FAINT, ARROW, WALL = "#2b3240", "#7c8594", "#b4bac6", "#d5d9e0"
PALETTE = ["#2f7ed8", "#e8682c", "#27a36a", "#c23f8e", "#8657d0", "#c9a112", "#17a5b8", "#8a5a44"]
# More trails, or more points in one, only blacken the picture.
MOST_TRAILS = 400
MOST_POINTS = 2000
MOST_ARROWS = 40  # along a flow field's longer side
CIRCLE = np.exp(np.linspace(0, 2j * np.pi, 97))[:, None].view(np.float64)


def draw(scene: Contents, tracks: Tracks) -> Figure:
    """Return a figure of the obstacles, each agent's trail, and its body where it ended."""
    figure = Figure(dpi=130)
    axes = figure.add_subplot()
    scenery = draw_scenery(axes, scene)
    key = _draw_agents(axes, tracks)
    key.append(Line2D([], [], ls="", marker="o", mfc="white", color=FAINT, label="start"))
    key.append(Line2D([], [], ls="", marker="o", color=FAINT, label="end"))
    if len(_targets(scene._data["agents"])):
        key.append(Line2D([], [], ls="", marker="x", color=INK, label="target"))
    if _inline_or_named(scene._data, "paths", "points"):
        key.append(Line2D([], [], ls="--", lw=1, color=FAINT, label="path"))
    _frame(figure, axes, tracks, scenery)
    count = len(tracks.radius)
    title = f"{counted(count, 'agent')}, {round(scene.ticks * scene.dt, 2):g} s"
    title = f"{scene._file.stem}: {title}" if scene._file else title
    title += f" (trails of {MOST_TRAILS})" if count > MOST_TRAILS else ""
    axes.set_title(title, loc="left", color=INK, parse_math=False)
    handles = [*key, *_plot_ground.legend(scene._data)]
    legend = axes.legend(handles=handles, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    for label in legend.get_texts():
        label.set(parse_math=False, color=INK, fontsize=9)
    return figure


def draw_scenery(axes: Axes, scene: Contents) -> list[Floats]:
    """Draw all but the agents, and return the points that it spans."""
    data = scene._data
    obstacles = seen_by_walkers(data.get("obstacles", []))
    walls = [_outline(obstacle) for obstacle in obstacles]
    paths = [
        np.array(path["points"] + path["points"][:1] * path.get("closed", False))[:, :2]
        for path in _inline_or_named(data, "paths", "points")
    ]
    areas = [_draw_field(axes, field) for field in _inline_or_named(data, "fields", "directions")]
    if scene._blocked is not None:
        areas.append(_draw_tiles(axes, data["grid"], scene._blocked))
    areas += _draw_ground(axes, data)
    areas += _draw_surfaces(axes, enabled(data, "obstacles"))
    _draw_obstacles(axes, obstacles, walls)
    axes.add_collection(LineCollection(paths, colors=FAINT, linestyles="--", linewidths=1))
    targets = _targets(data["agents"])
    axes.scatter(
        targets[:, 0], targets[:, 1], marker="x", s=18, linewidths=0.9, color=INK, zorder=6
    )
    return [*walls, *paths, *areas, targets]


def _draw_ground(axes: Axes, data: Table) -> list[Floats]:
    spans = []
    if meshes := enabled(data, "meshes"):
        spans.append(_plot_ground.draw_meshes(axes, meshes))
    if links := enabled(data, "links"):
        spans.append(_plot_ground.draw_links(axes, links))
    if areas := enabled(data, "cost_areas"):
        outlines = [_outline(area) for area in areas]
        _plot_ground.draw_cost_areas(axes, areas, outlines)
        spans += outlines
    return spans


def _draw_surfaces(axes: Axes, obstacles: list[Table]) -> list[Floats]:
    """Draw what only flyers meet, from above. A terrain is darker where it is higher."""
    spans = []
    for obstacle in obstacles:
        if "triangles" in obstacle:
            corners = np.array(obstacle["triangles"])[:, :, :2]
            axes.add_collection(PolyCollection(list(corners), fc=WALL, ec=ARROW, lw=0.5, zorder=1))
            spans.append(corners.reshape(-1, 2))
        elif "terrain" in obstacle:
            heights, cell, low = terrain_of(obstacle)
            high = low + cell * (np.array(np.shape(heights)[::-1]) - 1)
            extent = (low[0], high[0], high[1], low[1])
            axes.imshow(heights, "Greys", alpha=0.35, extent=extent, interpolation="bilinear")
            spans.append(np.array([low, high]))
    return spans


def _outline(obstacle: Table) -> Floats:
    shape = outline(obstacle)
    if "circle" in obstacle:
        return np.asarray(shape["center"] + shape["radius"] * CIRCLE)
    return np.array(shape + shape[:1] * ("polygon" in obstacle))


def _draw_obstacles(axes: Axes, obstacles: list[Table], outlines: list[Floats]) -> None:
    solids, lines = [], []
    for obstacle, points in zip(obstacles, outlines, strict=True):
        if obstacle.get("enabled", True):
            lines.append(points)
            if "polyline" not in obstacle and not obstacle.get("keep_inside"):
                solids.append(points)
    axes.add_collection(PolyCollection(solids, facecolors=WALL, zorder=1))
    axes.add_collection(LineCollection(lines, colors=INK, linewidths=1.5, zorder=2))


def _draw_tiles(axes: Axes, grid: Table, blocked: NDArray[np.bool_]) -> Floats:
    low = np.array(grid.get("origin", (0.0, 0.0)))
    high = low + grid.get("cell", 1.0) * np.array(blocked.shape[::-1])
    extent = (low[0], high[0], high[1], low[1])
    axes.imshow(blocked, ListedColormap(["white", WALL]), vmin=0, vmax=1, extent=extent)
    if "costs" in grid:
        tints = _plot_ground.tints(np.where(blocked, 1, grid["costs"]))
        axes.imshow(tints, extent=extent, interpolation="nearest")
    return np.array([low, high])


def _draw_field(axes: Axes, field: Table) -> Floats:
    directions, cell = np.array(field["directions"]), field.get("cell", 1.0)
    low = np.array(field.get("origin", (0.0, 0.0)))
    stride = -(-max(directions.shape[:2]) // MOST_ARROWS)
    shown = directions[::stride, ::stride]
    y, x = (np.indices(shown.shape[:2]) * stride + 0.5) * cell
    arrows = shown / np.linalg.norm(shown, axis=2, keepdims=True).clip(1e-12) * cell * stride / 2
    style: Table = {"angles": "xy", "scale_units": "xy", "scale": 1, "pivot": "mid", "width": 0.004}
    axes.quiver(low[0] + x, low[1] + y, arrows[..., 0], arrows[..., 1], color=ARROW, **style)
    return np.array([low, low + cell * np.array(directions.shape[1::-1])])


def _inline_or_named(data: Table, section: str, key: str) -> list[Table]:
    inline = [
        value
        for group in data["agents"]
        for behavior in group.get("behaviors", [])
        for value in behavior.values()
        if isinstance(value, dict) and key in value
    ]
    return [*data.get(section, []), *inline]


def _targets(groups: list[Table]) -> Floats:
    given = (group.get("target") or group.get("targets") for group in groups)
    fixed = [np.atleast_2d(target)[:, :2] for target in given if isinstance(target, list)]
    points = np.unique(np.concatenate([np.empty((0, 2)), *fixed]), axis=0)
    return np.asarray(points[_some(len(points), MOST_TRAILS)])


def _some(count: int, most: int) -> NDArray[np.intp]:
    """Return at most `most` evenly spread indices, the first and the last among them."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.intp)


def _colors(tracks: Tracks) -> tuple[Any, list[Line2D]]:
    """Give each name a colour. With only one, or very many, tell the agents apart instead."""
    names = {name: index for index, name in enumerate(dict.fromkeys(tracks.names))}
    count = len(tracks.radius)
    if len(names) > len(PALETTE) or (len(names) == 1 and count > len(PALETTE)):
        return colormaps["turbo"](np.linspace(0.06, 0.94, count)), []
    if len(names) == 1:
        return to_rgba_array(PALETTE[:count]), []
    labels = (name if len(name) <= 30 else name[:29] + "…" for name in names)
    key = [Line2D([], [], color=c, label=f" {n}") for n, c in zip(labels, PALETTE, strict=False)]
    return to_rgba_array(PALETTE)[[names[name] for name in tracks.names]][tracks.group], key


def _draw_agents(axes: Axes, tracks: Tracks) -> list[Line2D]:
    colors, key = _colors(tracks)
    shown = _some(len(colors), MOST_TRAILS)
    trails = tracks.positions[np.ix_(_some(len(tracks.positions), MOST_POINTS), shown)]
    few = len(shown) <= 20
    style = {"linewidths": 1.5 if few else 0.8, "alpha": 0.85 if few else 0.5, "zorder": 3}
    axes.add_collection(LineCollection(list(trails.swapaxes(0, 1)), colors=colors[shown], **style))
    starts = {"facecolors": "white", "edgecolors": colors[shown], "linewidths": 0.8, "zorder": 4}
    draw_discs(axes, trails[0], tracks.radius[shown], starts)
    # The outline keeps a body visible when it is smaller than a pixel.
    ends = {"facecolors": colors, "edgecolors": colors * (0.6, 0.6, 0.6, 1), "linewidths": 0.6}
    draw_discs(axes, tracks.positions[-1], tracks.radius, ends | {"zorder": 5})
    return key


def draw_discs(axes: Axes, centers: Floats, radius: Floats, style: dict[str, Any]) -> None:
    """Draw bodies at their true size."""
    place: Table = {"units": "xy", "offsets": centers, "offset_transform": axes.transData}
    axes.add_collection(EllipseCollection(2 * radius, 2 * radius, 0, **place, **style))


def bounds_of_interest(
    visited: Floats, body: float, scenery: list[Floats]
) -> tuple[Floats, Floats]:
    """Return the bounding box of all the motion and of the scenery near it."""
    low, high = visited.min(axis=0) - body, visited.max(axis=0) + body
    reach = max((high - low).max(), 20 * body)
    points = np.concatenate([[low, high], *scenery])
    near = ((low - reach <= points) & (points <= high + reach)).all(axis=1)
    return points[near].min(axis=0), points[near].max(axis=0)


def _frame(figure: Figure, axes: Axes, tracks: Tracks, scenery: list[Floats]) -> None:
    low, high = bounds_of_interest(tracks.positions.reshape(-1, 2), tracks.radius.max(), scenery)
    span = high - low
    size = np.maximum(span + 0.08 * span.max(), 0.3 * span.max())
    (left, top), (right, bottom) = (low + high - size) / 2, (low + high + size) / 2
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    figure.set_size_inches(*(size * min(10 / size[0], 8.5 / size[1])))
    axes.set_xlabel("x", color=FAINT)
    axes.set_ylabel("y (down)", color=FAINT)
    axes.tick_params(colors=FAINT, labelsize=8)
    axes.ticklabel_format(useOffset=False)
    for spine in axes.spines.values():
        spine.set_color(WALL)
