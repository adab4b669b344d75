"""The Python that runs inside Godot, and serves the nodes and the editor."""
