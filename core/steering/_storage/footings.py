"""The struct of footings.pxd, for Python code."""

from cython.cimports.steering._storage.footings import (
    ALIGHTING,
    ASKS,
    ENTERING,
    GIVES_UP,
    IS_NEXT,
    RIDES,
    SEATED,
    WAITS,
    Footing,
)

from steering._kernel import struct_dtype

FOOTING = struct_dtype(Footing)
NEWS = {"waits": WAITS, "asks": ASKS, "gives_up": GIVES_UP, "is_next": IS_NEXT, "rides": RIDES}
STAGES = {"entering": ENTERING, "seated": SEATED, "alighting": ALIGHTING}
