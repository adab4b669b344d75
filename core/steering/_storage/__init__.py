"""The arrays that a world consists of, and snapshots of them."""
