extends Node2D
## Draws the debug overlay: a ring for each agent, and forces and a card for those shown in detail.

const Core := preload("../core_facts.gd")
const Focus := preload("focus.gd")
const Ground := preload("../ground.gd")
const Steering_Pen := preload("pen.gd")
const Steering_Report := preload("report.gd")

const _COLORS: Array[Color] = [
	Color("4cc9f0"),
	Color("f15bb5"),
	Color("b8a1ff"),
	Color("5eead4"),
	Color("ff9e80"),
	Color("e9f58a"),
]
const _STATES := {
	"moving": Color("ffffff"),
	"waiting": Color("ffb703"),
	"blocked": Color("ff5c5c"),
	"at rest": Color("80ed99"),
}
const _WALL := Color(1.0, 0.35, 0.35, 0.8)
const _BORDER := Color(0.25, 0.45, 1.0, 0.9)
const _ARCS := Color(1.0, 0.9, 0.4, 0.9)
const _CARD := Color(0.07, 0.08, 0.1, 0.88)
const _FONT_SIZE := 13
const _LINE_HEIGHT := 17.0
const _PADDING := 6.0
## The length of the arrow for max_force, in body radii.
const _FULL_FORCE := 4.0

var focus := Focus.new()
var reports: Array[Steering_Report] = []

## The two ends of each edge.
var _walls := PackedVector2Array()
var _borders := PackedVector3Array()
## The cards of this frame.
var _cards: Array[Rect2] = []


func _init() -> void:
	physics_interpolation_mode = PHYSICS_INTERPOLATION_MODE_OFF
	process_mode = PROCESS_MODE_ALWAYS
	add_child(focus)


func _process(_delta: float) -> void:
	queue_redraw()


func _draw() -> void:
	var shown := reports.filter(
		func(report: Steering_Report) -> bool: return Steering_Pen.can_draw(self, report.node)
	)
	var detailed := shown.filter(func(report: Steering_Report) -> bool: return report.detailed)
	_cards.clear()
	if detailed:
		Steering_Pen.new(self, detailed[0].node).edges(_walls, _WALL)
		Steering_Pen.new(self, detailed[0].node).edges(_borders, _BORDER)
	for report: Steering_Report in shown:
		_draw_ring(report, 1.0 if report.detailed else 0.45 if detailed else 0.8)
	for report: Steering_Report in detailed:
		_draw_detail(report)
	if detailed.size() < shown.size():
		_draw_legend(shown)
	for report: Steering_Report in detailed:
		_draw_agent_card(report)


func present(
	new_reports: Array[Steering_Report], walls: PackedVector2Array, borders: PackedVector3Array
) -> void:
	reports = new_reports
	focus.agents = reports.map(func(report: Steering_Report) -> Variant: return report.node)
	_walls = walls
	_borders = borders


func _state_of(report: Steering_Report) -> String:
	if report.activity in [Core.Activity.BLOCKED, Core.Activity.STOPPED_SHORT]:
		return "blocked"
	return "waiting" if report.waits() else "at rest" if report.rests() else "moving"


## The body in the colour of its state, with a line toward the agent that it waits for.
func _draw_ring(report: Steering_Report, alpha: float) -> void:
	var pen := Steering_Pen.new(self, report.node)
	var center := Ground.position_of(report.node)
	var color := Color(_STATES[_state_of(report)], alpha)
	pen.circle(center, report.node.radius, color, 2.0 if report.detailed else 1.0)
	if report.other and not report.detailed:
		var toward := center.move_toward(report.other_position, 1.5 * report.node.radius)
		pen.line([center, toward], color)


