"""Random levels in the real engine. `python -m tests.godot.levels` plays many."""
