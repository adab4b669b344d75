"""Makes the runtime for the web, on any system."""
