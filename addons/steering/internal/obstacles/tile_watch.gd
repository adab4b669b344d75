extends RefCounted
## Finds what has changed in a TileMapLayer: single cells, or something that concerns them all.

const WallTiles := preload("wall_tiles.gd")
const Steering_TileData := preload("tile_data.gd")

## A search goes through this many cells for each tick, on average.
const _CELLS_PER_TICK := 250
const _LONGEST_WAIT := 29
## tile_map_data has a header, and then a record for each cell that begins with its coordinates.
const _HEADER := 2
const _RECORD := 12
const _BLOCK := 128 * _RECORD

var _layer: TileMapLayer
var _tile_set: TileSet
var _settings := []
var _version := 0
var _taken_version := -1
var _wait := 0
var _has_notice := false
var _data: PackedByteArray
var _changed: Dictionary[Vector2i, bool] = {}
## What the layer has reported since _data was read.
var _reported: Dictionary[Vector2i, bool] = {}


func _init(layer: TileMapLayer) -> void:
	_layer = layer
	_data = layer.tile_map_data
	layer.changed.connect(_on_layer_changed)
	# The layers inside the older TileMap node are not the game's own.
	if not layer.get_script() and not layer.get_parent().is_class("TileMap"):
		layer.set_script(SteeringTileLayer)
	if layer is SteeringTileLayer:
		layer.cells_changed.connect(_on_cells_changed)


## Call this once a tick. Returns whether one of the next three methods has something new.
func poll() -> bool:
	_wait -= 1
	if _wait < 0:
		_search(_layer is not SteeringTileLayer)
	return _version != _taken_version or _has_notice or not _changed.is_empty()


## Returns a number that changes with anything but the cells.
func version(thorough: bool) -> int:
	if _layer.tile_set != _tile_set:
		if _tile_set:
			_tile_set.changed.disconnect(_on_tile_set_changed)
		_tile_set = _layer.tile_set
		_tile_set.changed.connect(_on_tile_set_changed)
		_version += 1
	# A layer reports at the end of the frame, which is too late for a manual step.
	if thorough or not _settings:
		_search(thorough)
	_taken_version = _version
	return _version


## Returns the cells that may have changed since the last call.
func take_cells() -> Array[Vector2i]:
	var cells := _changed.keys()
	_changed.clear()
	return cells


## Returns whether the layer's script may have changed the data of any tile since the last call.
func take_notice() -> bool:
	var had_notice := _has_notice
	_has_notice = false
	return had_notice


## For one who is about to read all cells.
func forget_cells() -> void:
	_data = _layer.tile_map_data
	_changed.clear()
	_reported.clear()


func _search(with_cells: bool) -> void:
	var settings := [_layer.collision_enabled, WallTiles.state_of(_layer)]
	if settings != _settings:
		_settings = settings
		_version += 1
	if with_cells:
		var data := _layer.tile_map_data
		if data != _data:
			_compare(_data, data)
		_data = data
		_changed.merge(_reported)
		_reported.clear()
	@warning_ignore("integer_division")
	_wait = mini(_data.size() / _RECORD / _CELLS_PER_TICK, _LONGEST_WAIT)


## Godot keeps the records in order, and adds new ones at the end.
func _compare(old: PackedByteArray, new: PackedByteArray) -> void:
	var there := _HEADER
	var here := _HEADER
	while there < old.size():
		if old.slice(there, there + _BLOCK) == new.slice(here, here + _BLOCK):
			there += _BLOCK
			here += _BLOCK
			continue
		for at in range(there, mini(there + _BLOCK, old.size()), _RECORD):
			var stays := here < new.size() and old.decode_s32(at) == new.decode_s32(here)
			if not stays or old.decode_s64(at + 4) != new.decode_s64(here + 4):
				_changed[_cell_at(old, at)] = true
			here += _RECORD if stays else 0
		there += _BLOCK
	for at in range(here, new.size(), _RECORD):
		_changed[_cell_at(new, at)] = true


static func _cell_at(data: PackedByteArray, at: int) -> Vector2i:
	return Vector2i(data.decode_s16(at), data.decode_s16(at + 2))


func _on_cells_changed(cells: Array[Vector2i]) -> void:
	for cell in cells:
		_changed[cell] = true
		_reported[cell] = true


## notify_runtime_tile_data_update() emits this signal, as do the layer's setters.
func _on_layer_changed() -> void:
	_has_notice = _has_notice or Steering_TileData.changer_of(_layer) != null


func _on_tile_set_changed() -> void:
	_version += 1
