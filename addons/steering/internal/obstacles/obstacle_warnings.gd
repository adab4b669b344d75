@tool
extends RefCounted
## Names the collision that an obstacle cannot read, and says what to do about it.

const Level := preload("level.gd")
const WallTiles := preload("wall_tiles.gd")
const Steering_TileData := preload("tile_data.gd")

const _CURE := "Add an obstacle with its own shape there."
## A level may have hundreds of nodes with one fault.
const _MOST := 5


static func of_level(obstacle: Node, source: Node) -> PackedStringArray:
	var spatial := obstacle is Node3D
	var found := PackedStringArray()
	var parts := Level.parts_of(source, spatial)
	for part in parts:
		if _fault_of(part, obstacle):
			found.append(_fault_of(part, obstacle))
	if found.size() > _MOST:
		return found.slice(0, _MOST) + PackedStringArray(["And %d more." % (found.size() - _MOST)])
	if found or parts.any(_gives_walls.bind(obstacle.collision_mask)):
		return found
	if not parts:
		var kind := "3D" if spatial else "2D"
		return [
			(
				'"%s" has no static collision shape and no tile layer in it, in %s.'
				% [source.name, kind]
			)
		]
	if parts.all(func(part: Node) -> bool: return part is TileMapLayer):
		var cure := "Give the tiles collision, or add a SteeringTileWalls to their layer."
		return [
			'No tile in "%s" has collision on a layer in Collision Mask. %s' % [source.name, cure]
		]
	return ['No shape in "%s" is switched on and on a layer in Collision Mask.' % source.name]


## For an obstacle that is a circle only because it has found nothing else.
static func of_fallback(parent: Node) -> PackedStringArray:
	if parent and parent.is_class("TileMap"):
		return [
			"The obstacle is only a circle. To use the TileMap's collision, set Shape to Level."
		]
	if Level.is_csg(parent):
		var cure := "Switch its Use Collision on, or choose a Shape."
		return ['"%s" has no collision, so the obstacle is only a circle. %s' % [parent.name, cure]]
	return []


static func of_tile_walls(node: Node) -> PackedStringArray:
	var layer := node.get_parent() as TileMapLayer
	if not layer:
		return ["This node does nothing here. Make it a child of a TileMapLayer."]
	if node.custom_data and layer.tile_set:
		if layer.tile_set.get_custom_data_layer_by_name(node.custom_data) < 0:
			return ['The tile set has no custom data layer "%s".' % node.custom_data]
	var choosers: Array[Node] = [node]
	var is_wall := func(cell: Vector2i) -> bool: return WallTiles.is_wall(layer, cell, choosers)
	if not layer.get_used_cells().any(is_wall):
		return ["No tile in the layer matches these settings, so none is a wall."]
	var scene: Node = node.owner if node.owner else layer.get_parent()
	for obstacle in (scene if scene else layer).find_children("*", "Node2D", true, false):
		var source := Level.source_of(obstacle) if obstacle is SteeringObstacle2D else null
		if source and (source == layer or source.is_ancestor_of(layer)):
			return []
	return ["No obstacle in this scene uses the layer. Add a SteeringObstacle2D as its child."]


static func _fault_of(part: Node, obstacle: Node) -> String:
	if part.is_class("GridMap"):
		var library: MeshLibrary = part.mesh_library
		var is_solid := library and Array(library.get_item_list()).any(library.get_item_shapes)
		return "" if is_solid else 'No item of the GridMap "%s" has a collision shape.' % part.name
	if part is TileMapLayer or Level.is_csg(part) or part.disabled:
		return ""
	var title := '"%s/%s"' % [part.get_parent().name, part.name]
	if Level.is_one_way(part):
		return "%s has one-way collision, so it is not a wall. %s" % [title, _CURE]
	if not Level.blocks(part, obstacle.collision_mask):
		return ""
	if part is CollisionPolygon2D or part is CollisionPolygon3D:
		return "%s has too few points." % title if part.polygon.size() < 2 else ""
	if not part.shape:
		return "%s has no shape." % title
	if part.shape is SeparationRayShape2D or part.shape is SeparationRayShape3D:
		return "The %s of %s is not read. %s" % [part.shape.get_class(), title, _CURE]
	return ""


static func _gives_walls(part: Node, mask: int) -> bool:
	if not Level.blocks(part, mask):
		return false
	if part is not TileMapLayer or WallTiles.choosers_of(part):
		return true
	for physics: int in part.tile_set.get_physics_layers_count():
		if part.tile_set.get_physics_layer_collision_layer(physics) & mask:
			for cell: Vector2i in part.get_used_cells():
				var data: TileData = Steering_TileData.stored(part, cell)
				for index in data.get_collision_polygons_count(physics) if data else 0:
					var is_solid := data.get_collision_polygon_points(physics, index).size() > 2
					if is_solid and not data.is_collision_polygon_one_way(physics, index):
						return true
	return false
