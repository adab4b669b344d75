"""The steps of a tick: steering, locomotion, contacts and progress."""

from steering._math.spaces import load_kernels

load_kernels(__name__)
