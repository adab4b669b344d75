"""Only the build puts modules here."""
