"""Draws meshes, links and costs, for `_plot`."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LinearSegmentedColormap, to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch
from numpy.typing import ArrayLike, NDArray

from steering import World
from steering._math.vectors import as_pairs
from steering._spatial.ground import NO_POLYGON
from steering._spatial.joining import JoinedMesh
from steering.scene._ground import add_meshes
from steering.scene._schema import enabled
from steering.scene._values import Table

Floats = NDArray[np.float64]

LOW, HIGH, BORDER = "#eef2f7", "#93a9c9", "#55647d"
DEAR, CHEAP, LINK = "#d9822b", "#3aa76d", "#a02c7d"
DEEPEST = 8.0  # the cost, or its inverse, that gets the strongest tint
MOST_LINKS = 400


def tints(costs: ArrayLike) -> Floats:
    """Return a colour for each cost, which is clear for a cost of 1."""
    strength = np.log(costs) / np.log(DEEPEST)
    colors = np.where(strength[..., None] > 0, to_rgba(DEAR), to_rgba(CHEAP))
    colors[..., 3] = (0.15 + 0.3 * abs(strength).clip(0, 1)) * (strength != 0)
    return colors


def draw_meshes(axes: Axes, meshes: list[Table]) -> Floats:
    """Shade the floors by their elevation, with higher ones on top. Returns their corners."""
    world = World()
    add_meshes(world, meshes)
    mesh = world._state.regions.joined()
    corners = as_pairs(mesh.sides["a"].copy())
    _shade(axes, mesh, corners)
    priced = mesh.polygons[mesh.polygons["cost"] != 1]
    outlines = [corners[each["first"] :][: each["count"]] for each in priced]
    style: Table = {"linewidths": 0, "antialiased": False, "zorder": 0.3}
    axes.add_collection(PolyCollection(outlines, facecolors=tints(priced["cost"]), **style))
    borders = mesh.sides[mesh.sides["index"] == NO_POLYGON]
    lines = np.stack([as_pairs(borders[end].copy()) for end in "ab"], axis=1)
    axes.add_collection(LineCollection(list(lines), colors=BORDER, linewidths=0.9, zorder=0.5))
    return corners


def _shade(axes: Axes, mesh: JoinedMesh, corners: Floats) -> None:
    heights = mesh.sides["bottom"]
    firsts = np.repeat(mesh.polygons["first"], mesh.polygons["count"])
    fans = np.column_stack([firsts, np.arange(len(firsts)), np.arange(len(firsts)) + 1])[:-1]
    fans = fans[(fans[:, 0] != fans[:, 1]) & (firsts[1:] == firsts[:-1])]
    fans = fans[np.argsort(heights[fans].mean(axis=1), kind="stable")]
    low, high = heights.min(), heights.max()
    style: Table = {
        "cmap": LinearSegmentedColormap.from_list("elevation", [LOW, HIGH]),
        "vmin": low,
        "vmax": high if high > low else low + 1,
        "rasterized": True,
        "zorder": 0.2,
    }
    x, y = corners.T
    floors = axes.tripcolor(x, y, heights, triangles=fans, shading="gouraud", **style)
    if high > low:
        place = axes.inset_axes((1.03, 0, 0.02, 0.3))
        scale = axes.figure.colorbar(floors, cax=place)
        scale.set_label("elevation", color=BORDER, fontsize=9)
        place.tick_params(colors=BORDER, labelsize=8)
        place.spines[:].set_visible(False)


def draw_cost_areas(axes: Axes, areas: list[Table], outlines: list[Floats]) -> None:
    """Tint each area by its cost."""
    colors = tints([area["cost"] for area in areas])
    axes.add_collection(PolyCollection(outlines, facecolors=colors, zorder=0.4))


def draw_links(axes: Axes, links: list[Table]) -> Floats:
    """Draw an arrow for each, or a ring where it leads straight up. Returns their ends."""
    ends = np.reshape([(link["start"][:2], link["end"][:2]) for link in links], (-1, 2, 2))
    for link, (start, end) in zip(links[:MOST_LINKS], ends.tolist(), strict=False):
        style: Any = {"color": LINK, "lw": 1.2, "mutation_scale": 11, "zorder": 6}
        heads = "<|-|>" if link.get("both_ways", True) else "-|>"
        if start != end:
            bow = "arc3,rad=0.3"  # so that it does not hide the trails of those who take it
            axes.add_patch(
                FancyArrowPatch(start, end, arrowstyle=heads, connectionstyle=bow, **style)
            )
    x, y = ends.reshape(-1, 2).T
    axes.scatter(x, y, s=22, facecolors="none", edgecolors=LINK, linewidths=1, zorder=6)
    return np.column_stack([x, y])


def legend(scene: Table) -> list[Artist]:
    """Return the entries for what the scene has."""
    costs = [
        *(area["cost"] for area in enabled(scene, "cost_areas")),
        *(np.multiply(m.get("costs", 1), m.get("cost", 1)) for m in enabled(scene, "meshes")),
        scene.get("grid", {}).get("costs", 1),
    ]
    entries: list[Artist] = []
    if enabled(scene, "links"):
        entries.append(Line2D([], [], color=LINK, lw=1.2, marker="o", mfc="none", label="link"))
    if max(map(np.max, costs)) > 1:
        entries.append(Patch(facecolor=DEAR, alpha=0.4, label="cost above 1"))
    if min(map(np.min, costs)) < 1:
        entries.append(Patch(facecolor=CHEAP, alpha=0.4, label="cost below 1"))
    return entries
