"""The structs of leapers.pxd, for Python code."""

from cython.cimports.steering._storage.leapers import (
    FROM_SIDE,
    GROUNDED,
    IN_FLIGHT,
    MISSED,
    MOVED_AS_CHARACTER,
    MOVED_BY_CORE,
    MOVED_BY_FORCES,
    RUNNING_UP,
    Leaper,
)

from steering._kernel import struct_dtype

LEAPER = struct_dtype(Leaper)
IS_GROUNDED, IS_RUNNING_UP, IS_IN_FLIGHT, HAS_MISSED = GROUNDED, RUNNING_UP, IN_FLIGHT, MISSED
IS_SIDE_VIEW = FROM_SIDE
MOVERS = {"CORE": MOVED_BY_CORE, "CHARACTER": MOVED_AS_CHARACTER, "FORCES": MOVED_BY_FORCES}
