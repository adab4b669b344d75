"""A look for nodes where there is no mesh. It goes through ever wider rings round the eye.

The walls in one ring close off directions, which the later rings leave out. So a look costs what
can be seen, whatever the size of the level.
"""

from typing import Final

import cython
from cython import bint, cast, declare, pointer, ulonglong, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.vector import (
    ZERO,
    OneVec,
    Vec,
    cross,
    dot,
    length2,
    perp,
    unit,
    upper,
)
from cython.cimports.steering._navigation.sight import (
    CONES,
    FAR,
    FEW_CONES,
    Look,
    bearing,
    cone_at,
    first_corner,
    is_nearest,
    last_corner,
    start_of,
)
from cython.cimports.steering._spatial.boxes import Branch
from cython.cimports.steering._spatial.edges import EdgeRef
from cython.cimports.steering._spatial.geometry import meets_edge
from cython.cimports.steering._spatial.tree import concerns
from cython.cimports.steering._spatial.walls import sweep

from steering._kernel import inline_kernel, kernel

FIRST_RING: Final[float] = 1.5  # mean distances between nodes
RING_GROWTH: Final[float] = 1.7
FEW_NODES: Final[int] = 64  # for so few, one ring is cheaper
BLOCKERS: Final[int] = 4  # remembered for each cone, only to save time
# For gaps, and for candidates. Neither loses a node: a gap that cannot be split is searched whole,
# and a full list of candidates is tried at once.
ROOM: Final[int] = 64

Ring = cython.struct(
    look=pointer[Look],
    inner2=cython.double,
    outer2=cython.double,
    beyond2=cython.double,  # no node outside the ring that may be seen is nearer
    found=cython.int,  # cones that have a node
    # The gaps are the stretches of bearings that are still open, in order.
    gaps=cython.int,
    lows=cython.double[64],
    highs=cython.double[64],
    open=ulonglong,  # a bit for each 64th of the turn that touches a gap
    # Nodes that are yet to be tried, from the nearest.
    candidates=cython.int,
    indices=cython.int[64],
    distances2=cython.double[64],
    blockers=EdgeRef[128],  # BLOCKERS for each of the CONES
)


@inline_kernel
def bits_between(low: float, high: float) -> ulonglong:
    """Return the bits of the bearings from one to another, which may be through 0."""
    first: cython.int = min(cast(cython.int, 16 * low), 63)
    last: cython.int = min(cast(cython.int, 16 * high), 63)
    every: ulonglong = ~cast(ulonglong, 0)
    after: ulonglong = every << first
    before: ulonglong = every >> (63 - last)
    return after & before if first <= last else after | before


@kernel
def close_off(ring: pointer[Ring], low: float, high: float) -> void:
    """Take some bearings out of the gaps. With no room to split a gap, it is left open."""
    lows, highs = cast(cython.p_double, ring.lows), cast(cython.p_double, ring.highs)
    first: cython.int = 0
    while first < ring.gaps and highs[first] <= low:
        first += 1
    if first == ring.gaps or lows[first] >= high:
        return
    if lows[first] < low and high < highs[first]:
        if ring.gaps < ROOM:
            for index in range(ring.gaps, first, -1):
                lows[index], highs[index] = lows[index - 1], highs[index - 1]
            highs[first], lows[first + 1] = low, high
            ring.gaps += 1
        return
    if lows[first] < low:
        highs[first] = low
        first += 1
    kept: cython.int = first
    for index in range(first, ring.gaps):
        if highs[index] > high:
            lows[kept], highs[kept] = max(lows[index], high), highs[index]
            kept += 1
    ring.gaps = kept


@kernel
def note_gaps(ring: pointer[Ring]) -> void:
    ring.open = 0
    for index in range(ring.gaps):
        ring.open |= bits_between(max(ring.lows[index] - 1e-9, 0.0), ring.highs[index] + 1e-9)


@kernel
def has_gap_in(ring: pointer[Ring], cone: cython.int) -> bint:
    low, high = start_of(cone, ring.look.nodes.exact), start_of(cone + 1, ring.look.nodes.exact)
    for index in range(ring.gaps):
        if ring.highs[index] > low:
            return ring.lows[index] < high
    return False


@inline_kernel
def distance2_in_view(ring: pointer[Ring], box: pointer[Branch]) -> float:
    """Return the squared distance of a box, or FAR if it is hidden or inside the ring's hole."""
    low, high = box.low - ring.look.eye.point, box.high - ring.look.eye.point
    if length2(upper(-low, high)) < ring.inner2:
        return FAR
    distance2 = length2(upper(upper(low, -high), ZERO))
    if distance2 == 0 or ring.inner2 == 0:
        return distance2
    bits = bits_between(bearing(first_corner(low, high)), bearing(last_corner(low, high)))
    return distance2 if bits & ring.open else FAR


@kernel
def sees(look: pointer[Look], offset: Vec, blockers: pointer[EdgeRef]) -> bint:
    """Test a line of sight. What blocked the last ones in this cone is tried first."""
    normal = declare(OneVec)
    eye, radius = look.eye.point, look.radius
    for index in range(BLOCKERS):
        if blockers[index] and meets_edge(blockers[index], eye, offset, radius, normal) <= 1:
            return False
    hit = sweep(look.walls, eye, offset, radius)
    if not hit.edge:
        return True
    for index in range(BLOCKERS - 1, 0, -1):
        blockers[index] = blockers[index - 1]
    blockers[0] = hit.edge
    return False


