"""The constants of edges.pxd, for Python code."""

from cython.cimports.steering._spatial.edges import (
    DOORWAY,
    FENCE_SIDE,
    OPEN_WALL,
    POST,
    SIDE,
    SOLID_SIDE,
)

EDGE_KINDS = {
    "open": OPEN_WALL,
    "solid": SOLID_SIDE,
    "fence": FENCE_SIDE,
    "post": POST,
    "side": SIDE,
    "doorway": DOORWAY,
}
