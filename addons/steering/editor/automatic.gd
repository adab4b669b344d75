@tool
extends RefCounted
## Works out what a behaviour's automatic distances come to. The core declares the formulas.

const Catalog := preload("catalog.gd")

const _NOBODY := {
	"radius": 0.0, "max_speed": 0.0, "ramp_time": 0.0, "target_radius": 0.0, "touches_target": false
}


## The values by the names of the settings. Without a [param node], only the names mean anything.
static func values(behavior: SteeringBehavior, node: Node) -> Dictionary:
	if not Catalog.can_call(behavior):
		return {}
	if not node:
		return behavior._steering_automatic(_NOBODY)
	var path: Variant = behavior.get(&"target")
	var has_own: bool = path is NodePath and not path.is_empty() and node.is_inside_tree()
	var target: Node = node.get_node_or_null(path) if has_own else node.target
	var agent := {
		"radius": node.radius,
		"max_speed": node.max_speed,
		"ramp_time": node.max_speed * node.mass / maxf(node.max_force, 1e-9),
		"target_radius": target.radius if Catalog.is_agent(target) else 0.0,
		"touches_target":
		Catalog.is_agent(target) and node.solid and target.solid and node.mask & target.layer,
	}
	return behavior._steering_automatic(agent)
