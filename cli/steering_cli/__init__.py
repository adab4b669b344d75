"""The `steering` command, which puts the addon and a Python runtime into a Godot project."""
