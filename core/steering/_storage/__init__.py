"""The arrays that a world consists of, and snapshots of them."""

from steering._math.spaces import load_kernels

load_kernels(__name__)
