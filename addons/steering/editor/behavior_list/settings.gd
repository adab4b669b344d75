@tool
extends PanelContainer
## What a row of the behaviour list unfolds to: the behaviour's settings, and who shares them.

signal unique_requested

const Catalog := preload("../catalog.gd")
const Help := preload("../help.gd")

var _behavior: SteeringBehavior
var _locked := false
var _sharing := VBoxContainer.new()
var _note := Label.new()
var _inspector := EditorInspector.new()
var _no_settings := Label.new()


func _init(behavior: SteeringBehavior) -> void:
	_behavior = behavior
	var accent := EditorInterface.get_editor_theme().get_color(&"accent_color", &"Editor")
	var frame := StyleBoxFlat.new()
	frame.bg_color = Color(accent, 0.04)
	frame.border_color = Color(accent, 0.5)
	frame.border_width_left = roundi(2.0 * EditorInterface.get_editor_scale())
	frame.set_content_margin_all(frame.border_width_left)
	add_theme_stylebox_override(&"panel", frame)
	var unique := Button.new()
	unique.text = "Make Unique"
	unique.icon = Catalog.editor_icon(&"Duplicate")
	unique.tooltip_text = "Gives this node its own copy of the behaviour."
	unique.size_flags_horizontal = SIZE_SHRINK_CENTER
	unique.pressed.connect(unique_requested.emit)
	_no_settings.text = "It has no other settings."
	for label: Label in [_note, _no_settings]:
		label.autowrap_mode = TextServer.AUTOWRAP_WORD_SMART
		label.horizontal_alignment = HORIZONTAL_ALIGNMENT_CENTER
		label.modulate.a = 0.7
	_sharing.add_child(_note)
	_sharing.add_child(unique)
	_inspector.vertical_scroll_mode = ScrollContainer.SCROLL_MODE_DISABLED
	_inspector.draw_focus_border = false
	_inspector.add_theme_stylebox_override(&"panel", StyleBoxEmpty.new())
	_inspector.resource_selected.connect(_open, CONNECT_DEFERRED)
	var column := VBoxContainer.new()
	for part: Control in [_sharing, _inspector, _no_settings]:
		column.add_child(part)
	add_child(column)


func _ready() -> void:
	# The inspector makes its fields anew whenever one setting shows or hides another.
	for box in _inspector.find_children("*", "VBoxContainer", true, false):
		box.child_order_changed.connect(_dress_fields, CONNECT_DEFERRED)
	_inspector.edit(_behavior)
	_dress_fields()


func refresh(note: String, locked: bool) -> void:
	_note.text = note
	_sharing.visible = not note.is_empty()
	if locked != _locked:
		_locked = locked
		_dress_fields()


func _open(resource: Resource, _property: String) -> void:
	EditorInterface.edit_resource(resource)


## An inspector that a plugin makes has no tooltips, and does not know what cannot be saved.
func _dress_fields() -> void:
	var fields := _inspector.find_children("*", "EditorProperty", true, false)
	_no_settings.visible = fields.is_empty()
	_inspector.visible = not fields.is_empty()
	# The heading "Resource" stays although its fields are hidden.
	for section in _inspector.find_children("*", "EditorInspectorSection", true, false):
		if section.find_children("*", "EditorProperty", true, false).is_empty():
			section.hide()
	for field: EditorProperty in fields:
		if field.get_edited_object() == _behavior:
			var help := Help.of_setting(_behavior.get_script(), field.get_edited_property())
			field.tooltip_text = ("%s\n%s" % [field.label, help]).strip_edges()
			field.read_only = _locked
