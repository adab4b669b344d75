"""Runs the core for the nodes of a game. internal/simulation/simulation.gd is the other end."""
