"""Steering behaviours for crowds that arrive, keep apart, stay out of walls and come to rest."""

from steering.agents import Agents
from steering.errors import StaleHandleError, SteeringError
from steering.events import Events
from steering.obstacles import Hit, Obstacle
from steering.space.field import FlowField
from steering.space.path import Path
from steering.space.tiles import TileGrid
from steering.world import World

__all__ = [
    "Agents",
    "Events",
    "FlowField",
    "Hit",
    "Obstacle",
    "Path",
    "StaleHandleError",
    "SteeringError",
    "TileGrid",
    "World",
]
