"""Runs tests in the real engine. tests/conftest.py offers it as fixtures."""
