"""Navigation: which way leads to a point, and whether there is one."""
