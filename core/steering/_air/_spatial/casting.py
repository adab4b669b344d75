"""Answers the ground's casts; see casts.pxd."""

import cython
from cython import declare, pointer, void
from cython.cimports.steering._math.vector import from_doubles, z_of
from cython.cimports.steering._spatial.casts import Cast
from cython.cimports.steering._spatial.edges import QueryFilter, Tree, Walls, select_all
from cython.cimports.steering._spatial.walls import sweep

from steering._kernel import kernel


@kernel
def cast_sphere(asked: pointer[Cast]) -> void:
    walls, chosen = declare(Walls[1]), declare(QueryFilter[1])
    asked.share = 2
    for index in range(2):
        walls.trees = cython.cast(pointer[Tree], asked.trees[index])
        walls.tree_count, walls.fence_layers = asked.tree_counts[index], 0
        select_all(chosen, walls, asked.masks[index])
        hit = sweep(chosen, from_doubles(asked.start, 1), from_doubles(asked.move, 1), asked.radius)
        if hit.edge and hit.share < asked.share:
            asked.share, asked.upward = hit.share, z_of(hit.normal)


def caster() -> int:
    """Return the address of `cast_sphere`."""
    return cython.cast(cython.size_t, cython.cast(cython.p_void, cast_sphere))
