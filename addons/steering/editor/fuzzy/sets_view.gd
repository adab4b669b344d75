@tool
extends Control
## Draws the sets of one variable as curves, whose corners can be dragged sideways.

## Emitted at the end of a drag, with all of the variable's sets.
signal edited(sets: Dictionary)

## The fields of [member _held].
enum Held { SET, CORNER, START_VALUE }

const Sets := preload("sets.gd")

const _HEIGHT := 76.0
const _GRAB_PIXELS := 9.0
const _COLORS: Array[Color] = [
	Color("4cc9f0"), Color("ffb703"), Color("80ed99"), Color("f15bb5"), Color("b8a1ff")
]

## Colours each set as the surface colours its turn.
var shows_turns := false

var _sets := {}
var _low: float
var _high: float
var _step: float
var _unit: String
## The corner that is being dragged, if any.
var _held := []
var _scale := EditorInterface.get_editor_scale()


func _init(low: float, high: float, step: float, unit: String) -> void:
	_low = low
	_high = high
	_step = step
	_unit = unit
	custom_minimum_size.y = _HEIGHT * _scale
	tooltip_text = "Drag a corner to reshape its set."


func _draw() -> void:
	var plot := _plot()
	var faint := get_theme_color(&"font_placeholder_color", &"Editor")
	draw_rect(plot, Color(0, 0, 0, 0.25))
	for share: float in [0.0, 0.5, 1.0]:
		var tick := lerpf(_low, _high, share)
		if not _held:
			_write(_text(tick), _x(tick), size.y - 2.0, faint)
	var names := Sets.names(_sets)
	for index in names.size():
		var peak := Sets.peak(_sets[names[index]])
		var color := _COLORS[index % _COLORS.size()]
		if shows_turns:
			color = Sets.color_of_turn(peak).lightened(0.25)
		var corners := corners_of(names[index])
		draw_primitive(corners, [Color(color, 0.15)], [])
		draw_polyline(corners, color, 1.5 * _scale, true)
		for corner in corners:
			draw_circle(corner, 2.5 * _scale, color, true, -1.0, true)
		_write(str(names[index]), _x(peak), plot.position.y - 4.0 * _scale, color)
	if _held:
		var value: float = _sets[_held[Held.SET]][_held[Held.CORNER]]
		_write(_text(value), _x(value), size.y - 2.0, get_theme_color(&"font_color", &"Editor"))


func _gui_input(event: InputEvent) -> void:
	if event is InputEventMouseMotion and _held:
		var points: Variant = _sets[_held[Held.SET]]
		var index: int = _held[Held.CORNER]
		var value := remap(event.position.x, _plot().position.x, _plot().end.x, _low, _high)
		var least: float = points[index - 1] if index > 0 else _low
		var most: float = points[index + 1] if index < points.size() - 1 else _high
		# Dividing gives the very number that a saved file reads back, which multiplying may not.
		points[index] = clampf(roundf(value / _step) / roundf(1.0 / _step), least, most)
		queue_redraw()
	elif event is InputEventMouseButton and event.button_index == MOUSE_BUTTON_LEFT:
		if event.pressed:
			_held = _corner_at(event.position)
		elif _held:
			var moved: bool = _sets[_held[Held.SET]][_held[Held.CORNER]] != _held[Held.START_VALUE]
			_held = []
			if moved:
				edited.emit(_sets.duplicate(true))
		queue_redraw()
		accept_event()


## Shows these sets, unless one is being dragged.
func present(sets: Dictionary) -> void:
	if not _held:
		_sets = sets.duplicate(true)
		queue_redraw()


## Where a set's corners are drawn.
func corners_of(set_name: Variant) -> PackedVector2Array:
	var points: Variant = _sets[set_name]
	var corners := PackedVector2Array()
	for index: int in points.size():
		var is_foot: bool = index == 0 or index == points.size() - 1
		corners.append(Vector2(_x(points[index]), _plot().end.y if is_foot else _plot().position.y))
	return corners


## Two sets often share a bottom corner. The one whose slope is nearest the pointer is chosen.
func _corner_at(pointer: Vector2) -> Array:
	var found := []
	var best := INF
	for set_name: Variant in Sets.names(_sets):
		var corners := corners_of(set_name)
		for index in corners.size():
			var inward := corners[index].move_toward(
				corners[clampi(index, 1, corners.size() - 2)], 1.0
			)
			var distance := inward.distance_to(pointer)
			if corners[index].distance_to(pointer) < _GRAB_PIXELS * _scale and distance < best:
				best = distance
				found = [set_name, index, _sets[set_name][index]]
	return found


func _plot() -> Rect2:
	return Rect2(Vector2.ZERO, size).grow_individual(
		-6.0 * _scale, -16.0 * _scale, -6.0 * _scale, -16.0 * _scale
	)


func _x(value: float) -> float:
	return remap(clampf(value, _low, _high), _low, _high, _plot().position.x, _plot().end.x)


func _text(value: float) -> String:
	return "%d%s" % [roundi(value / _step), _unit]


func _write(text: String, center: float, baseline: float, color: Color) -> void:
	var font := get_theme_default_font()
	var font_size := roundi(11.0 * _scale)
	var width := font.get_string_size(text, 0, -1, font_size).x
	var left := clampf(center - width / 2.0, 0.0, size.x - width)
	draw_string(font, Vector2(left, baseline), text, 0, -1, font_size, color)
