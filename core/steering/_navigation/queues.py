"""What the queue at a link adds to a route. `_steering/links.py` lists who is in each."""

from typing import Final

import cython
from cython import pointer
from cython.cimports.steering._math.vector import length
from cython.cimports.steering._navigation.queues import Queuer
from cython.cimports.steering._spatial.edges import Ground
from cython.cimports.steering._spatial.ground import link_with
from cython.cimports.steering._storage.footings import Footing

from steering._kernel import kernel

LOYAL: Final[float] = 0.85  # what the wait in its own queue counts, so that nobody goes to and fro
AGENTS_A_STEP: Final[int] = 16  # in a queue, that cost as much work as the expansion of a node


@kernel
def queue_cost(
    ground: pointer[Ground], queuer: pointer[Queuer], entrance: cython.int, work: cython.p_longlong
) -> float:
    """Return how far the agent could walk while it waits for those who are nearer to a link."""
    link = link_with(ground, entrance >> 1)
    if not link or not ground.footings:
        return 0
    distance = first = length(link.ends[entrance & 1].point - queuer.position)
    seconds = 0.0
    count: cython.int = 0
    for end in range(2):
        number: cython.int = link.first_in_line[end]
        while number:
            other = cython.cast(pointer[Footing], ground.footings) + (number - 1)
            theirs = length(link.ends[end].point - other.at.point)
            if theirs < distance:
                first, seconds = min(first, theirs), seconds + other.turn_time
            number, count = other.next_in_line, count + 1
    work[0] += count // AGENTS_A_STEP
    wait = max(0.0, first + seconds * queuer.speed - distance)
    return wait * (LOYAL if entrance == queuer.entrance else 1)
