@tool
extends RefCounted
## Reads the shapes that an obstacle will have in the game, as keywords of the core's obstacles.

const EditorApi := preload("editor_api.gd")
const Ground := preload("../internal/ground.gd")
const Level := preload("../internal/obstacles/level.gd")
const Outlines := preload("../internal/obstacles/outlines.gd")
const Steering_Failure := preload("../bridge/failure.gd")
const Steering_Tiles := preload("../internal/obstacles/tiles.gd")


static func of(obstacle: Node) -> Array:
	var shapes := []
	for own: Array in by_part(obstacle).values():
		shapes.append_array(own)
	return shapes


static func by_part(obstacle: Node) -> Dictionary:
	var source := Level.source_of(obstacle)
	if not source:
		return {obstacle: Outlines.of(obstacle, obstacle)}
	var shapes := {}
	for part in Level.parts_of(source, obstacle is Node3D):
		if not Level.blocks(part, obstacle.collision_mask):
			continue
		if part is TileMapLayer:
			shapes[part] = _of_tiles(part, obstacle.collision_mask)
		else:
			shapes[part] = Outlines.of(part, obstacle)
	return shapes


static func vector(pair: Array) -> Vector2:
	return Vector2(pair[0], pair[1])


static func vectors(pairs: Array) -> PackedVector2Array:
	return PackedVector2Array(pairs.map(vector))


static func _of_tiles(layer: TileMapLayer, mask: int) -> Array:
	var merged: Variant = EditorApi.merge_tiles(
		Ground.json(Steering_Tiles.new(layer, mask).shape())
	)
	return [] if merged is Steering_Failure else JSON.parse_string(merged)
