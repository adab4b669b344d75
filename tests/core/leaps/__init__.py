"""Random levels for agents that jump, and the searches that judge them."""
