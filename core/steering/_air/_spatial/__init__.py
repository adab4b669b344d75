"""Cells and shapes in space."""

from steering._math.spaces import load_kernels

load_kernels(__name__)
