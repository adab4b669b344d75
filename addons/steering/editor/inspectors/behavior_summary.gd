@tool
extends HFlowContainer
## Names a node's behaviours, which the array below it has no room for in a narrow inspector.

const Catalog := preload("../catalog.gd")

var _node: Node


func _init(node: Node) -> void:
	_node = node
	name = "BehaviorSummary"
	add_theme_constant_override(&"v_separation", 0)


func _ready() -> void:
	var history := EditorInterface.get_editor_undo_redo()
	history.history_changed.connect(_refresh, CONNECT_DEFERRED)
	history.version_changed.connect(_refresh, CONNECT_DEFERRED)
	_refresh()


func _refresh() -> void:
	if not is_instance_valid(_node):
		return
	for child in get_children():
		child.free()
	for behavior: SteeringBehavior in _node._behaviors:
		if behavior:
			add_child(_entry(behavior))
	visible = get_child_count() > 0


func _entry(behavior: SteeringBehavior) -> Control:
	var script: Script = behavior.get_script()
	var entry := Button.new()
	entry.text = script.resource_path.get_file().get_basename().capitalize()
	entry.icon = Catalog.icon_of(behavior)
	entry.flat = true
	entry.add_theme_constant_override(&"align_to_largest_stylebox", 0)
	entry.focus_mode = FOCUS_NONE
	entry.mouse_filter = MOUSE_FILTER_IGNORE
	entry.disabled = not behavior.enabled
	for state: StringName in [&"normal", &"disabled"]:
		entry.add_theme_stylebox_override(state, _padding())
	return entry


func _padding() -> StyleBox:
	var box := StyleBoxEmpty.new()
	box.content_margin_left = 6.0 * EditorInterface.get_editor_scale()
	return box
