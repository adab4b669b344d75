"""What behaviours share: perception, approach, avoidance, right of way and arrival."""

from steering._math.spaces import load_kernels

load_kernels(__name__)
