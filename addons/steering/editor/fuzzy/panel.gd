@tool
extends VBoxContainer
## The inspector of a fuzzy controller: its rules, their surface, and its sets.

const Edits := preload("../edits.gd")
const RuleGrid := preload("rule_grid.gd")
const SurfaceView := preload("surface_view.gd")
const Steering_Baker := preload("baker.gd")
const Steering_SetsView := preload("sets_view.gd")

var _controller: SteeringFuzzyController
var _baker: Steering_Baker
var _rules := RuleGrid.new()
var _surface := SurfaceView.new()
var _status := Label.new()
var _views: Dictionary[StringName, Steering_SetsView] = {
	&"distance_sets": Steering_SetsView.new(0.0, 1.0, 0.01, "%"),
	&"angle_sets": Steering_SetsView.new(-90.0, 90.0, 1.0, "°"),
	&"turn_sets": Steering_SetsView.new(-90.0, 90.0, 1.0, "°"),
}


func _init(controller: SteeringFuzzyController, baker: Steering_Baker) -> void:
	_controller = controller
	_baker = baker
	name = "FuzzyPanel"
	_add("Rules (distance ↓, angle →)", "Click a rule to change it.", _rules)
	_add("Surface", "The turn for each distance and angle, arranged like the rules.", _surface)
	_status.autowrap_mode = TextServer.AUTOWRAP_WORD_SMART
	add_child(_status)
	_add(
		"Distance Sets",
		"The distance to the wall, in percent of the probe's length.",
		_views.distance_sets
	)
	_add(
		"Angle Sets", "The angle to the wall. At 0° the agent faces it directly.", _views.angle_sets
	)
	_add("Turn Sets", "How far to turn away from the wall.", _views.turn_sets)
	_views.turn_sets.shows_turns = true
	_rules.edited.connect(_edit.bind(&"rules", "Edit Fuzzy Rule"))
	for property in _views:
		_views[property].edited.connect(_edit.bind(property, "Edit Fuzzy Set"))


func _ready() -> void:
	_controller.changed.connect(_refresh, CONNECT_DEFERRED)
	_baker.baked.connect(_refresh, CONNECT_DEFERRED)
	_baker.watch(_controller)
	_refresh()


func _add(title: String, hint: String, control: Control) -> void:
	var label := Label.new()
	label.text = title
	label.tooltip_text = hint
	label.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
	label.mouse_filter = MOUSE_FILTER_PASS
	label.theme_type_variation = &"HeaderSmall"
	add_child(label)
	add_child(control)


func _edit(value: Dictionary, property: StringName, title: String) -> void:
	Edits.change(_controller, title, property, value)


func _refresh() -> void:
	if not is_inside_tree() or not is_instance_valid(_baker):
		return
	_rules.present(_controller)
	for property in _views:
		_views[property].present(_controller.get(property))
	var result := _baker.result_of(_controller)
	var done := result != null and result.problem.is_empty()
	if done:
		_surface.present(result.surface, result.columns)
	_surface.modulate.a = 1.0 if done else 0.35
	_status.text = "Up to date." if done else result.problem if result else "Baking…"
	var tone := (
		&"font_placeholder_color" if done else &"error_color" if result else &"warning_color"
	)
	_status.add_theme_color_override(&"font_color", get_theme_color(tone, &"Editor"))
