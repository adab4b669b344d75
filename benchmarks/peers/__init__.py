"""What we are compared with. Each starts from the same crowd as the core does."""
