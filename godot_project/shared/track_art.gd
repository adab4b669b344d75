@tool
extends Node2D
## Paints the path that is its parent as a road.

@export var road := Color("39435a")
@export var line := Color("8b98b8")


func _ready() -> void:
	set_process(Engine.is_editor_hint())


func _process(_delta: float) -> void:
	queue_redraw()


func _draw() -> void:
	var path := get_parent() as SteeringPath2D
	if not path or not path.curve or path.curve.point_count < 2:
		return
	var points := path.curve.tessellate()
	if path.closed:
		points.append(points[0])
	for index in range(1, points.size()):
		draw_line(points[index - 1], points[index], road, path.width)
		draw_circle(points[index], path.width / 2.0, road)
	draw_polyline(points, line, 1.0, true)
	for index in path.curve.point_count:
		draw_circle(path.curve.get_point_position(index), 3.0, line)