func _draw_detail(report: Steering_Report) -> void:
	var pen := Steering_Pen.new(self, report.node)
	var center := Ground.position_of(report.node)
	for place in report.entries.size():
		for mark: Dictionary in report.entries[place].marks:
			_draw_mark(pen, mark, _COLORS[place % _COLORS.size()])
	pen.line([report.node.global_position] + Array(report.way), _ARCS, 1.5)
	if report.other:
		pen.line([center, report.other_position], _STATES.waiting, 2.0)
		pen.dot(report.other_position, _STATES.waiting)
	var arrows := report.arrows()
	for place in arrows:
		var color := Color.WHITE if place < 0 else _COLORS[place % _COLORS.size()]
		var reach: Vector3 = arrows[place].limit_length(1.0) * _FULL_FORCE * report.node.radius
		var tail := Vector3(center.x, Ground.height_of(report.node), center.y)
		pen.arrow(tail, tail + reach, color)


func _draw_mark(pen: Steering_Pen, mark: Dictionary, color: Color) -> void:
	var points := []
	for at: Array in mark.points:
		points.append(Vector3(at[0], at[2], at[1]) if at.size() > 2 else Vector2(at[0], at[1]))
	if mark.kind == "line":
		pen.line(points, Color(color, 0.6))
	elif mark.kind == "circle":
		# Ranges are large, and would drown the rest.
		pen.circle(Ground.flat(points[0]), mark.radius, Color(color, 0.3))
	else:
		pen.dot(points[0], color)


## The card stands clear of the arrows, and a line leads from it to the agent.
func _draw_agent_card(report: Steering_Report) -> void:
	var pen := Steering_Pen.new(self, report.node)
	var center := Ground.position_of(report.node)
	var spot := pen.project(center)
	var body := pen.pixels(center, report.node.radius)
	if not is_finite(body) or not get_viewport_rect().has_point(spot):
		return
	var lines := [[report.sentence(), _STATES[_state_of(report)]]]
	for place in 0 if report.rests() else report.entries.size():
		var entry: Dictionary = report.entries[place]
		var text := "%s %d%%" % [entry.type.capitalize(), roundi(entry.share * 100.0)]
		lines.append([text, _COLORS[place % _COLORS.size()]])
	var box := Rect2(Vector2.ZERO, _size_of(lines))
	var clearance := body * (1.5 if report.rests() else _FULL_FORCE)
	box.position = spot - Vector2(box.size.x / 2.0, clearance + box.size.y)
	if box.position.y < 0.0 or _cards.any(box.intersects):
		box.position.y = spot.y + clearance
	box.position = box.position.min(get_viewport_rect().size - box.size).maxf(0.0).round()
	var nearest := spot.clamp(box.position, box.end)
	draw_line(spot.move_toward(nearest, body), nearest, Color(1, 1, 1, 0.4), 1.0, true)
	_draw_card(box, lines)


func _draw_legend(shown: Array) -> void:
	var states := shown.map(_state_of)
	var lines := []
	for state: String in _STATES:
		if state in states:
			lines.append(["%d %s" % [states.count(state), state], _STATES[state]])
	lines.append(["Point at an agent, or click it", Color(1, 1, 1, 0.6)])
	var size := _size_of(lines)
	_draw_card(Rect2(get_viewport_rect().size - size - Vector2.ONE * _PADDING, size), lines)


## Each line is a text and its colour.
func _size_of(lines: Array) -> Vector2:
	var width := 0.0
	for line: Array in lines:
		width = maxf(width, ThemeDB.fallback_font.get_string_size(line[0], 0, -1, _FONT_SIZE).x)
	return Vector2(width, lines.size() * _LINE_HEIGHT) + Vector2.ONE * 2.0 * _PADDING


func _draw_card(box: Rect2, lines: Array) -> void:
	_cards.append(box)
	draw_rect(box, _CARD)
	var start := box.position + Vector2(_PADDING, _PADDING + _FONT_SIZE)
	for line: Array in lines:
		draw_string(ThemeDB.fallback_font, start, line[0], 0, -1, _FONT_SIZE, line[1])
		start.y += _LINE_HEIGHT
