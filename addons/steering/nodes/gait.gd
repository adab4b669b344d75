@tool
@icon("../icons/gait.svg")
class_name SteeringGait
extends Node
## Steady values for animating an agent: whether it walks, which way it looks, and how fast it goes.
##
## Make it a child of a [SteeringAgent2D] or a [SteeringAgent3D]. An agent's own velocity and facing
## can change on every physics tick in a crowd, so a sprite that follows them flickers. These values
## do not. Only the agent's own way counts: not a platform that carries it, a fall or a teleport.

## Emitted when [member is_moving] becomes [code]true[/code].
signal started
## Emitted when [member is_moving] becomes [code]false[/code].
signal stopped
## Emitted when [member direction] changes.
signal direction_changed(direction: int)

const _Checks := preload("../internal/checks.gd")
const _MISPLACED := "Make it a child of a SteeringAgent2D or a SteeringAgent3D."

## How many directions the sprite is drawn in: 2, 4 or 8.
@export_enum("2:2", "4:4", "8:8") var directions := 8:
	set(value):
		if value not in [2, 4, 8]:
			_Checks.refuse(self, "directions", "must be 2, 4 or 8, got %d" % value)
		elif value != directions:
			directions = value
			_steering_gait.set_directions(value)

## If on, the agent looks where its node points, whatever its [code]facing[/code] is. Use this for a
## Scripted agent that your code or the network turns.
@export var use_rotation := false

## Whether the agent walks. It is [code]false[/code] while the agent only trembles, or presses
## against a wall. You cannot set it.
var is_moving: bool:
	get:
		return _steering_gait.is_moving
	set(_value):
		_Checks.refuse(self, "is_moving", "can only be read")

## Which way the agent looks, from 0 to [member directions] - 1. 0 is +X, and the numbers go
## clockwise on the screen: toward +Y in 2D, and toward +Z in 3D. You cannot set it.
var direction: int:
	get:
		return _steering_gait.direction
	set(_value):
		_Checks.refuse(self, "direction", "can only be read")

## The smoothed velocity as the agent sees it, or zero unless [member is_moving]. In 2D it is a
## [Vector2], with +X ahead and +Y to the right. In 3D it is a [Vector3], with -Z ahead and +X to
## the right. You cannot set it.
var local_velocity: Variant:
	get:
		return _steering_gait.get_local_velocity()
	set(_value):
		_Checks.refuse(self, "local_velocity", "can only be read")

# A game's subclass cannot declare a name that this class has, so new ones start with _steering_.
var _steering_gait := preload("../internal/agents/gait_tracker.gd").new(self)


func _notification(what: int) -> void:
	if Engine.is_editor_hint():
		return
	match what:
		NOTIFICATION_ENTER_TREE:
			if not _steering_gait.enter():
				push_warning("%s: does nothing here. %s" % [_Checks.label(self), _MISPLACED])
		NOTIFICATION_EXIT_TREE:
			_steering_gait.exit()
		NOTIFICATION_DISABLED, NOTIFICATION_ENABLED:
			_steering_gait.review_mode()


func _get_configuration_warnings() -> PackedStringArray:
	return [] if _steering_gait.find_agent() else ["This node does nothing here. " + _MISPLACED]
