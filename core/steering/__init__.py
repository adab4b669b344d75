"""Steering behaviours for game characters, independent of any engine."""
