@tool
@icon("../icons/direction_grid.svg")
class_name SteeringDirectionGrid
extends Resource
## A grid of directions for [SteeringFlowField] to follow.
##
## The grid uses global coordinates. In 3D, each vector's y means the Z axis.

const _Checks := preload("../internal/checks.gd")
const _Core := preload("../internal/core_facts.gd")
const _Ground := preload("../internal/ground.gd")

## The number of cells in a row.
@export_range(1, 256, 1, "or_greater") var columns := 1:
	set(value):
		if _Checks.number(self, "columns", value, 1, _Core.MAX_GRID_CELLS):
			columns = value
			emit_changed()

## The width and height of a cell.
@export_range(0.001, 256.0, 0.001, "or_greater", "suffix:px|m") var cell_size := 64.0:
	set(value):
		if _Checks.size(self, "cell_size", value):
			cell_size = value
			emit_changed()

## The position of the first cell's top left corner.
@export var origin := Vector2.ZERO:
	set(value):
		if _Checks.vector(self, "origin", value):
			origin = value
			emit_changed()

## A direction for each cell, row after row. To change one from a script, assign the whole array
## again.
@export var directions: PackedVector2Array = []:
	set(value):
		if _Checks.points(self, "directions", value):
			directions = value
			emit_changed()


func _describe() -> Array:
	const Messages := preload("../bridge/messages.gd")
	if directions.is_empty():
		return []
	var options := {"columns": columns, "cell": cell_size, "origin": [origin.x, origin.y]}
	return Messages.asset(
		Messages.AssetKind.FIELD, _Checks.label(self), _Ground.json(options), directions
	)
