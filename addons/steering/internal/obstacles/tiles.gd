@tool
extends RefCounted
## Reads the collision polygons of a TileMapLayer, and its other walls. Python merges them.

const Ground := preload("../ground.gd")
const WallTiles := preload("wall_tiles.gd")

## Setting a cell emits no signal, so the cells are hashed: this many for each tick, on average.
const _CELLS_PER_TICK := 250
const _LONGEST_WAIT := 29
const _BYTES_PER_CELL := 12
const _FLIP_H := TileSetAtlasSource.TRANSFORM_FLIP_H
const _FLIP_V := TileSetAtlasSource.TRANSFORM_FLIP_V
const _TRANSPOSE := TileSetAtlasSource.TRANSFORM_TRANSPOSE

var _layer: TileMapLayer
var _tile_set: TileSet
var _mask := 0xFFFFFFFF
var _cells := 0
var _wait := 0
var _version := 0
var _changed := true


func _init(layer: TileMapLayer) -> void:
	_layer = layer


## Call this once a tick. Returns whether the polygons may have changed since the last version().
func poll() -> bool:
	_wait -= 1
	if _wait < 0:
		_hash_cells()
	return _changed


## Returns a number that changes when the polygons on the physics layers in [param mask] may have.
func version(mask: int, thorough: bool) -> int:
	if _layer.tile_set != _tile_set:
		if _tile_set:
			_tile_set.changed.disconnect(_on_changed)
		_tile_set = _layer.tile_set
		_tile_set.changed.connect(_on_changed)
		_changed = true
	if thorough or _version == 0:
		_hash_cells()
	if _changed or mask != _mask:
		_version += 1
	_changed = false
	_mask = mask
	return _version


func shapes() -> Array:
	var frame := _layer.global_transform
	return [{"tiles": _polygons(), "frame": Ground.pairs([frame.x, frame.y, frame.origin])}]


## Returns the kinds of tile, each as its polygons and the centres of the cells that have it.
func _polygons() -> Array:
	var kinds: Dictionary[Array, Array] = {}
	var choosers := WallTiles.choosers_of(_layer)
	if choosers:
		kinds[[]] = [[Ground.pairs(WallTiles.cell_outline(_layer.tile_set))], []]
	for cell in _layer.get_used_cells():
		var data := _layer.get_cell_tile_data(cell)
		if choosers and WallTiles.is_wall(_layer, cell, choosers):
			var center := _layer.map_to_local(cell)
			kinds[[]][1].append([center.x, center.y])
		elif data and _layer.collision_enabled:
			var kind := [data, _layer.get_cell_alternative_tile(cell)]
			if kind not in kinds:
				kinds[kind] = [_polygons_of(data, kind[1]), []]
			if kinds[kind][0]:
				var center := _layer.map_to_local(cell)
				kinds[kind][1].append([center.x, center.y])
	return kinds.values().filter(func(kind: Array) -> bool: return not kind[1].is_empty())


func _polygons_of(data: TileData, alternative: int) -> Array:
	var turn := Transform2D.IDENTITY
	if alternative & _TRANSPOSE:
		turn = Transform2D(Vector2.DOWN, Vector2.RIGHT, Vector2.ZERO)
	turn = turn.scaled(
		Vector2(-1 if alternative & _FLIP_H else 1, -1 if alternative & _FLIP_V else 1)
	)
	var polygons := []
	for physics in _layer.tile_set.get_physics_layers_count():
		if _layer.tile_set.get_physics_layer_collision_layer(physics) & _mask:
			for index in data.get_collision_polygons_count(physics):
				var points := data.get_collision_polygon_points(physics, index)
				if points.size() > 2 and not data.is_collision_polygon_one_way(physics, index):
					polygons.append(Ground.pairs(turn * points))
	return polygons


func _hash_cells() -> void:
	var data := _layer.tile_map_data
	@warning_ignore("integer_division")
	_wait = mini(data.size() / _BYTES_PER_CELL / _CELLS_PER_TICK, _LONGEST_WAIT)
	var cells := hash([data, _layer.collision_enabled, WallTiles.state_of(_layer)])
	_changed = _changed or cells != _cells
	_cells = cells


func _on_changed() -> void:
	_changed = true
