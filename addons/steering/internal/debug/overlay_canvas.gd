extends Node2D
## Draws the debug overlay in screen space, so that lines and text keep their size in 2D and 3D.

const Ground := preload("../ground.gd")

const _COLORS: Array[Color] = [
	Color("4cc9f0"),
	Color("ffb703"),
	Color("80ed99"),
	Color("f15bb5"),
	Color("b8a1ff"),
	Color("ff7b54"),
]
const _BODY := Color(1.0, 1.0, 1.0, 0.7)
const _WALL := Color(1.0, 0.35, 0.35, 0.8)
const _FONT_SIZE := 12
const _CIRCLE_POINTS := 64
## The length of the arrow for max_force, in body radii.
const _FULL_FORCE := 4.0

var _agents := []
var _explanations := []
## The two ends of each edge.
var _walls := PackedVector2Array()
var _agent: Node
var _camera: Camera3D


func _init() -> void:
	physics_interpolation_mode = PHYSICS_INTERPOLATION_MODE_OFF
	process_mode = PROCESS_MODE_ALWAYS


func _process(_delta: float) -> void:
	queue_redraw()


func _draw() -> void:
	_camera = get_viewport().get_camera_3d()
	for index in _agents.size():
		if is_instance_valid(_agents[index]) and _agents[index].is_inside_tree():
			_agent = _agents[index]
			if _agent is Node2D or _camera:
				if index == 0:
					_draw_walls()
				_draw_agent(_explanations[index])


func present(agents: Array, explanations: Array, walls: PackedVector2Array) -> void:
	_agents = Array(agents, TYPE_NIL, &"", null)
	_explanations = explanations
	_walls = walls


func _draw_walls() -> void:
	var shown := PackedVector2Array()
	for index in range(1, _walls.size(), 2):
		var from := _project(_walls[index - 1])
		var to := _project(_walls[index])
		if from.is_finite() and to.is_finite():
			shown.append_array([from, to])
	if shown:
		draw_multiline(shown, _WALL, 1.0, true)


func _draw_agent(entries: Array) -> void:
	var center := Ground.position_of(_agent)
	var radius: float = _agent.radius
	_circle(center, radius, _BODY)
	var corner := _project(center + Vector2.ONE * radius) + Vector2(4.0, _FONT_SIZE)
	for index in entries.size():
		var entry: Dictionary = entries[index]
		var color := _COLORS[index % _COLORS.size()]
		for mark: Dictionary in entry.marks:
			_draw_mark(mark, Color(color, 0.7))
		var force := Vector2(entry.force[0], entry.force[1]) / maxf(_agent.max_force, 1e-9)
		_arrow(center, center + force.limit_length(1.0) * _FULL_FORCE * radius, color)
		if corner.is_finite():
			var text := "%s %d%%" % [entry.type, roundi(entry.share * 100.0)]
			var font := ThemeDB.fallback_font
			draw_string_outline(font, corner, text, 0, -1, _FONT_SIZE, 4, Color(0, 0, 0, 0.8))
			draw_string(font, corner, text, 0, -1, _FONT_SIZE, color)
			corner.y += _FONT_SIZE + 1


func _draw_mark(mark: Dictionary, color: Color) -> void:
	var points := PackedVector2Array()
	for pair: Array in mark.points:
		points.append(Vector2(pair[0], pair[1]))
	if mark.kind == "line":
		_line(points, color)
		return
	for point in points:
		if mark.kind == "circle":
			# Ranges are large, and would drown the rest.
			_circle(point, mark.radius, Color(color, 0.25))
		elif _project(point).is_finite():
			draw_circle(_project(point), 3.5, Color(color, 1.0))


func _circle(center: Vector2, radius: float, color: Color) -> void:
	var points := PackedVector2Array()
	for index in _CIRCLE_POINTS + 1:
		points.append(center + Vector2.from_angle(TAU * index / _CIRCLE_POINTS) * radius)
	_line(points, color)


func _line(points: PackedVector2Array, color: Color) -> void:
	var shown := PackedVector2Array()
	for point in points:
		if _project(point).is_finite():
			shown.append(_project(point))
	if shown.size() > 1:
		draw_polyline(shown, color, 1.0, true)


func _arrow(from: Vector2, to: Vector2, color: Color) -> void:
	var tail := _project(from)
	var tip := _project(to)
	if tail.is_finite() and tip.is_finite() and tail.distance_to(tip) > 2.0:
		var back := tip.direction_to(tail) * minf(8.0, tail.distance_to(tip))
		draw_line(tail, tip, color, 2.0, true)
		draw_polyline([tip + back.rotated(0.45), tip, tip + back.rotated(-0.45)], color, 2.0, true)


## Returns INF for a point behind the camera.
func _project(point: Vector2) -> Vector2:
	if _agent is Node2D:
		return _agent.get_canvas_transform() * point
	var spot: Vector3 = Ground.lift(point, _agent, Ground.height_of(_agent))
	return Vector2.INF if _camera.is_position_behind(spot) else _camera.unproject_position(spot)
