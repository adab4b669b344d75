@tool
extends Node
## What the cases share: ways to do what a user does, through the editor's own controls.

const Figures := preload("res://addons/steering/editor/gizmos/figures.gd")

var seen := {}
var root: Node


func frames(count := 4):
	for frame in count:
		await get_tree().process_frame


func new_scene(title, top):
	var scene := PackedScene.new()
	top.name = title.to_pascal_case()
	scene.pack(top)
	top.free()
	ResourceSaver.save(scene, "res://%s.tscn" % title)
	await open(title)


func open(title):
	EditorInterface.open_scene_from_path("res://%s.tscn" % title)
	await frames()
	root = EditorInterface.get_edited_scene_root()


## A headless editor cannot make the thumbnail.
func save():
	EditorInterface.save_scene_as(root.scene_file_path, false)


func add(node, title, values := {}, parent = root):
	node.name = title
	parent.add_child(node)
	node.owner = root
	for key in values:
		node.set(key, values[key])
	return node


func list(behaviors) -> Array[SteeringBehavior]:
	return Array(behaviors, TYPE_OBJECT, &"Resource", SteeringBehavior)


func select(node):
	EditorInterface.get_selection().clear()
	EditorInterface.get_selection().add_node(node)
	EditorInterface.edit_node(node)
	await frames()


func undo():
	await _shortcut(false)


func redo():
	await _shortcut(true)


func button(text, below = EditorInterface.get_inspector()):
	for found in below.find_children("*", "Button", true, false):
		if found.text == text and not found.is_queued_for_deletion():
			return found
	return null


func first(type: String, below: Node) -> Node:
	return below.find_children("*", type, true, false)[0]


func choose(menu: PopupMenu, start):
	if menu.get_parent() is MenuButton:
		menu.get_parent().about_to_popup.emit()
	for index in menu.item_count:
		if menu.get_item_text(index).begins_with(start):
			menu.id_pressed.emit(menu.get_item_id(index))
			menu.index_pressed.emit(index)
			await frames()
			return
	push_error("no menu item starts with %s" % start)


func click(control, at, pressed, which := MOUSE_BUTTON_LEFT):
	var event := InputEventMouseButton.new()
	event.button_index = which
	event.pressed = pressed
	event.button_mask = 1 << (which - 1) if pressed else 0
	await _send(control, at, event)


func move(control, at, by := Vector2.ZERO):
	var event := InputEventMouseMotion.new()
	event.relative = by
	event.button_mask = MOUSE_BUTTON_MASK_LEFT
	await _send(control, at, event)


func drag(control, from, to):
	await click(control, from, true)
	await move(control, from.lerp(to, 0.5), (to - from) / 2.0)
	await move(control, to, (to - from) / 2.0)
	await click(control, to, false)


func pairs(points):
	return Array(points).map(func(point): return [point.x, point.y])


## Each figure's label and bounding box.
func figures(node, selected := true):
	var found := []
	for figure in Figures.of(node, selected):
		var box := Rect2(figure.points[0], Vector2.ZERO)
		for point in figure.points:
			box = box.expand(point)
		var corners := [box.position.x, box.position.y, box.end.x, box.end.y]
		found.append({"label": figure.label, "box": corners})
	return found


func _send(control, at, event):
	event.position = control.get_global_transform() * at
	event.global_position = event.position
	control.get_viewport().push_input(event, true)
	await frames(2)


func _shortcut(shift):
	var event := InputEventKey.new()
	event.keycode = KEY_Z
	event.command_or_control_autoremap = true
	event.shift_pressed = shift
	event.pressed = true
	get_viewport().push_input(event)
	await frames()
