extends RefCounted
## Stands in the core for a node that is a target but no agent, such as a ball or the player.

signal changed

const Core := preload("../core_facts.gd")
const Ground := preload("../ground.gd")
const Messages := preload("../../bridge/messages.gd")
const Simulation := preload("../simulation/simulation.gd")

var node: Node
## Negative while the node is freed, outside the tree or at a position that the core refuses.
var handle := -1

var _seen := Vector2.INF


func _init(target: Node) -> void:
	node = target


func poll(simulation: Simulation) -> void:
	var spot := Vector2.INF
	if is_instance_valid(node) and node.is_inside_tree():
		spot = Ground.position_of(node)
	if not spot.length() <= Core.MAX_COORDINATE:
		drop(simulation)
	elif handle < 0:
		handle = simulation.claim(self)
		var facing := Ground.facing_of(node)
		simulation.commands.spawn(handle, spot, Vector2.ZERO, facing, 0.0, Core.MARKER_ROW)
		changed.emit()
	elif spot != _seen:
		simulation.commands.place(handle, spot)
	_seen = spot


func drop(simulation: Simulation) -> void:
	if handle >= 0:
		simulation.release(handle)
		handle = -1
		changed.emit()


## Called after a snapshot is restored, so that the next poll sends the node's position again.
func restored(simulation: Simulation) -> void:
	_seen = simulation.poses[handle * Messages.POSE_SIZE + Messages.Pose.POSITION]
