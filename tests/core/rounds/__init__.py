"""Random levels for the behaviours that choose their own goals: patrol, roam and escape.

Run `python -m tests.core.rounds --help` from the project's root for a long run.
"""
