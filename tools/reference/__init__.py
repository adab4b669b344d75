"""Makes docs/behaviors.md and its pictures from the definitions of the behaviours."""
