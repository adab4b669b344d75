@tool
@abstract
@icon("../icons/script_behavior.svg")
class_name SteeringScriptBehavior
extends SteeringBehavior
## The base class of a behaviour that you write in GDScript.
##
## Extend it and override [method _steer]. Its force is combined with the forces of the agent's
## other behaviours. If it causes an error, Godot reports the file and line, and the script is not
## run again.
## [codeblock]
## @tool
## class_name Wind
## extends SteeringScriptBehavior
##
## @export var strength := 300.0
##
## func _steer(agent: Node, delta: float) -> Variant:
##     return Vector2.RIGHT * strength
## [/codeblock]

## Returns the force on [param agent] for this physics tick: a [Vector2] for a [SteeringAgent2D],
## and a [Vector3] for a [SteeringAgent3D].
@abstract func _steer(agent: Node, delta: float) -> Variant


func _type() -> String:
	return "gdscript"
