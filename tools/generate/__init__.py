"""Writes GDScript and C from the definitions in the core and the bridge. It is not shipped."""
