"""Fourteen scenes that default settings must get through, judged only by their trajectories.

Run `python -m tests.core.trials --help` from the project's root to try them by hand.
"""
