"""Puts the addon and a self-contained Python runtime into a Godot project."""
