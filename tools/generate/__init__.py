"""Writes the addon's GDScript from the core's definitions. For development; it is not shipped."""
