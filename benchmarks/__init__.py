"""Measures the core and the nodes beside their peers, in one run. See `python -m benchmarks -h`."""
