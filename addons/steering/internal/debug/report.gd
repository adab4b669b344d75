extends RefCounted
## What the debug overlay says about one agent.

const Core := preload("../core_facts.gd")
const Messages := preload("../../bridge/messages.gd")

const _SENTENCES := {
	Core.Activity.MOVING: "is moving",
	Core.Activity.IDLE: "is at rest",
	Core.Activity.ARRIVED: "has arrived",
	Core.Activity.RETURNING: "was pushed off its target, and goes back",
	Core.Activity.PLANNING: "waits for a route",
	Core.Activity.GIVING_WAY: "gives way to {other}",
	Core.Activity.INSISTING: "waits for {other} to make room",
	Core.Activity.QUEUEING: "waits behind {other}",
	Core.Activity.TARGET_TAKEN: "waits behind {other}: its target is taken",
	Core.Activity.BLOCKED: "is blocked: it wants to move, but cannot",
	Core.Activity.STOPPED_SHORT: "stopped short: there is no way to its target",
}
## The share of max_force below which a force gets no arrow.
const _FAINT := 0.02

## The agent's node. It may have been freed.
var node: Variant
## A Core.Activity.
var activity: int
## The name of the agent that it waits for, and where that one is. Empty and INF if there is none.
var other := ""
var other_position := Vector2.INF
## The core's explanation of each behaviour, if the agent is shown in detail.
var entries := []
## The rest of the route of an agent that jumps, with its arcs, as packed 2D or 3D vectors.
var way: Variant = []
var detailed := false


## [param doing] is a Doing message, and [param owners] gives the proxy of each handle.
func _init(agent: Node, doing: Array, owners: Array) -> void:
	node = agent
	activity = doing[Messages.Doing.ACTIVITY]
	var handle: int = doing[Messages.Doing.OTHER]
	var proxy: RefCounted = owners[handle] if handle >= 0 and handle < owners.size() else null
	if proxy and is_instance_valid(proxy.get(&"node")):
		var index: int = doing[Messages.Doing.CROWD_INDEX]
		other = name_of(proxy.node) if index < 0 else "%s[%d]" % [proxy.node.name, index]
		other_position = doing[Messages.Doing.OTHER_POSITION][0]


## An agent that moves a body goes by the body's name, which tells instances of a scene apart.
static func name_of(agent: Node) -> String:
	var parent := agent.get_parent()
	var is_body := parent is CollisionObject2D or parent is CollisionObject3D
	return parent.name if is_body else agent.name


func sentence() -> String:
	var words: String = _SENTENCES[activity].format({"other": other if other else "another agent"})
	return "%s %s" % [name_of(node), words]


func waits() -> bool:
	return activity >= Core.Activity.PLANNING


func rests() -> bool:
	return activity == Core.Activity.IDLE or activity == Core.Activity.ARRIVED


## The forces to draw, as shares of max_force, by the place of their behaviour. The forces on an
## agent that stands or waits cancel, so it gets only what is left of them, under the place -1.
func arrows() -> Dictionary[int, Vector3]:
	var forces: Dictionary[int, Vector3] = {}
	var stands: bool = node.velocity.length() <= Core.STILL * node.max_speed
	if stands and rests():
		return forces
	for place in entries.size():
		var parts: Array = entries[place].force
		var key := -1 if stands or waits() else place
		var force := (
			Vector3(parts[0], parts[2] if parts.size() > 2 else 0.0, parts[1])
			/ maxf(node.max_force, 1e-9)
		)
		forces[key] = forces.get(key, Vector3.ZERO) + force
	for key: int in forces.keys():
		if forces[key].length() < _FAINT:
			forces.erase(key)
	return forces
