@tool
extends RefCounted
## Stands for a SteeringCostArea2D or SteeringCostArea3D in its simulation.

const Checks := preload("../checks.gd")
const Core := preload("../core_facts.gd")
const Ground := preload("../ground.gd")
const Messages := preload("../../bridge/messages.gd")
const Outlines := preload("../obstacles/outlines.gd")
const Pausing := preload("../pausing.gd")
const WallTiles := preload("../obstacles/wall_tiles.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")
const Steering_TileData := preload("../obstacles/tile_data.gd")
const Steering_TileWatch := preload("../obstacles/tile_watch.gd")

var _node: Node
var _simulation: Steering_Simulation
## Watches the parent, if that is a tile layer.
var _tiles: Steering_TileWatch
var _tiles_version := 0
var _seen_at: Variant
var _sent := "[]"


func _init(node: Node) -> void:
	_node = node


## Takes every notification that the node gets.
func notify(what: int) -> void:
	if Engine.is_editor_hint():
		return
	match what:
		Node.NOTIFICATION_ENTER_TREE:
			_simulation = Steering_Simulation.of(_node)
			_simulation.changes.observers[self] = true
			var parent := _node.get_parent()
			_tiles = Steering_TileWatch.new(parent) if parent is TileMapLayer else null
			mark()
		Node.NOTIFICATION_EXIT_TREE:
			_send([])
			_simulation.changes.observers.erase(self)
			_simulation.dirty.erase(self)
			_simulation = null
		Node.NOTIFICATION_DISABLED, Node.NOTIFICATION_ENABLED:
			mark()


func mark() -> void:
	if _simulation:
		_simulation.mark(self)
	elif Engine.is_editor_hint():
		_node.update_configuration_warnings()


func observe() -> void:
	if _node.global_transform != _seen_at:
		mark()
	if _tiles and _node.get_parent().tile_set:
		_tiles.poll()
		var version := _tiles.version(_simulation.changes.thorough)
		if _tiles.take_cells() or version != _tiles_version:
			_tiles_version = version
			mark()


func prepare() -> void:
	pass


func write() -> void:
	_seen_at = _node.global_transform
	var shapes := []
	if _node.enabled and (_node.can_process() or not Pausing.is_disabled(_node)):
		shapes = (
			_of_tiles(_node.get_parent()) if _node._covers_tiles() else Outlines.of(_node, _node)
		)
	for shape: Dictionary in shapes:
		shape.merge({"cost": _node.cost, "layer": _node.layer})
	_send(shapes)


func _send(shapes: Array) -> void:
	var text := Ground.json(shapes)
	if text != _sent:
		_sent = text
		_simulation.commands.post(
			Messages.put_cost_area(get_instance_id(), Checks.label(_node), text)
		)


## One shape for the cells of each cost.
func _of_tiles(layer: TileMapLayer) -> Array:
	var cells: Dictionary[float, PackedVector2Array] = {}
	for cell in layer.get_used_cells() if layer.tile_set else []:
		var cost := _cost_of(Steering_TileData.stored(layer, cell))
		if cost != 1.0:
			cells.get_or_add(cost, PackedVector2Array()).append(layer.map_to_local(cell))
	var frame := layer.global_transform
	var shapes := []
	for cost in cells:
		var outline := Ground.pairs(WallTiles.cell_outline(layer.tile_set))
		var axes := Ground.pairs([frame.x, frame.y, frame.origin])
		shapes.append({"cells": [outline, Ground.pairs(cells[cost])], "frame": axes, "cost": cost})
	return shapes


func _cost_of(tile: TileData) -> float:
	if not _node.custom_data:
		return _node.cost
	var has_value := tile and tile.has_custom_data(_node.custom_data)
	var value: Variant = tile.get_custom_data(_node.custom_data) if has_value else null
	if value is bool:
		return _node.cost if value else 1.0
	# A tile whose value has never been set has 0.
	if (value is float or value is int) and value > 0:
		return clampf(value, Core.MIN_COST, Core.MAX_COST)
	return 1.0
