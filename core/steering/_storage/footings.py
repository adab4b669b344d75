"""The struct of footings.pxd, for Python code."""

from cython.cimports.steering._storage.footings import Footing

from steering._kernel import struct_dtype

FOOTING = struct_dtype(Footing)
