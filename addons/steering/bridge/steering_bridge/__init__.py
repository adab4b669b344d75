"""Binds the steering core to Godot, and installs the addon with its runtime."""
