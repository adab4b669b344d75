@tool
extends RefCounted
## Tells whether a list of behaviours makes a flyer, and what is wrong with such a list.


## [param changed] has the settings that a SteeringMixer has changed.
static func is_on(behavior: SteeringBehavior, changed := {}) -> bool:
	return changed.get("enabled", behavior.enabled) and changed.get("weight", behavior.weight) > 0.0


## Whether the node's own settings make it a flyer.
static func is_wanted(node: Node) -> bool:
	if node is Node3D:
		for behavior: SteeringBehavior in node._behaviors:
			if behavior is SteeringFlight and is_on(behavior):
				return true
	return false


## Returns why a behaviour that is switched on does not work as it says, or an empty string.
static func problem_with(behavior: SteeringBehavior, node: Node, flies: bool) -> String:
	if behavior is SteeringFlight and node is not Node3D:
		return "Flight needs a 3D node, and does nothing in 2D."
	if flies and behavior._steering_air_warning():
		return "%s %s." % [behavior._type().capitalize(), behavior._steering_air_warning()]
	return ""
