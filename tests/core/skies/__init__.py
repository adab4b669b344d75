"""Random levels for flyers, with ordinary orders on default settings, and their judge."""
