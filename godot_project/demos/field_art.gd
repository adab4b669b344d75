@tool
extends Node2D
## Paints a grid of directions as strokes.

@export var grid: SteeringDirectionGrid
@export var color := Color(1.0, 1.0, 1.0, 0.12)


func _draw() -> void:
	if not grid:
		return
	for index in grid.directions.size():
		var cell := Vector2(index % grid.columns, floorf(index / float(grid.columns)))
		var center := grid.origin + (cell + Vector2(0.5, 0.5)) * grid.cell_size
		var half := grid.directions[index].normalized() * grid.cell_size * 0.25
		draw_line(center - half, center + half, color, 1.5, true)
		draw_circle(center + half, 2.5, color)
