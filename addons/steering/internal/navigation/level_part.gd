extends RefCounted
## What the level's surface knows of one static collision shape, CSG tree or GridMap.

## Emitted when [member baked] has changed.
signal changed

const Solids := preload("solids.gd")
const Steering_Solid := preload("solid.gd")

var node: Node3D
var obstacle: Node
## Whether the surface in the core has this part as it is now. If not, its walls must stand in.
var baked := false:
	set(value):
		if value != baked:
			baked = value
			changed.emit()
## Whether the part is being moved, and so is left out of the level's bake.
var moving := false
## Counts its changes, and those of them that were more than a move.
var version := 0
var edits := 0
## The surface's tick at its last move.
var moved_at := -INF

var _solids: Array[Steering_Solid] = []
var _read_version := -1


func _init(part: Node3D, owner: Node) -> void:
	node = part
	obstacle = owner


## Whether [method solids] has nothing to do.
func is_read() -> bool:
	return _read_version == version


func solids() -> Array[Steering_Solid]:
	if not is_read():
		_read_version = version
		_solids = Solids.new(obstacle).of(node)
	return _solids


## The node that the part moves with.
func body() -> Node3D:
	var is_shape := node is CollisionShape3D or node is CollisionPolygon3D
	return node.get_parent() if is_shape else node
