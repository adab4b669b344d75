@tool
@icon("../icons/gate.svg")
class_name SteeringGate
extends Node
## A door, a lift or a ferry. Routes lead through it while it is shut, and agents ask and wait.
##
## For a door, make it a child of the door's [StaticBody2D], [StaticBody3D] or steering obstacle. An
## animatable body is a static body too. Open the door on [signal requested], and set
## [member is_open].
## [br][br]
## For a lift or a ferry, make it a child of a [NavigationLink2D] or a [NavigationLink3D], and set
## [member platform]. Move that to [member wanted_end], and set [member is_open] while it is there.

## Emitted when an agent has come to the gate and must wait. Each agent asks once, and again only if
## the door shuts before it is through. For agents of a crowd, [param agent] is the crowd.
signal requested(agent: Node)

const _Checks := preload("../internal/checks.gd")
const _Core := preload("../internal/core_facts.gd")
const _Barriers := preload("../internal/gates/barriers.gd")

## Agents go on when this is on, and the door or the platform has stopped moving.
@export var is_open := false:
	set(value):
		if value != is_open:
			is_open = value
			_steering_proxy.mark()

## Routes count a shut door, or a ride, as this much more way. It is a length, in pixels or metres.
@export_range(0.0, 100.0, 0.01, "or_greater") var cost := 0.0:
	set(value):
		if _Checks.length(self, "cost", value):
			cost = value
			_steering_proxy.mark()

## Only an agent that has one of these navigation layers uses the gate. For others it is a wall.
@export_flags_3d_navigation var navigation_layers := 1:
	set(value):
		if _Checks.number(self, "navigation_layers", value, 0, 0xFFFFFFFF):
			navigation_layers = value
			_steering_proxy.mark()

## How long an agent waits while nothing happens. Then it takes another way, or emits
## [code]unreachable[/code]. It waits ten times as long while the door or the platform moves.
@export_range(0.0, 60.0, 0.1, "or_greater", "suffix:s") var patience := 10.0:
	set(value):
		if _Checks.length(self, "patience", value):
			patience = value
			_steering_proxy.mark()

## How far before the gate agents wait. 0 is automatic: a door's width, so that it can swing. A wide
## door that slides needs less.
@export_range(0.0, 100.0, 0.01, "or_greater") var wait_distance := 0.0:
	set(value):
		if _Checks.length(self, "wait_distance", value):
			wait_distance = value
			_steering_proxy.mark()

## The node that carries agents along the link. Its origin must be at its middle, as seen from
## above. Without one, agents cross the link by themselves when the gate is open.
@export var platform: Node:
	set(value):
		if value and value is not Node2D and value is not Node3D:
			_Checks.refuse(self, "platform", "must be a Node2D or a Node3D")
		else:
			platform = value
			_steering_proxy.mark()

## How many agents ride at a time. They stand in a square round the platform's origin.
@export_range(1, 25, 1, "or_greater") var capacity := 1:
	set(value):
		if _Checks.number(self, "capacity", value, 1, _Core.MAX_RIDERS):
			capacity = value
			_steering_proxy.mark()

## Where the [member platform] should go: 0 is the link's start, 1 is its end, and -1 means that
## nobody needs it. It changes only when all riders are on, or off. You cannot set it.
var wanted_end: int:
	get:
		return _steering_proxy.wanted_end
	set(_value):
		_Checks.refuse(self, "wanted_end", "can only be read")

# A game's subclass cannot declare a name that this class has, so new ones start with _steering_.
var _steering_proxy := preload("../internal/gates/gate_proxy.gd").new(self)


func _notification(what: int) -> void:
	_steering_proxy.notify(what)


func _validate_property(property: Dictionary) -> void:
	if property.name in ["platform", "capacity"] and _Barriers.door_of(self):
		property.usage &= ~PROPERTY_USAGE_EDITOR


func _get_configuration_warnings() -> PackedStringArray:
	return _Barriers.warnings_of(self)
