"""Runs the core for the nodes of a game. internal/simulation.gd is the other end."""
