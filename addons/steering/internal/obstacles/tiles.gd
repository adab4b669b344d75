@tool
extends RefCounted
## Reads the collision polygons of a TileMapLayer, and its other walls. Python merges them.

const Ground := preload("../ground.gd")
const Messages := preload("../../bridge/messages.gd")
const WallTiles := preload("wall_tiles.gd")
const Steering_TileData := preload("tile_data.gd")

const _FLIP_H := TileSetAtlasSource.TRANSFORM_FLIP_H
const _FLIP_V := TileSetAtlasSource.TRANSFORM_FLIP_V
const _TRANSPOSE := TileSetAtlasSource.TRANSFORM_TRANSPOSE

var _layer: TileMapLayer
var _mask: int
## A Messages.ShapeRole.
var _role: int
## The polygons of each kind of cell.
var _kinds := []
var _kinds_sent := 0
## The kind of a tile's data and its alternative. That of a whole cell has an empty key.
var _kind_of_tile: Dictionary[Array, int] = {}
var _kind_of_polygons: Dictionary[Array, int] = {}
var _data: Steering_TileData
## The kinds of the cells whose collision the layer's script has changed.
var _changed: Dictionary[Vector2i, int] = {}


## It must be made anew when the tile set changes. [param mask] chooses the physics layers.
func _init(layer: TileMapLayer, mask: int, role := 0) -> void:
	_role = role
	_layer = layer
	_mask = mask
	_data = Steering_TileData.new(layer)


## Returns the command that gives the core an empty layer for these tiles.
func put(key: int, obstacle_layer: int) -> Array:
	var size := _layer.tile_set.tile_size
	return Messages.put_tiles(key, obstacle_layer, _frame(), maxi(size.x, size.y))


## Returns the command that brings some cells up to date in the core.
func set_cells(key: int, label: String, cells: Array[Vector2i]) -> Array:
	var kinds := _kinds_of(cells)
	var new_kinds := Ground.json(_kinds.slice(_kinds_sent))
	_kinds_sent = _kinds.size()
	return Messages.set_cells(key, label, new_kinds, cells.map(_layer.map_to_local), kinds)


## Asks the layer's script about some cells. Returns those of them that have changed their kind.
func ask_script(cells: Array[Vector2i]) -> Array[Vector2i]:
	var news: Array[Vector2i] = []
	# Godot does not ask the script of a hidden layer either.
	var changer := Steering_TileData.changer_of(_layer) if _layer.is_visible_in_tree() else null
	if not (changer or _changed) or not _layer.tile_set.get_physics_layers_count():
		return news
	# A script may count on Godot to be the first who asks.
	_layer.update_internals()
	for cell in cells:
		var before: Variant = _changed.get(cell)
		_changed.erase(cell)
		var data := _data.changed(changer, cell) if changer else null
		if data:
			var alternative := _layer.get_cell_alternative_tile(cell)
			var kind := _number(_polygons_of(data, alternative))
			if kind != _kind_of([Steering_TileData.stored(_layer, cell), alternative]):
				_changed[cell] = kind
		if _changed.get(cell) != before:
			news.append(cell)
	return news


## Returns the whole layer for the editor: each kind's polygons, and the centres of its cells.
func shape() -> Dictionary:
	var cells := _layer.get_used_cells()
	var kinds := _kinds_of(cells)
	var tiles := _kinds.map(func(polygons: Array) -> Array: return [polygons, []])
	for index in cells.size():
		if kinds[index] != Messages.NO_TILE:
			var center := _layer.map_to_local(cells[index])
			tiles[kinds[index]][1].append([center.x, center.y])
	return {"tiles": tiles, "frame": Ground.pairs(_frame())}


func _frame() -> PackedVector2Array:
	var frame := _layer.global_transform
	return [frame.x, frame.y, frame.origin]


func _kinds_of(cells: Array[Vector2i]) -> PackedInt32Array:
	var kinds := PackedInt32Array()
	var choosers := WallTiles.choosers_of(_layer)
	for cell in cells:
		var data := Steering_TileData.stored(_layer, cell) if _layer.collision_enabled else null
		if choosers and not _role and WallTiles.is_wall(_layer, cell, choosers):
			kinds.append(_kind_of([]))
		elif data and cell in _changed:
			kinds.append(_changed[cell])
		elif data:
			kinds.append(_kind_of([data, _layer.get_cell_alternative_tile(cell)]))
		else:
			kinds.append(Messages.NO_TILE)
	return kinds


func _kind_of(tile: Array) -> int:
	if tile not in _kind_of_tile:
		var polygons := (
			_polygons_of(tile[0], tile[1])
			if tile
			else [Ground.pairs(WallTiles.cell_outline(_layer.tile_set))]
		)
		_kind_of_tile[tile] = _number(polygons)
	return _kind_of_tile[tile]


func _number(polygons: Array) -> int:
	if polygons and polygons not in _kind_of_polygons:
		_kind_of_polygons[polygons] = _kinds.size()
		_kinds.append(polygons)
	return _kind_of_polygons.get(polygons, Messages.NO_TILE)


func _polygons_of(data: TileData, alternative: int) -> Array:
	var turn := Transform2D.IDENTITY
	if alternative & _TRANSPOSE:
		turn = Transform2D(Vector2.DOWN, Vector2.RIGHT, Vector2.ZERO)
	turn = turn.scaled(
		Vector2(-1 if alternative & _FLIP_H else 1, -1 if alternative & _FLIP_V else 1)
	)
	var polygons := []
	var one_way := _role == Messages.ShapeRole.ONE_WAY_PLATFORM
	for physics in _layer.tile_set.get_physics_layers_count():
		if _layer.tile_set.get_physics_layer_collision_layer(physics) & _mask:
			for index in data.get_collision_polygons_count(physics):
				var points := data.get_collision_polygon_points(physics, index)
				if (
					points.size() > 2
					and data.is_collision_polygon_one_way(physics, index) == one_way
				):
					polygons.append(Ground.pairs(turn * points))
	return polygons
