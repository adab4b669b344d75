extends RefCounted
## Draws shapes that lie on the ground in screen space, so that lines keep their width in 2D and 3D.

const Ground := preload("../ground.gd")
const Rings := preload("rings.gd")

var _canvas: CanvasItem
var _agent: Node
var _camera: Camera3D


## The ground is that of [param agent], for which [method can_draw] must hold.
func _init(canvas: CanvasItem, agent: Node) -> void:
	_canvas = canvas
	_agent = agent
	_camera = canvas.get_viewport().get_camera_3d()


static func can_draw(canvas: CanvasItem, agent: Variant) -> bool:
	if not is_instance_valid(agent) or not agent.is_inside_tree():
		return false
	return agent is Node2D or canvas.get_viewport().get_camera_3d() != null


## Returns INF for a point behind the camera. A 2D point is at the agent's height.
func project(point: Variant) -> Vector2:
	if _agent is Node2D:
		return _agent.get_canvas_transform() * Ground.flat(point)
	var spot: Vector3 = (
		point if point is Vector3 else Ground.lift(point, _agent, Ground.height_of(_agent))
	)
	return Vector2.INF if _camera.is_position_behind(spot) else _camera.unproject_position(spot)


## The radius of a circle on the screen. Not finite if the circle reaches behind the camera.
func pixels(center: Vector2, radius: float) -> float:
	var along_x := project(center + Vector2(radius, 0.0)).distance_to(project(center))
	return maxf(along_x, project(center + Vector2(0.0, radius)).distance_to(project(center)))


func circle(center: Vector2, radius: float, color: Color, width := 1.0) -> void:
	line(Rings.points(center, radius, pixels(center, radius)), color, width)


func dot(point: Variant, color: Color) -> void:
	if project(point).is_finite():
		_canvas.draw_circle(project(point), 3.0, color, true, -1.0, true)


## Takes 2D or 3D points.
func line(points: Variant, color: Color, width := 1.0) -> void:
	var shown := PackedVector2Array()
	for point: Variant in points:
		var spot := project(point)
		if spot.is_finite():
			shown.append(spot)
	if shown.size() > 1:
		_canvas.draw_polyline(shown, color, width, true)


## Takes the two ends of each edge, as packed 2D or 3D vectors.
func edges(ends: Variant, color: Color) -> void:
	var shown := PackedVector2Array()
	for index in range(1, ends.size(), 2):
		var from := project(ends[index - 1])
		var to := project(ends[index])
		if from.is_finite() and to.is_finite():
			shown.append_array([from, to])
	if shown:
		_canvas.draw_multiline(shown, color, 1.0, true)


func arrow(from: Variant, to: Variant, color: Color) -> void:
	var tail := project(from)
	var tip := project(to)
	if tail.is_finite() and tip.is_finite() and tail.distance_to(tip) > 2.0:
		var back := tip.direction_to(tail) * minf(8.0, tail.distance_to(tip))
		var head: PackedVector2Array = [tip + back.rotated(0.45), tip, tip + back.rotated(-0.45)]
		_canvas.draw_line(tail, tip, color, 2.0, true)
		_canvas.draw_polyline(head, color, 2.0, true)
