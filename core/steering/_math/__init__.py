"""Vectors, memory and other tools that know nothing of agents or walls."""
