@tool
extends RefCounted
## Finds the cells of a TileMapLayer that its SteeringTileWalls children make into walls.

const Steering_TileData := preload("tile_data.gd")


static func choosers_of(layer: Node) -> Array[Node]:
	return layer.get_children().filter(func(child: Node) -> bool: return child is SteeringTileWalls)


## All settings that the choice depends on.
static func state_of(layer: TileMapLayer) -> Array:
	var state := []
	for chooser: SteeringTileWalls in choosers_of(layer):
		state.append([chooser.tiles.duplicate(), chooser.source_id, chooser.custom_data])
	return state


static func is_wall(layer: TileMapLayer, cell: Vector2i, choosers: Array[Node]) -> bool:
	if layer.get_cell_source_id(cell) < 0:
		return false
	for chooser: SteeringTileWalls in choosers:
		if chooser.custom_data:
			var data := Steering_TileData.stored(layer, cell)
			if data and data.has_custom_data(chooser.custom_data):
				if data.get_custom_data(chooser.custom_data):
					return true
			if not chooser.tiles:
				continue
		if chooser.source_id < 0 or chooser.source_id == layer.get_cell_source_id(cell):
			if not chooser.tiles or layer.get_cell_atlas_coords(cell) in chooser.tiles:
				return true
	return false


## The outline of a cell, round its centre.
static func cell_outline(tile_set: TileSet) -> PackedVector2Array:
	var corners: PackedVector2Array = [
		Vector2(-1, -1), Vector2(1, -1), Vector2(1, 1), Vector2(-1, 1)
	]
	if tile_set.tile_shape == TileSet.TILE_SHAPE_ISOMETRIC:
		corners = [Vector2.LEFT, Vector2.UP, Vector2.RIGHT, Vector2.DOWN]
	elif tile_set.tile_shape == TileSet.TILE_SHAPE_HEXAGON:
		corners = [Vector2.UP, Vector2(1, -0.5), Vector2(1, 0.5)]
		corners.append_array(Transform2D(Vector2.LEFT, Vector2.UP, Vector2.ZERO) * corners)
		if tile_set.tile_offset_axis == TileSet.TILE_OFFSET_AXIS_VERTICAL:
			corners = Transform2D(Vector2.DOWN, Vector2.RIGHT, Vector2.ZERO) * corners
	return Transform2D.IDENTITY.scaled(tile_set.tile_size / 2.0) * corners
