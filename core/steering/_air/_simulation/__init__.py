"""Only the build puts modules here."""

from steering._math.spaces import load_kernels

load_kernels(__name__)
