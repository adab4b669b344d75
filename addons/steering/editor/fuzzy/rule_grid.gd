@tool
extends GridContainer
## The rule table: distance down the rows, angle along them, and in each cell a menu of turns.

## Emitted with the whole table after a cell has been chosen.
signal edited(rules: Dictionary)

const Sets := preload("sets.gd")

var _rules := {}
var _shown := ""
var _font_size := roundi(12.0 * EditorInterface.get_editor_scale())


func _init() -> void:
	add_theme_constant_override(&"h_separation", 2)
	add_theme_constant_override(&"v_separation", 2)


func present(controller: SteeringFuzzyController) -> void:
	var distances := Sets.names(controller.distance_sets)
	var angles := Sets.names(controller.angle_sets)
	var state := controller._definition()
	if state == _shown:
		return
	_shown = state
	for child in get_children():
		remove_child(child)
		child.queue_free()
	columns = angles.size() + 1
	add_child(_heading(""))
	for angle: Variant in angles:
		add_child(_heading("%s\n%d°" % [angle, Sets.peak(controller.angle_sets[angle])]))
	# Rules for sets that are gone are dropped at the next edit.
	_rules = {}
	for distance: Variant in distances:
		var row: Variant = controller.rules.get(distance)
		_rules[distance] = {}
		var share := Sets.peak(controller.distance_sets[distance])
		add_child(_heading("%s\n%d%%" % [distance, roundi(share * 100.0)]))
		for angle: Variant in angles:
			if row is Dictionary and angle in row:
				_rules[distance][angle] = row[angle]
			add_child(_cell(distance, angle, controller.turn_sets))


func _heading(title: String) -> Label:
	var label := Label.new()
	label.text = title
	label.clip_text = true
	label.horizontal_alignment = HORIZONTAL_ALIGNMENT_CENTER
	label.size_flags_horizontal = SIZE_EXPAND_FILL
	label.add_theme_stylebox_override(&"normal", StyleBoxEmpty.new())
	label.add_theme_font_size_override(&"font_size", _font_size)
	label.add_theme_constant_override(&"line_spacing", 0)
	return label


func _cell(distance: Variant, angle: Variant, turn_sets: Dictionary) -> MenuButton:
	var turns := Sets.names(turn_sets)
	var turn: Variant = _rules[distance].get(angle)
	var cell := MenuButton.new()
	cell.text = "%s\n%d°" % [turn, Sets.peak(turn_sets[turn])] if turn in turns else "?"
	cell.tooltip_text = "If distance is %s and angle is %s, turn %s." % [distance, angle, turn]
	cell.flat = false
	cell.add_theme_constant_override(&"align_to_largest_stylebox", 0)
	cell.add_theme_font_size_override(&"font_size", _font_size)
	cell.clip_text = true
	cell.size_flags_horizontal = SIZE_EXPAND_FILL
	_paint(
		cell, Sets.color_of_turn(Sets.peak(turn_sets[turn])) if turn in turns else Color.DARK_RED
	)
	for option: Variant in turns:
		cell.get_popup().add_radio_check_item("%s  (%d°)" % [option, Sets.peak(turn_sets[option])])
		cell.get_popup().set_item_checked(-1, str(option) == str(turn))
	var choose := func(index: int) -> void:
		var rules := _rules.duplicate(true)
		rules[distance][angle] = turns[index]
		edited.emit(rules)
	cell.get_popup().index_pressed.connect(choose)
	return cell


func _paint(cell: MenuButton, color: Color) -> void:
	for state: StringName in [&"normal", &"hover", &"pressed", &"hover_pressed"]:
		var box := StyleBoxFlat.new()
		box.bg_color = color if state == &"normal" else color.lightened(0.2)
		box.set_corner_radius_all(3)
		box.set_content_margin_all(1.0)
		cell.add_theme_stylebox_override(state, box)
	var ink := Color.BLACK if color.get_luminance() > 0.5 else Color.WHITE
	for state: String in ["", "hover_", "pressed_", "hover_pressed_", "focus_"]:
		cell.add_theme_color_override("font_%scolor" % state, ink)
