"""Random situations in which getting there is not enough: it must also look sensible.

Run `python -m tests.core.crowds --help` from the project's root for a long run. To add a family,
write one function under `@family`, and import its file here. Each file lists its faults.
"""

from . import (  # noqa: F401  (they add their families)
    blockers,
    building_sites,
    chases,
    corners,
    heaps,
    link_crowds,
    rivers,
    wagons,
)
