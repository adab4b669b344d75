"""The parts of behaviours that differ in the air."""

from steering._math.spaces import load_kernels

load_kernels(__name__)
