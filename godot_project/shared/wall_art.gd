@tool
extends Node2D
## Paints the obstacle that is its parent, so that the picture follows when points are dragged.

@export var fill := Color("3b465e")
@export var edge := Color("6b7a9e")
@export var edge_width := 3.0


func _ready() -> void:
	set_process(Engine.is_editor_hint())


func _process(_delta: float) -> void:
	queue_redraw()


func _draw() -> void:
	var obstacle := get_parent() as SteeringObstacle2D
	if not obstacle:
		return
	var points := obstacle.polygon.duplicate()
	if obstacle.shape == SteeringObstacle2D.Shape.RECTANGLE:
		var area := Rect2(-obstacle.size / 2.0, obstacle.size)
		draw_rect(area, fill)
		draw_rect(area, edge, false, edge_width)
	elif points.size() < 2:
		draw_circle(Vector2.ZERO, obstacle.radius, fill)
		draw_circle(Vector2.ZERO, obstacle.radius, edge, false, edge_width, true)
	else:
		if (
			obstacle.shape != SteeringObstacle2D.Shape.WALL
			and Geometry2D.triangulate_polygon(points)
		):
			draw_colored_polygon(points, fill)
			points.append(points[0])
		for index in range(1, points.size()):
			draw_line(points[index - 1], points[index], edge, edge_width, true)
			draw_circle(points[index], edge_width / 2.0, edge)
