"""The constants of edges.pxd, for Python code."""

from cython.cimports.steering._spatial.edges import (
    CAPSULE,
    DOME,
    FENCE_SIDE,
    LID,
    OPEN_WALL,
    PILLAR,
    SOLID_SIDE,
    TRIANGLE,
    UPRIGHT,
)

EDGE_KINDS = {
    "open": OPEN_WALL,
    "solid": SOLID_SIDE,
    "fence": FENCE_SIDE,
}
EDGE_SHAPES = {
    "triangle": TRIANGLE,
    "lid": LID,
    "upright": UPRIGHT,
    "pillar": PILLAR,
    "capsule": CAPSULE,
    "dome": DOME,
}
