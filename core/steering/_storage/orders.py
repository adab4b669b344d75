"""The struct of orders.pxd, for Python code."""

from cython.cimports.steering._storage.orders import FAILED, FULFILLED, MARCHING, UNORDERED, Order

from steering._kernel import struct_dtype

ORDER = struct_dtype(Order)
IS_UNORDERED, IS_MARCHING, IS_FULFILLED, HAS_FAILED = UNORDERED, MARCHING, FULFILLED, FAILED
