"""Keeps the nodes at the ends of links, which come and go without touching any other node.

Each change is noted in a journal. A node reads that when its neighbours are next needed, and looks
round again only if a change concerns it.
"""

from typing import Final

import cython
import numpy as np
from cython import bint, cast, pointer, sizeof, void
from cython.cimports.libc.string import memset
from cython.cimports.steering._math.checks import ensure
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.vector import rotation
from cython.cimports.steering._navigation.sight import JOURNAL, GraphNode, NodeSet
from cython.cimports.steering._spatial.doors import gate_on, holds_back
from cython.cimports.steering._spatial.edges import Filter, Link, bars, is_on_mesh
from cython.cimports.steering._spatial.ground import link_with
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._spatial.surface import BORDER_GAP, is_own

from steering._kernel import kernel

SPARE_ENDS: Final[int] = 256  # that can be added to a graph without links before it is copied


@kernel
def spare_nodes(walls: Filter) -> cython.int:
    """Return the room that a graph is given: for all links, and as many again."""
    return SPARE_ENDS + 4 * walls.walls.ground.link_count if is_on_mesh(walls) else 0


@kernel
def list_end(nodes: pointer[NodeSet], index: cython.int) -> void:
    node = nodes.nodes + index
    node.next_end = nodes.ends[node.at.polygon]
    nodes.ends[node.at.polygon] = index + 1


@kernel
def list_link_ends(nodes: pointer[NodeSet]) -> void:
    """Enter them all in the lists of their polygons, which must be empty."""
    for index in range(nodes.first_end, nodes.count):
        list_end(nodes, index)


@kernel
def note_change(nodes: pointer[NodeSet], index: cython.int) -> void:
    nodes.journal.places[nodes.journal.count % JOURNAL] = index - nodes.first_end
    nodes.journal.count += 1


@kernel
def remove_link(nodes: pointer[NodeSet], first: cython.int) -> void:
    """The last link takes its place."""
    nodes.count -= 2
    for end in range(2):
        note_change(nodes, nodes.count + end)
        if first < nodes.count:
            note_change(nodes, first + end)
            nodes.nodes[first + end] = nodes.nodes[nodes.count + end]
            nodes.nodes[first + end].other_end = first + 1 - end
            nodes.points[first + end] = nodes.points[nodes.count + end]


@kernel
def append_link(nodes: pointer[NodeSet], walls: Filter, link: pointer[Link], radius: float) -> void:
    """No wall takes these nodes away."""
    first: cython.int = nodes.count
    nodes.count += 2
    ensure(nodes.count <= nodes.room)
    for end in range(2):
        node, entrance = nodes.nodes + first + end, 2 * link.id + end
        memset(node, 0, sizeof(GraphNode))
        # Nodes on one spot would not see each other, nor an agent that stands there.
        aside = rotation(entrance) * (BORDER_GAP * BORDER_GAP * radius)
        node.at = moved_to(walls, link.ends[end], link.ends[end].point + aside)
        node.other_end, node.neighbor_count, node.serial = first + 1 - end, -1, entrance
        node.link_cost, node.entrance = link.cost, entrance if link.both_ways or end == 0 else 0
        nodes.points[first + end] = node.at.point
        note_change(nodes, first + end)


@kernel
def may_take(walls: Filter, link: pointer[Link]) -> bint:
    if not link.navigation_layers & walls.navigation_layers:
        return False
    return is_own(walls, link.ends[0].polygon) and is_own(walls, link.ends[1].polygon)


@kernel
def gate_cost(walls: Filter, entrance: cython.int) -> float:
    """Return what a gate adds to the cost of a link. It is negative if the agent may not use it."""
    ground = walls.walls.ground
    gate = gate_on(ground, link_with(ground, entrance >> 1 if ground.gate_count else 0))
    if not gate:
        return 0
    if bars(gate, walls.keys, walls.wary):
        return -1
    return gate.cost if holds_back(gate) else 0.0


@cython.cfunc
def renew_link_ends(nodes: pointer[NodeSet], walls: Filter, radius: float) -> void:
    """Have the nodes of the links that the agent may use. There must be room for all links."""
    ground = walls.walls.ground
    flags = np.zeros(ground.link_count + 1, bool)
    is_known = cast(cython.p_char, data_of(flags))
    for index in range(nodes.first_end, nodes.count):
        nodes.ends[nodes.nodes[index].at.polygon] = 0
    first: cython.int
    for first in range(nodes.count - 2, nodes.first_end - 1, -2):
        link = link_with(ground, nodes.nodes[first].entrance >> 1)
        if link:
            is_known[link - ground.links] = True
        else:
            remove_link(nodes, first)
    for index in range(ground.link_count):
        if not is_known[index] and may_take(walls, ground.links + index):
            append_link(nodes, walls, ground.links + index, radius)
    list_link_ends(nodes)
    nodes.link_version = ground.link_version
