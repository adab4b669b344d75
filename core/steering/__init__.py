"""Steering behaviours for crowds that arrive, keep apart, stay out of walls and come to rest."""

from steering._spatial.field import FlowField
from steering._spatial.mesh import NavigationMesh
from steering._spatial.path import Path
from steering._spatial.tiles import TileGrid
from steering.agents import Agents
from steering.errors import FlightWarning, StaleHandleError, SteeringError
from steering.events import Events
from steering.gates import Gate
from steering.navigation import CostArea, Link, Region
from steering.obstacles import Hit, Obstacle
from steering.world import World

__all__ = [
    "Agents",
    "CostArea",
    "Events",
    "FlightWarning",
    "FlowField",
    "Gate",
    "Hit",
    "Link",
    "NavigationMesh",
    "Obstacle",
    "Path",
    "Region",
    "StaleHandleError",
    "SteeringError",
    "TileGrid",
    "World",
]
