"""The parts of behaviours that differ in the air."""
