"""Scene files in, trajectories and plots out."""

from steering.scene._run import Run
from steering.scene._scene import Scene

__all__ = ["Run", "Scene"]
