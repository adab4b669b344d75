"""Random levels with doors and lifts, which a scripted game works. Godot plays the same ones."""