@kernel
def try_candidates(ring: pointer[Ring]) -> void:
    look = ring.look
    for place in range(ring.candidates):
        index, distance2 = ring.indices[place], ring.distances2[place]
        offset = look.nodes.points[index] - look.eye.point
        cone = cone_at(bearing(offset), look.nodes.exact)
        blockers = ring.blockers + BLOCKERS * cone
        if is_nearest(look, cone, index, distance2) and sees(look, offset, blockers):
            ring.found += look.best[cone] == FAR
            look.best[cone], look.nearest[cone] = distance2, index
    ring.candidates = 0


@inline_kernel
def consider(ring: pointer[Ring], index: cython.int) -> void:
    offset = ring.look.nodes.points[index] - ring.look.eye.point
    distance2, turn = length2(offset), bearing(offset)
    if distance2 < ring.inner2 or not bits_between(turn, turn) & ring.open:
        return
    if distance2 >= ring.outer2:
        ring.beyond2 = min(ring.beyond2, distance2)
        return
    if ring.candidates == ROOM:
        try_candidates(ring)
    place: cython.int = ring.candidates
    while place > 0 and ring.distances2[place - 1] > distance2:
        ring.indices[place] = ring.indices[place - 1]
        ring.distances2[place] = ring.distances2[place - 1]
        place -= 1
    ring.indices[place], ring.distances2[place] = index, distance2
    ring.candidates += 1


@kernel
def try_nodes(ring: pointer[Ring]) -> void:
    nodes = ring.look.nodes
    ring.beyond2 = FAR
    at: cython.int = 0
    while at < nodes.branch_count:
        box = nodes.branches + at
        distance2 = distance2_in_view(ring, box)
        if distance2 >= ring.outer2:
            ring.beyond2, at = min(ring.beyond2, distance2), box.skip
            continue
        for index in range(box.first, box.first + box.count):
            consider(ring, index)
        at += 1
    try_candidates(ring)


@kernel
def cast_shadow(ring: pointer[Ring], edge: EdgeRef) -> void:
    """Close off what lies behind the part of an edge that is in the ring."""
    eye = ring.look.eye.point
    start, end = edge.a - eye, edge.b - eye
    if edge.length == 0:
        across = perp(unit(start)) * edge.thickness
        if not edge.thickness**2 < length2(start) < ring.outer2 - edge.thickness**2:
            return
        start, end = start - across, start + across
    else:
        along, height = -dot(start, edge.direction), cross(edge.direction, start)
        if not (1e-6 * ring.look.radius) ** 2 < height * height < ring.outer2:
            return
        half = sqrt(ring.outer2 - height * height)
        if along + half <= 0 or along - half >= edge.length:
            return
        # Ends that two edges share must get the very same bearing, or a slit would stay open.
        end = end if along + half >= edge.length else start + edge.direction * (along + half)
        start = start if along <= half else start + edge.direction * (along - half)
    if cross(start, end) < 0:
        start, end = end, start
    low, high = bearing(start), bearing(end)
    if low < high:
        close_off(ring, low, high)
    elif low > high + 1:
        close_off(ring, low, 4)
        close_off(ring, 0, high)


@kernel
def cast_shadows(ring: pointer[Ring]) -> void:
    walls = ring.look.walls
    at: cython.int = walls.first_branch
    while at < walls.branch_count:
        box = walls.walls.branches + at
        if distance2_in_view(ring, box) >= ring.outer2:
            at = box.skip
            continue
        for index in range(box.first, box.first + box.count):
            if concerns(walls, walls.walls.edges + index):
                cast_shadow(ring, walls.walls.edges + index)
        at += 1


@kernel
def look_in_rings(look: pointer[Look], enough: cython.int) -> void:
    ring, nodes = declare(Ring[1]), look.nodes
    cones: cython.int = CONES if nodes.exact else FEW_CONES
    ring.look, ring.inner2, ring.found, ring.candidates = look, 0, 0, 0
    ring.gaps, ring.lows[0], ring.highs[0] = 1, 0, 4
    for index in range(BLOCKERS * cones):
        ring.blockers[index] = cython.NULL
    ring.outer2 = (FIRST_RING * nodes.spacing) ** 2 if nodes.count > FEW_NODES else FAR
    note_gaps(ring)
    while True:
        try_nodes(ring)
        if ring.found >= min(enough, cones) or ring.beyond2 == FAR:
            return
        for cone in range(cones):
            if ring.inner2 <= look.best[cone] < FAR:
                close_off(ring, start_of(cone, nodes.exact), start_of(cone + 1, nodes.exact))
        note_gaps(ring)
        cast_shadows(ring)
        note_gaps(ring)
        for cone in range(cones):
            if look.reaches[cone] == FAR and not has_gap_in(ring, cone):
                look.reaches[cone] = sqrt(ring.outer2)
        if not ring.gaps:
            return
        ring.inner2 = ring.outer2
        # Rings keep their places, so that `enough` does not depend on the tree.
        while ring.outer2 <= max(ring.inner2, ring.beyond2):
            ring.outer2 *= RING_GROWTH * RING_GROWTH
