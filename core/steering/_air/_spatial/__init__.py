"""Cells and shapes in space."""
