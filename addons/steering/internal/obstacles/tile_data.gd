@tool
extends RefCounted
## Gives the data of a TileMapLayer's cells as physics has it, after the layer's script has changed
## it in _tile_data_runtime_update().
##
## Godot throws that result away once it has used it. So the script is called again, on a copy.

var _layer: TileMapLayer
## A TileData needs a tile set. This one has the layer's own settings, and none of its tiles.
var _tile_set: TileSet
var _atlas := TileSetAtlasSource.new()
## For a tile's own data: a copy, its alternative in [member _atlas], and its contents when new.
var _copies: Dictionary[TileData, Array] = {}


## It must be made anew when the tile set changes.
func _init(layer: TileMapLayer) -> void:
	_layer = layer


## The data in the tile set, or null. Godot's own getter logs an error for a tile that was deleted.
static func stored(layer: TileMapLayer, cell: Vector2i) -> TileData:
	var id := layer.get_cell_source_id(cell)
	if not layer.tile_set.has_source(id):
		return null
	var atlas := layer.tile_set.get_source(id) as TileSetAtlasSource
	var tile := layer.get_cell_atlas_coords(cell)
	var alternative := layer.get_cell_alternative_tile(cell)
	if atlas and atlas.has_tile(tile) and atlas.has_alternative_tile(tile, alternative):
		return atlas.get_tile_data(tile, alternative)
	return null


## The node whose script changes the layer's tiles: the layer, the older TileMap node, or null.
static func changer_of(layer: TileMapLayer) -> Node:
	var parent := layer.get_parent()
	for node: Node in [layer, parent] if parent and parent.is_class("TileMap") else [layer]:
		if node.has_method(&"_use_tile_data_runtime_update"):
			if node.has_method(&"_tile_data_runtime_update"):
				return node
	return null


## Returns the cell's changed data, which is valid until the next call, or null if [param changer]
## leaves the cell alone.
func changed(changer: Node, cell: Vector2i) -> TileData:
	var arguments := [cell] if changer == _layer else [_layer.get_index(true), cell]
	var own := stored(_layer, cell)
	if not (own and changer.callv(&"_use_tile_data_runtime_update", arguments)):
		return null
	var data := _copy_of(own)
	changer.callv(&"_tile_data_runtime_update", arguments + [data])
	return data


## Making a copy is slow, and many scripts only tint their tiles. So one serves until it is spoilt.
func _copy_of(own: TileData) -> TileData:
	if own in _copies:
		if _contents(_copies[own][0]) == _copies[own][2]:
			return _copies[own][0]
		_atlas.remove_alternative_tile(Vector2i.ZERO, _copies[own][1])
	if not _tile_set:
		_make_tile_set()
	var alternative := _atlas.create_alternative_tile(Vector2i.ZERO)
	var copy := _atlas.get_tile_data(Vector2i.ZERO, alternative)
	_copy_settings(own, copy)
	_copies[own] = [copy, alternative, _contents(copy)]
	return copy


func _contents(data: TileData) -> Array:
	var found := range(_tile_set.get_occlusion_layers_count()).map(data.get_occluder_polygons_count)
	found += range(_tile_set.get_custom_data_layers_count()).map(data.get_custom_data_by_layer_id)
	for physics in _tile_set.get_physics_layers_count():
		for index in data.get_collision_polygons_count(physics):
			found.append(physics)
			found.append(data.get_collision_polygon_points(physics, index))
			found.append(data.is_collision_polygon_one_way(physics, index))
	return found


func _make_tile_set() -> void:
	_tile_set = TileSet.new()
	_copy_settings(_layer.tile_set, _tile_set)
	_atlas.texture = PlaceholderTexture2D.new()
	_atlas.texture.size = _atlas.texture_region_size
	_atlas.use_texture_padding = false
	_tile_set.add_source(_atlas)
	_atlas.create_tile(Vector2i.ZERO)


## A tile set would take the sources away from the one that has them.
static func _copy_settings(from: Object, to: Object) -> void:
	for property in from.get_property_list():
		if property.usage & PROPERTY_USAGE_STORAGE and not property.name.begins_with("sources/"):
			to.set(property.name, from.get(property.name))
