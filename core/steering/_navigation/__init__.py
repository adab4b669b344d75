"""Navigation: which way leads to a point, and whether there is one."""

from steering._math.spaces import load_kernels

load_kernels(__name__)
