"""Routes through the air. The build adds the copies of what they share with the ground."""

from steering._math.spaces import load_kernels

load_kernels(__name__)
