"""Vectors and turns in space."""
