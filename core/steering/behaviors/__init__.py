"""The behaviours. Each file has one, or one close family: its settings and its kernel."""

from steering._math.spaces import load_kernels

load_kernels(__name__)

from steering.behaviors._arrive import Arrive
from steering.behaviors._avoid_agents import AvoidAgents
from steering.behaviors._base import Behavior, registry
from steering.behaviors._car import Car
from steering.behaviors._containment import Containment, FuzzyContainment
from steering.behaviors._custom import CustomBehavior
from steering.behaviors._escape import Escape
from steering.behaviors._face import Face
from steering.behaviors._flight import Flight
from steering.behaviors._flocking import Alignment, Cohesion, Flocking, Separation
from steering.behaviors._flow_field import FollowField
from steering.behaviors._follow_leader import FollowLeader
from steering.behaviors._follow_path import FollowPath
from steering.behaviors._formation import Formation
from steering.behaviors._hide import Hide
from steering.behaviors._jump import Jump
from steering.behaviors._match_velocity import MatchVelocity
from steering.behaviors._navigate import Navigate
from steering.behaviors._obstacle_avoidance import ObstacleAvoidance
from steering.behaviors._orbit import Orbit
from steering.behaviors._patrol import Patrol
from steering.behaviors._pursue import Evade, Interpose, Pursue
from steering.behaviors._queue import Queue
from steering.behaviors._roam import Roam
from steering.behaviors._seek import Flee, Seek
from steering.behaviors._settle import Settle
from steering.behaviors._side_view import SideView
from steering.behaviors._sidestep import Sidestep
from steering.behaviors._tank import Tank
from steering.behaviors._turning import Turning
from steering.behaviors._update_rate import UpdateRate
from steering.behaviors._wander import Wander

__all__ = [
    "Alignment",
    "Arrive",
    "AvoidAgents",
    "Behavior",
    "Car",
    "Cohesion",
    "Containment",
    "CustomBehavior",
    "Escape",
    "Evade",
    "Face",
    "Flee",
    "Flight",
    "Flocking",
    "FollowField",
    "FollowLeader",
    "FollowPath",
    "Formation",
    "FuzzyContainment",
    "Hide",
    "Interpose",
    "Jump",
    "MatchVelocity",
    "Navigate",
    "ObstacleAvoidance",
    "Orbit",
    "Patrol",
    "Pursue",
    "Queue",
    "Roam",
    "Seek",
    "Separation",
    "Settle",
    "SideView",
    "Sidestep",
    "Tank",
    "Turning",
    "UpdateRate",
    "Wander",
    "registry",
]
