@tool
@icon("../icons/crowd_gait.svg")
class_name SteeringCrowdGait
extends Node
## Gives a crowd's shader each agent's speed, the phase of its walk, and two numbers of your own.
##
## Make it a child of a [SteeringCrowd2D] or a [SteeringCrowd3D]. The shader's
## [code]vertex()[/code] then finds these in [code]INSTANCE_CUSTOM[/code]:[br]
## [code]x[/code]: the smoothed speed, in pixels or metres a second.[br]
## [code]y[/code]: the phase. [code]fract(INSTANCE_CUSTOM.y)[/code] goes from 0 to 1 while the agent
## walks one [member stride_length].[br]
## [code]z[/code] and [code]w[/code]: what you gave to [method set_custom_data].

const _Checks := preload("../internal/checks.gd")
const _Threads := preload("../internal/threads.gd")

## How far an agent walks in one cycle of its animation, in pixels or metres. With 0, it is four
## times the crowd's radius.
@export_range(0.0, 256.0, 0.001, "or_greater") var stride_length := 0.0:
	set(value):
		if _Checks.length(self, "stride_length", value):
			stride_length = value

# A game's subclass cannot declare a name that this class has, so new ones start with _steering_.
var _steering_gait := preload("../internal/agents/crowd_gait_tracker.gd").new(self)


func _notification(what: int) -> void:
	if Engine.is_editor_hint():
		return
	match what:
		NOTIFICATION_ENTER_TREE:
			_steering_gait.enter()
		NOTIFICATION_EXIT_TREE:
			_steering_gait.exit()


func _get_configuration_warnings() -> PackedStringArray:
	var problem := _steering_gait.find_problem()
	return ["This node does nothing here. " + problem] if problem else []


## Sets two numbers for each of these agents. Give one vector for all, or one for each. A new agent
## has zeros. The Compatibility renderer keeps about three digits, and whole numbers up to 2048.
func set_custom_data(indices: PackedInt32Array, values: PackedVector2Array) -> void:
	_Threads.alone(_steering_gait.set_custom_data.bind(indices, values))


## Returns what [method set_custom_data] has set for each of these agents.
func get_custom_data(indices: PackedInt32Array) -> PackedVector2Array:
	return _Threads.alone(_steering_gait.get_custom_data.bind(indices))
