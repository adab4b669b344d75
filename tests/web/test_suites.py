"""The node suites again. Here `game` exports them, and runs them in the browser."""

from tests.godot.test_suites import outcome, test_in_godot, test_nothing_leaks_or_fails_at_exit

__all__ = ["outcome", "test_in_godot", "test_nothing_leaks_or_fails_at_exit"]
