"""The corner graphs of one state of the walls: one for each size, mask, and floor or mesh."""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Any, Final

import cython
from cython import bint, declare, sizeof
from cython.cimports.libc.math import ceil, frexp, ldexp
from cython.cimports.libc.string import memcmp
from cython.cimports.steering._navigation.corner_graph import CornerGraph
from cython.cimports.steering._navigation.graphs import Traits
from cython.cimports.steering._navigation.repair import new_nodes, repaired_nodes
from cython.cimports.steering._navigation.route import Trip, minds_posts
from cython.cimports.steering._navigation.search import NOWHERE
from cython.cimports.steering._spatial.edges import POST, bars, leave_out_passing, select_for_route
from cython.cimports.steering._spatial.surface import BORDER_GAP

from steering._kernel import kernel
from steering._navigation.layout import Layout, corners_of, differences

# Steps between 0 and a power of two: bodies within 6% share a graph.
SIZES: Final[int] = 32
# Bounds the memory when bodies have very many sizes. A graph that was dropped is made again.
MAX_NODES: Final[int] = 500_000
FEW_GRAPHS: Final[int] = 8  # are kept however large they are
EMPTY_GRAPH: Final[int] = 1000  # nodes that weigh as much as the rest of a graph
FEW_NODES: Final[int] = 32  # are placed anew more quickly than they are repaired


@kernel
def size_class(radius: float) -> float:
    exponent = declare(cython.int[1])
    mantissa = frexp(radius, exponent)
    return ldexp(ceil(mantissa * SIZES - 1e-9) / SIZES, exponent[0]) * 0.999


@cython.cfunc
def height_class(layout: Any, height: float) -> float:
    """On a mesh, a body's height matters only under something. Otherwise a power of two will do."""
    exponent = declare(cython.int[1])
    frexp(height, exponent)
    return size_class(height) if layout.has_overhangs else ldexp(1, exponent[0])


@cython.cfunc
def key_in(layout: Any, trip: Trip) -> tuple:
    agent, walls = trip.agent, trip.walls
    floor: tuple[float, ...]
    if trip.floors:
        floor = walls.navigation_map, walls.navigation_layers, height_class(layout, agent.height)
    else:
        floor = layout.storey(walls.feet, walls.head)
    return size_class(agent.radius), agent.mask & layout.layers, floor


@cython.cfunc
def fits_prices(graph: CornerGraph, trip: Trip) -> bint:
    """Off a mesh, a graph is exact only while there are costs. A cheap link counts as one."""
    return trip.floors != cython.NULL or graph.all.exact == trip.walls.walls.ground.priced


@cython.cfunc
def barred_gates(trip: Trip) -> list:
    ground, route = trip.walls.walls.ground, trip.route
    barred = []
    for place in range(ground.gate_count):
        if bars(ground.gates + place, route.keys, route.wary):
            barred.append(ground.gates[place].id)
    return barred


def _newest(graphs: dict) -> dict:
    """Return as many of the last graphs as memory allows."""
    kept, nodes = [], 0
    for key, graph in reversed(graphs.items()):
        nodes += cython.cast(CornerGraph, graph).all.count + EMPTY_GRAPH
        if nodes > MAX_NODES and len(kept) >= FEW_GRAPHS:
            return dict(reversed(kept))
        kept.append((key, graph))
    return graphs


