@tool
extends RefCounted
## Finds the static collision that a level already has.


## The node whose collision [param obstacle] stands for, or null if it has a shape of its own.
static func source_of(obstacle: Node) -> Node:
	if obstacle._actual_shape() != SteeringObstacle2D.Shape.LEVEL:
		return null
	return obstacle.source if is_instance_valid(obstacle.source) else obstacle.get_parent()


static func has_collision(node: Node) -> bool:
	return node is StaticBody2D or node is StaticBody3D or node is TileMapLayer


static func is_part(node: Node, spatial: bool) -> bool:
	if node is TileMapLayer:
		return not spatial
	if node is CollisionShape2D or node is CollisionPolygon2D:
		return not spatial and node.get_parent() is StaticBody2D
	if node is CollisionShape3D or node is CollisionPolygon3D:
		return spatial and node.get_parent() is StaticBody3D
	return false


## Whether a part is switched on and, unless it is a tile layer, on a physics layer in [param mask].
static func blocks(part: Node, mask: int) -> bool:
	if part is TileMapLayer:
		return part.enabled and part.collision_enabled and part.tile_set != null
	# A one-way platform is no wall from above.
	if part.disabled or part.get(&"one_way_collision"):
		return false
	return part.get_parent().collision_layer & mask != 0


## The collision shapes and tile layers at or below [param source]. Internal children count too:
## the layers of the older TileMap node are such.
static func parts_of(source: Node, spatial: bool, found: Array[Node] = []) -> Array[Node]:
	if source.is_inside_tree() and is_part(source, spatial):
		found.append(source)
	for child in source.get_children(true):
		parts_of(child, spatial, found)
	return found
