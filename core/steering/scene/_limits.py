"""Sizes beyond which a scene is refused, in addition to those in `steering.limits`."""

MAX_FILE_BYTES = 64 * 2**20
MAX_NESTING = 16
MAX_NAME = 1000  # characters, also of a map's path
MAX_TICKS = 10_000_000
MAX_RECORDED = 250_000_000  # positions of 16 bytes
