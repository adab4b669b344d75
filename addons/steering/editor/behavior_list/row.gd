@tool
extends VBoxContainer
## One entry of the behaviour list: its name, weight and switch, and below them its settings.

## The user wants something done that changes the list.
signal requested(action: Steering_Action)
signal unfolded(open: bool)

enum Steering_Action { MOVE_UP, MOVE_DOWN, MAKE_UNIQUE, OPEN, REMOVE }

const Catalog := preload("../catalog.gd")
const Core := preload("../../internal/core_facts.gd")
const Edits := preload("../edits.gd")
const Help := preload("../help.gd")
const Steering_Settings := preload("settings.gd")
const Steering_Sharing := preload("sharing.gd")

const _WEIGHT_WIDTH := 46.0
const _OFF_ALPHA := 0.45

## Null for an empty entry.
var behavior: SteeringBehavior
## The list lets the user drag this.
var title := Button.new()

var _node: Node
var _sharing: Steering_Sharing
var _arrow := TextureRect.new()
var _weight := EditorSpinSlider.new()
var _switch := CheckBox.new()
var _menu := MenuButton.new()
var _settings: Steering_Settings


func _init(node: Node, entry: SteeringBehavior, sharing: Steering_Sharing, open: bool) -> void:
	_node = node
	_sharing = sharing
	behavior = entry
	add_theme_constant_override(&"separation", 0)
	var line := HBoxContainer.new()
	line.add_theme_constant_override(&"separation", 0)
	for part: Control in [title, _weight, _switch, _menu]:
		line.add_child(part)
	add_child(line)
	_set_up_title()
	_set_up_menu()
	_weight.visible = behavior != null
	_switch.visible = behavior != null
	if behavior:
		_set_up_values()
		title.toggle_mode = true
		title.set_pressed_no_signal(open)
		title.toggled.connect(_on_toggled)


func _ready() -> void:
	refresh()


func refresh() -> void:
	if not behavior:
		title.text = "Empty"
		title.icon = Catalog.editor_icon(&"NodeWarning")
		title.tooltip_text = "This entry does nothing. Remove it, or add a behaviour to fill it."
		return
	var script: Script = behavior.get_script()
	var note := _sharing.note(behavior)
	var locked := Steering_Sharing.is_foreign(behavior)
	title.text = behavior.resource_name if behavior.resource_name else Catalog.title_of(script)
	title.icon = Catalog.icon_of(script)
	var lines := [Catalog.title_of(script), Help.of_class(script), note]
	title.tooltip_text = "\n".join(lines).strip_edges()
	title.self_modulate.a = 1.0 if behavior.enabled else _OFF_ALPHA
	_arrow.texture = Catalog.editor_icon(
		&"GuiTreeArrowDown" if title.button_pressed else &"GuiTreeArrowRight"
	)
	_weight.set_value_no_signal(behavior.weight)
	_weight.read_only = locked
	_weight.queue_redraw()
	_switch.set_pressed_no_signal(behavior.enabled)
	_switch.disabled = locked
	_menu.icon = Catalog.editor_icon(&"Instance" if note else &"GuiTabMenuHl")
	_menu.tooltip_text = note
	if title.button_pressed and not _settings:
		_settings = Steering_Settings.new(behavior)
		_settings.unique_requested.connect(requested.emit.bind(Steering_Action.MAKE_UNIQUE))
		add_child(_settings)
	if _settings:
		_settings.visible = title.button_pressed
		_settings.refresh(note, locked)


func _set_up_title() -> void:
	var scale_factor := EditorInterface.get_editor_scale()
	title.alignment = HORIZONTAL_ALIGNMENT_LEFT
	title.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
	title.size_flags_horizontal = SIZE_EXPAND_FILL
	title.auto_translate_mode = AUTO_TRANSLATE_MODE_DISABLED
	title.add_theme_constant_override(&"icon_max_width", roundi(16.0 * scale_factor))
	for state: StringName in [&"icon_pressed_color", &"icon_hover_pressed_color"]:
		title.add_theme_color_override(state, Color.WHITE)
	_pad(title, 14.0 * scale_factor)
	_pad(_switch, 0.0)
	_pad(_menu, 0.0)
	_arrow.stretch_mode = TextureRect.STRETCH_KEEP_CENTERED
	_arrow.mouse_filter = MOUSE_FILTER_IGNORE
	_arrow.set_anchors_preset(PRESET_LEFT_WIDE)
	title.add_child(_arrow)


func _set_up_values() -> void:
	_weight.max_value = 4.0
	_weight.step = 0.001
	_weight.allow_greater = true
	_weight.theme = _narrow_field()
	_weight.hide_slider = true
	_weight.custom_minimum_size.x = _WEIGHT_WIDTH * EditorInterface.get_editor_scale()
	_weight.tooltip_text = "Weight\n" + Help.of_setting(behavior.get_script(), "weight")
	_weight.value_changed.connect(_on_weight_changed)
	_switch.tooltip_text = Help.of_setting(behavior.get_script(), "enabled")
	_switch.toggled.connect(_on_switched)


func _set_up_menu() -> void:
	_menu.icon = Catalog.editor_icon(&"GuiTabMenuHl")
	var menu := _menu.get_popup()
	menu.add_icon_item(Catalog.editor_icon(&"MoveUp"), "Move Up", Steering_Action.MOVE_UP)
	menu.add_icon_item(Catalog.editor_icon(&"MoveDown"), "Move Down", Steering_Action.MOVE_DOWN)
	if behavior:
		menu.add_icon_item(
			Catalog.editor_icon(&"Duplicate"), "Make Unique", Steering_Action.MAKE_UNIQUE
		)
		menu.add_icon_item(Catalog.editor_icon(&"Edit"), "Open as Resource", Steering_Action.OPEN)
		menu.set_item_tooltip(-1, "To name the behaviour, save it as a file or make it local.")
	menu.add_icon_item(Catalog.editor_icon(&"Remove"), "Remove", Steering_Action.REMOVE)
	menu.id_pressed.connect(requested.emit)


## The theme's buttons have more padding than a narrow dock has room for.
func _pad(button: Button, left: float) -> void:
	var hover := EditorInterface.get_editor_theme().get_color(&"mono_color", &"Editor")
	for state: String in ["normal", "pressed", "disabled", "hover", "hover_pressed"]:
		var box := StyleBoxFlat.new()
		box.bg_color = Color(hover, 0.08 if state.begins_with("hover") else 0.0)
		box.set_content_margin_all(EditorInterface.get_editor_scale())
		box.content_margin_left = maxf(left, box.content_margin_left)
		button.add_theme_stylebox_override(state, box)


func _narrow_field() -> Theme:
	var narrow := Theme.new()
	for state: StringName in [&"normal", &"read_only"]:
		var box: StyleBox = EditorInterface.get_editor_theme().get_stylebox(state, &"LineEdit")
		box = box.duplicate()
		box.content_margin_left = 0.0
		box.content_margin_right = 0.0
		narrow.set_stylebox(state, &"LineEdit", box)
	return narrow


func _on_toggled(open: bool) -> void:
	unfolded.emit(open)
	refresh()


# The history merges steps that have one title, so the title tells the rows apart.
func _on_weight_changed(value: float) -> void:
	var step := "Set Weight of Behavior %d of %s" % [get_index() + 1, _node.name]
	Edits.change(behavior, step, &"weight", minf(value, Core.MAX_WEIGHT), UndoRedo.MERGE_ENDS)
	refresh()


func _on_switched(on: bool) -> void:
	Edits.change(behavior, "Switch %s %s" % [title.text, "On" if on else "Off"], &"enabled", on)
