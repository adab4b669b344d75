"""DetourCrowd, compiled to WebAssembly in the npm package recast-navigation, and run by Node.js."""

from typing import Any

from benchmarks.peers import node

VERSION = "0.44.0"
_PACKAGE = "recast-navigation"


def obstacle() -> str | None:
    """Install the package. Returns why it cannot run here, or None if it can."""
    return node.install(_PACKAGE, VERSION)


def walk(description: dict[str, Any]) -> dict[str, Any]:
    """Return each tick's `ms`, the agents' `ends`, and how many `polygons` Recast has made."""
    return dict(node.run(_PACKAGE, "detour.mjs", description))
