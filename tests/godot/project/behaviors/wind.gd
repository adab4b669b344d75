extends SteeringScriptBehavior

var force: Variant = Vector2(120, 60)
var broken := false


func _steer(agent: Node, _delta: float) -> Variant:
	return agent.no_such_property if broken else force
