"""Immovable agents as routes see them: round obstacles that only the planner takes for walls."""

import zlib

import numpy as np

from steering._spatial.edges import EDGE_KINDS
from steering._spatial.shapes import CORNER
from steering._spatial.tree_building import EDGE, build_tree
from steering._storage.layout import AGENT

_FIELDS = ["position", "radius", "layer", "elevation", "height"]


class Posts:
    """The edges, tree and corners of some agents. The checksum of none is 0."""

    def __init__(self, agents: np.ndarray) -> None:
        self.checksum = _checksum(agents)
        self.edges, self.corners = np.zeros(len(agents), EDGE), np.zeros(len(agents), CORNER)
        self.edges["a"] = self.edges["b"] = self.corners["point"] = agents["position"]
        self.edges["direction"] = self.corners["middle"] = 1
        self.edges["kind"], self.corners["sweep"] = EDGE_KINDS["post"], 2 * np.pi
        for rows in (self.edges, self.corners):
            rows["thickness"], rows["layer"] = agents["radius"], agents["layer"]
            rows["bottom"] = agents["elevation"]
            rows["top"] = agents["elevation"] + agents["height"]
        self.branches = build_tree(self.edges)

    def updated(self, agents: np.ndarray) -> "Posts":
        """Return the posts of these agents, which are the same object if nothing has changed."""
        if not len(agents):
            return NO_POSTS
        return self if _checksum(agents) == self.checksum else Posts(agents)


def _checksum(agents: np.ndarray) -> int:
    return zlib.crc32(b"".join(agents[name].tobytes() for name in _FIELDS))


NO_POSTS = Posts(np.zeros(0, AGENT))
