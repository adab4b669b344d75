"""What a body can do about an intent: moves, impulses, contacts and vehicles."""

from steering._math.spaces import load_kernels

load_kernels(__name__)
