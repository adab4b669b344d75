"""Answers the ground's casts; see casts.pxd."""

import cython
from cython import declare, pointer, void
from cython.cimports.steering._math.vector import OneVec, from_doubles, length, z_of
from cython.cimports.steering._spatial.casts import FEW_SURFACES, Cast
from cython.cimports.steering._spatial.edges import (
    EdgeRef,
    EdgeSearch,
    Filter,
    QueryFilter,
    Tree,
    Walls,
    select_all,
)
from cython.cimports.steering._spatial.geometry import away_from, meets_edge
from cython.cimports.steering._spatial.tree import begin_search, next_edge
from cython.cimports.steering._spatial.walls import sweep

from steering._kernel import kernel


@kernel
def select(chosen: Filter, walls: pointer[Walls], asked: pointer[Cast], index: cython.int) -> void:
    walls.trees = cython.cast(pointer[Tree], asked.trees[index])
    walls.tree_count, walls.fence_layers = asked.tree_counts[index], 0
    select_all(chosen, walls, asked.masks[index])


@kernel
def list_near(asked: pointer[Cast]) -> void:
    """List the surfaces that the sphere may meet."""
    walls, chosen, search = declare(Walls[1]), declare(QueryFilter[1]), declare(EdgeSearch[1])
    start, move = from_doubles(asked.start, 1), from_doubles(asked.move, 1)
    asked.near_count = 0
    for index in range(2):
        select(chosen, walls, asked, index)
        begin_search(search, chosen, start, move, asked.radius)
        while next_edge(search):
            if away_from(search.edge, start).distance > asked.radius + length(move):
                continue
            if asked.near_count == FEW_SURFACES:
                asked.near_count = -1
                return
            asked.near[asked.near_count] = search.edge
            asked.near_count += 1


@kernel
def cast_sphere(asked: pointer[Cast]) -> void:
    walls, chosen, normal = declare(Walls[1]), declare(QueryFilter[1]), declare(OneVec)
    start, move = from_doubles(asked.start, 1), from_doubles(asked.move, 1)
    asked.share = 2
    for index in range(asked.near_count):
        edge = cython.cast(EdgeRef, asked.near[index])
        share = meets_edge(edge, start, move, asked.radius, normal)
        if share < asked.share and share <= 1:
            asked.share, asked.upward = share, z_of(normal[0])
    for index in range(2 if asked.near_count < 0 else 0):
        select(chosen, walls, asked, index)
        hit = sweep(chosen, start, move, asked.radius)
        if hit.edge and hit.share < asked.share:
            asked.share, asked.upward = hit.share, z_of(hit.normal)


def casters() -> tuple[int, int]:
    """Return the addresses of `list_near` and `cast_sphere`."""
    lister = cython.cast(cython.size_t, cython.cast(cython.p_void, list_near))
    return lister, cython.cast(cython.size_t, cython.cast(cython.p_void, cast_sphere))
