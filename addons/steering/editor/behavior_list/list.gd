@tool
extends EditorProperty
## The behaviours of an agent or a crowd, as rows that can be added, moved and removed.

const Catalog := preload("../catalog.gd")
const Core := preload("../../internal/core_facts.gd")
const Edits := preload("../edits.gd")
const PresetMenu := preload("preset_menu.gd")
const Steering_AddMenu := preload("add_menu.gd")
const Steering_Row := preload("row.gd")
const Steering_Sharing := preload("sharing.gd")

var _node: Node
var _unfolded: Dictionary[int, bool]
var _sharing := Steering_Sharing.new()
var _rows := VBoxContainer.new()
var _add_menu: Steering_AddMenu
## Shows where a dragged row or file would land.
var _drop_line := ColorRect.new()


## [param unfolded] holds the instance ids of the behaviours whose settings are shown.
func _init(node: Node, unfolded: Dictionary[int, bool]) -> void:
	_node = node
	_unfolded = unfolded
	name = "BehaviorList"
	selectable = false
	_rows.name = "Rows"
	_rows.add_theme_constant_override(&"separation", 0)
	_add_menu = Steering_AddMenu.new(node is Node3D)
	_add_menu.chosen.connect(_add)
	_drop_line.top_level = true
	_drop_line.mouse_filter = MOUSE_FILTER_IGNORE
	_drop_line.hide()
	var below := VBoxContainer.new()
	for part: Control in [_rows, _add_menu, _drop_line]:
		below.add_child(part)
	for part: Control in [below, _add_menu]:
		part.set_drag_forwarding(Callable(), _can_drop.bind(part), _drop.bind(part))
	add_child(PresetMenu.new(node))
	add_child(below)
	set_bottom_editor(below)


func _ready() -> void:
	_drop_line.color = get_theme_color(&"accent_color", &"Editor")
	Edits.watch(_update_property)


func _notification(what: int) -> void:
	if what == NOTIFICATION_DRAG_END or what == NOTIFICATION_MOUSE_EXIT:
		_drop_line.hide()


func _update_property() -> void:
	if not is_instance_valid(_node):
		return
	_sharing.survey(_node)
	var shown := _rows.get_children().map(func(row: Steering_Row) -> Resource: return row.behavior)
	if shown != _node._behaviors:
		_rebuild()
	else:
		for row: Steering_Row in _rows.get_children():
			row.refresh()
	_add_menu.disabled = _room() == 0 and not _node._behaviors.has(null)
	_add_menu.tooltip_text = "Adds a behaviour to the list."
	if _add_menu.disabled:
		_add_menu.tooltip_text = "A list holds at most %d behaviours." % Core.MAX_BEHAVIORS


func _rebuild() -> void:
	for row in _rows.get_children():
		_rows.remove_child(row)
		row.queue_free()
	for behavior: SteeringBehavior in _node._behaviors:
		var id := behavior.get_instance_id() if behavior else 0
		var row := Steering_Row.new(_node, behavior, _sharing, _unfolded.get(id, false))
		row.unfolded.connect(func(open: bool) -> void: _unfolded[id] = open)
		row.requested.connect(_on_requested.bind(row))
		row.title.set_drag_forwarding(
			_drag.bind(row), _can_drop.bind(row.title), _drop.bind(row.title)
		)
		_rows.add_child(row)


func _room() -> int:
	return maxi(0, Core.MAX_BEHAVIORS - _node._behaviors.size())


func _commit(title: String, list: Array[SteeringBehavior]) -> void:
	Edits.change(_node, title, &"behaviors", list)


func _add(behavior: SteeringBehavior) -> void:
	var list: Array[SteeringBehavior] = _node._behaviors.duplicate()
	if list.has(null):
		list[list.find(null)] = behavior
	elif _room() > 0:
		list.append(behavior)
	_unfolded[behavior.get_instance_id()] = true
	_commit("Add Behavior %s" % Catalog.title_of(behavior.get_script()), list)


func _move(from: int, to: int) -> void:
	var list: Array[SteeringBehavior] = _node._behaviors.duplicate()
	if from < list.size() and to >= 0 and to < list.size():
		var behavior: SteeringBehavior = list.pop_at(from)
		list.insert(to, behavior)
		_commit("Move Behavior", list)


func _on_requested(action: Steering_Row.Steering_Action, row: Steering_Row) -> void:
	var list: Array[SteeringBehavior] = _node._behaviors.duplicate()
	var place := row.get_index()
	# A tool script may have changed the list since the row was made.
	if place < 0 or place >= list.size() or list[place] != row.behavior:
		return
	match action:
		Steering_Row.Steering_Action.MOVE_UP:
			_move(place, place - 1)
		Steering_Row.Steering_Action.MOVE_DOWN:
			_move(place, place + 1)
		Steering_Row.Steering_Action.MAKE_UNIQUE:
			list[place] = row.behavior.duplicate(true)
			_unfolded[list[place].get_instance_id()] = row.title.button_pressed
			_commit("Make %s Unique" % row.title.text, list)
		Steering_Row.Steering_Action.OPEN:
			EditorInterface.edit_resource.call_deferred(row.behavior)
		Steering_Row.Steering_Action.REMOVE:
			list.remove_at(place)
			_commit("Remove Behavior %s" % row.title.text, list)


func _drag(_at: Vector2, row: Steering_Row) -> Variant:
	var preview := Button.new()
	preview.text = row.title.text
	preview.icon = row.title.icon
	set_drag_preview(preview)
	return {"type": "steering_behavior", "node": _node, "place": row.get_index()}


func _can_drop(at: Vector2, data: Variant, over: Control) -> bool:
	_drop_line.visible = _is_own_row(data) or not _dropped_files(data).is_empty()
	var gap := _gap_at(over.global_position.y + at.y)
	var y := _rows.size.y if gap == _rows.get_child_count() else _row(gap).position.y
	_drop_line.global_position = _rows.global_position + Vector2(0.0, y - 1.0)
	_drop_line.size = Vector2(_rows.size.x, 2.0 * EditorInterface.get_editor_scale())
	return _drop_line.visible


func _drop(at: Vector2, data: Variant, over: Control) -> void:
	var gap := _gap_at(over.global_position.y + at.y)
	if _is_own_row(data):
		_move(data.place, gap - int(gap > data.place))
		return
	var list: Array[SteeringBehavior] = _node._behaviors.duplicate()
	for resource in _dropped_files(data):
		list.insert(mini(gap, list.size()), Catalog.behavior_from(resource))
		gap += 1
	_commit("Add Behavior", list)


func _is_own_row(data: Variant) -> bool:
	return data is Dictionary and data.get("type") == "steering_behavior" and data.node == _node


## The behaviours and their scripts among files from the FileSystem dock, as many as have room.
func _dropped_files(data: Variant) -> Array[Resource]:
	var found: Array[Resource] = []
	for path: String in data.get("files", []) if data is Dictionary else []:
		if path.get_extension() in ["tres", "res", "gd"] and found.size() < _room():
			var resource := load(path)
			if resource is SteeringBehavior or Catalog.is_behavior_script(resource):
				found.append(resource)
	return found


## How many rows lie above a height on the screen.
func _gap_at(y: float) -> int:
	var gap := 0
	while gap < _rows.get_child_count() and _row(gap).title.get_global_rect().get_center().y < y:
		gap += 1
	return gap


func _row(place: int) -> Steering_Row:
	return _rows.get_child(place)