class Graphs:
    """Each is made when it is first needed, if possible from one of the `earlier` graphs."""

    def __init__(self, layout: Layout, earlier: dict) -> None:
        self.layout, self.has_posts, self.current = layout, layout.has_posts, {}
        self.has_passing = layout.has_passing
        self.earlier = {
            key: graph
            for key, graph in _newest(earlier).items()
            if layout.has_ground_of(cython.cast(CornerGraph, graph).layout)
        }

    def key_of(self, trip: Trip) -> tuple:
        """Return what is equal for agents that meet the same walls, posts and gates alike."""
        traits, walls = declare(Traits[1]), trip.walls
        traits[0] = Traits(
            trip.agent.radius, walls.feet, walls.head, trip.agent.mask, -1, 0, 0, 0, 0, 0
        )
        traits.keys, traits.wary = trip.route.keys, trip.route.wary
        traits.solid = minds_posts(trip.agent)
        traits.minds_passing = trip.route.minds_passing and self.has_passing
        if trip.floors:
            traits.feet, traits.head = 0, trip.agent.height
            traits.navigation_map = walls.navigation_map
            traits.navigation_layers = walls.navigation_layers
        if self.last_key is None or memcmp(traits, self.last, sizeof(Traits)):
            self.last[0] = traits[0]
            posts = bool(traits.solid and self.has_posts)
            self.last_key = (*key_in(self.layout, trip), bool(traits.minds_passing), posts)
            self.last_key += tuple(barred_gates(trip))
        return self.last_key

    def graph_for(self, trip: Trip, posts: bint) -> CornerGraph:
        key = self.key_of(trip)
        key = (*key[:4], posts, *key[5:])
        graph: CornerGraph = self.current.get(key)
        if graph is None or not fits_prices(graph, trip):
            graph = self.new_graph(key, trip, posts)
        if trip.floors and graph.all.link_version != trip.walls.walls.ground.link_version:
            graph.follow_links()
        return graph

    def new_graph(self, key: tuple, trip: Trip, posts: bint) -> CornerGraph:
        graph: CornerGraph = self.earlier.get(key)
        is_kept: bint = graph is not None and self.is_unchanged(graph, key, trip)
        graph = graph if is_kept else CornerGraph()
        graph.walls[0], graph.radius, graph.layout = trip.walls[0], key[0], self.layout
        if trip.floors:  # nothing may be left of the agent that happened to ask first
            graph.walls.feet, graph.walls.head = 0, key[2][2]
            graph.walls.inset = (1 - BORDER_GAP) * graph.radius
        select_for_route(graph.walls, trip.route.keys, trip.route.wary)
        if posts:
            graph.walls.last_kind, graph.walls.spared = POST, NOWHERE
        if not key[3]:
            leave_out_passing(graph.walls)
        if not is_kept:
            nodes, branches = self.nodes_for(graph, trip, key)
            graph.take_nodes(nodes, branches)
            graph.all.link_version = -1
        self.current[key] = graph
        self.current = _newest(self.current)
        return graph

    def is_unchanged(self, graph: CornerGraph, key: tuple, trip: Trip) -> bint:
        """Return whether only obstacles have changed that a graph does not lead round."""
        on_mesh: bint = trip.floors != cython.NULL
        before = graph.layout.parts(on_mesh, key[4], key[3], key[5:])
        is_same_body: bint = key[:3] == key_in(graph.layout, trip) and fits_prices(graph, trip)
        return is_same_body and before == self.layout.parts(on_mesh, key[4], key[3], key[5:])

    def nodes_for(self, graph: CornerGraph, trip: Trip, key: tuple) -> tuple:
        on_mesh: bint = trip.floors != cython.NULL
        parts = self.layout.parts(on_mesh, key[4], key[3], key[5:])
        corners, areas = corners_of(parts), self.layout.areas.edges
        old: CornerGraph
        for its, old in reversed([*self.earlier.items(), *self.current.items()]):
            is_like: bint = its[:3] == key_in(old.layout, trip) and fits_prices(old, trip)
            if old.all.count > FEW_NODES and is_like:
                changes = differences(old.layout.parts(on_mesh, its[4], its[3], its[5:]), parts)
                if len(changes[0]) > old.all.count:
                    break
                graph.all.journal = old.all.journal
                return repaired_nodes(
                    graph.walls, graph.radius, corners, areas, old.array, old.all.exact, changes
                )
        return new_nodes(graph.walls, graph.radius, corners, areas)
