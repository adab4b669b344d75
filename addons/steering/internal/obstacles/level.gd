@tool
extends RefCounted
## Finds the collision that a level already has: all that is static, and the source's own.

const WallTiles := preload("wall_tiles.gd")
const Steering_Collider := preload("collider.gd")

const _ALL_LAYERS := 0xFFFFFFFF


## The node whose collision [param obstacle] stands for, or null if it has a shape of its own.
static func source_of(obstacle: Node) -> Node:
	if obstacle._actual_shape() != SteeringObstacle2D.Shape.LEVEL:
		return null
	return obstacle.source if is_instance_valid(obstacle.source) else obstacle.get_parent()


static func has_collision(node: Node) -> bool:
	if is_csg(node):
		return node.use_collision
	var is_grid := node is TileMapLayer or (node and node.is_class("GridMap"))
	return is_grid or node is CollisionObject2D or node is CollisionObject3D


## Whether a node is the root of a CSG tree. Games may be built without CSG and GridMap, so their
## classes are named only in strings.
static func is_csg(node: Node) -> bool:
	return node and node.is_class("CSGShape3D") and node.is_root_shape()


## Whether a node makes its collision itself, without shape nodes.
static func is_built(node: Node) -> bool:
	return is_csg(node) or node.is_class("GridMap")


## Whether a part belongs in the walkable surface of a 3D level.
static func is_ground(part: Node, obstacle: Node) -> bool:
	if part is CollisionShape3D and part.shape is WorldBoundaryShape3D:
		return Steering_Collider.of(part.shape, part.global_transform).is_floor(obstacle.max_slope)
	return part != obstacle and (is_built(part) or part.get_parent() is StaticBody3D)


## The shapes of [param own] count although it is not static.
static func is_part(node: Node, spatial: bool, own: Node = null) -> bool:
	var body := node.get_parent()
	if node is TileMapLayer:
		return not spatial
	if node is CollisionShape2D or node is CollisionPolygon2D:
		return not spatial and (body is StaticBody2D or (body == own and body is CollisionObject2D))
	if node is CollisionShape3D or node is CollisionPolygon3D:
		return spatial and (body is StaticBody3D or (body == own and body is CollisionObject3D))
	return spatial and is_built(node)


## Whether a part is switched on and, unless it is a tile layer, on a physics layer in [param mask].
## With [param one_way], only one-way shapes count, and else only the others.
static func blocks(part: Node, mask: int, one_way := false) -> bool:
	if part is TileMapLayer:
		var has_walls: bool = part.collision_enabled or not WallTiles.choosers_of(part).is_empty()
		return part.enabled and has_walls and part.tile_set != null
	if part is not CollisionShape3D and is_built(part):
		return has_collision(part) and part.collision_layer & mask != 0
	# A one-way platform is no wall from above.
	if part.disabled or is_one_way(part) != one_way:
		return false
	var body := part.get_parent()
	# An area that only detects others is usually on no layer.
	return body.collision_layer & mask != 0 or (mask == _ALL_LAYERS and _is_area(body))


static func is_one_way(part: Node) -> bool:
	return part is Node2D and part.one_way_collision


## The collision shapes and tile layers at or below [param source]. Internal children count too:
## the layers of the older TileMap node are such.
static func parts_of(source: Node, spatial: bool) -> Array[Node]:
	return _parts_below(source, spatial, own_body(source, spatial), [])


## Returns [param source] if its own shapes count. An area round static parts is a room, not a wall.
static func own_body(source: Node, spatial: bool) -> Node:
	return null if _is_area(source) and _parts_below(source, spatial, null, []) else source


static func _parts_below(node: Node, spatial: bool, own: Node, found: Array[Node]) -> Array[Node]:
	if node.is_inside_tree() and is_part(node, spatial, own):
		found.append(node)
	for child in node.get_children(true):
		_parts_below(child, spatial, own, found)
	return found


static func _is_area(node: Node) -> bool:
	return node is Area2D or node is Area3D
