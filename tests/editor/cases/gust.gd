class_name Gust
extends SteeringScriptBehavior
## A game's own behaviour, which lacks @tool.

## How hard it blows.
@export var strength := 300.0


func _steer(_agent: Node, _delta: float) -> Variant:
	return Vector2.RIGHT * strength
