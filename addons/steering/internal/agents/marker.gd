extends RefCounted
## Stands in the core for a node that is a target but no agent, such as a ball or the player.

signal changed

const Core := preload("../core_facts.gd")
const Ground := preload("../ground.gd")
const Simulation := preload("../simulation.gd")

var node: Node
## Negative while the node is freed, outside the tree or nowhere that the core accepts.
var slot := -1

var _seen := Vector2.INF


func _init(target: Node) -> void:
	node = target


func poll(simulation: Simulation) -> void:
	var spot := Vector2.INF
	if is_instance_valid(node) and node.is_inside_tree():
		spot = Ground.position_of(node)
	if not spot.length() <= Core.MAX_COORDINATE:
		drop(simulation)
	elif slot < 0:
		slot = simulation.claim(self)
		var facing := Ground.facing_of(node)
		var pose := [spot.x, spot.y, 0.0, 0.0, facing.x, facing.y, 0.0]
		simulation.outbox.put("spawn", slot, PackedFloat64Array(pose + Core.MARKER_ROW))
		changed.emit()
	elif spot != _seen:
		simulation.outbox.put("place", slot, [spot.x, spot.y])
	_seen = spot


func drop(simulation: Simulation) -> void:
	if slot >= 0:
		simulation.release(slot)
		slot = -1
		changed.emit()


## Takes the restored position for the last one seen, so that the node's own replaces it.
func restored(simulation: Simulation) -> void:
	_seen = simulation.poses[slot * Simulation.POSE]
