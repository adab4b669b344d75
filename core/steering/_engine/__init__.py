"""The arrays that hold a world, and the compiled stages of a tick."""
