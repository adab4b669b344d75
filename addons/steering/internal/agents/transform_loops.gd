extends RefCounted
## The loops of bridge/native/transform_sync.c, for where no C can reach the nodes: in a browser.

const Messages := preload("../../bridge/messages.gd")
const POSE := Messages.Pose

## Whether the loops in GDScript are used, here and for bodies.
static var are_used := OS.has_feature("web")


## Returns the handles of the nodes that are no longer where they were shown.
static func find_moved(ids: PackedInt64Array, shown: Variant) -> PackedInt32Array:
	var moved := PackedInt32Array()
	for handle in ids.size():
		var node := instance_from_id(ids[handle])
		if node and node.position != shown[handle]:
			moved.append(handle)
	return moved


## Puts the nodes with these handles where their poses say. A frame is four vectors of the parent:
## the plane's two axes, its origin, and the way up.
static func move_nodes(
	handles: PackedInt32Array,
	poses: PackedVector2Array,
	ids: PackedInt64Array,
	frames: Variant,
	turning: PackedByteArray,
	shown: Variant
) -> void:
	for handle in handles:
		var node := instance_from_id(ids[handle]) if handle < ids.size() else null
		if not node:
			continue
		var first := handle * Messages.POSE_SIZE
		var across: Variant = frames[4 * handle]
		var along: Variant = frames[4 * handle + 1]
		var up: Variant = frames[4 * handle + 3]
		var spot := poses[first + POSE.POSITION]
		var base: Variant = frames[4 * handle + 2] + up * poses[first + POSE.FOOTING].x
		shown[handle] = across * spot.x + along * spot.y + base
		node.position = shown[handle]
		# A script that is notified of the move may free the node.
		if not turning[handle] or not is_instance_valid(node):
			continue
		var facing := poses[first + POSE.FACING]
		var ahead: Variant = across * facing.x + along * facing.y
		if ahead is Vector2:
			node.rotation = ahead.angle()
		else:
			ahead += up * poses[first + POSE.CLIMB].y
			node.rotation = aimed(node.rotation, ahead, poses[first + POSE.LEAN])


## Changes a 3D node's Euler angles so that -Z points ahead. Only a flyer pitches and banks.
static func aimed(angles: Vector3, ahead: Vector3, lean: Vector2) -> Vector3:
	if not lean.y or ahead.x or ahead.z:
		angles.y = atan2(-ahead.x, -ahead.z)
	if lean.y:
		angles.x = atan2(ahead.y, Vector2(ahead.x, ahead.z).length())
		angles.z = -lean.x
	return angles
