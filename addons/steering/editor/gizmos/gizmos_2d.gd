@tool
extends Node
## Draws the steering nodes over the 2D viewport, and lets the pointer drag their handles.

const Catalog := preload("../catalog.gd")
const Figures := preload("figures.gd")
const Rings := preload("../../internal/debug/rings.gd")
const Steering_Figure := preload("figure.gd")
const Steering_Handles := preload("handles.gd")
const Steering_Labels := preload("labels.gd")

const _GRAB_PIXELS := 8.0
const _FILL_ALPHA := 0.15
const _UNSELECTED_ALPHA := 0.6

## Each steering node in the editor's tree, with its figures and what they were made from.
var _nodes: Dictionary[Node, Array] = {}
var _drag: Steering_Handles


func _enter_tree() -> void:
	for node in Catalog.nodes_of(EditorInterface.get_edited_scene_root()):
		_on_node_added(node)
	get_tree().node_added.connect(_on_node_added)
	get_tree().node_removed.connect(_on_node_removed)


static func shows(object: Object) -> bool:
	return object is Node2D and Catalog.has_gizmo(object)


## Call this when a setting may have changed.
func forget_figures() -> void:
	for node in _nodes:
		_nodes[node] = []


func draw(canvas: Control) -> void:
	var selection := EditorInterface.get_selection().get_selected_nodes()
	var viewport := EditorInterface.get_editor_viewport_2d()
	for node: Node2D in _nodes:
		if node.get_viewport() == viewport and node.is_visible_in_tree():
			var selected := node in selection
			for figure: Steering_Figure in _figures_of(node, selected):
				var points := _on_screen(figure, node.get_viewport_transform())
				_draw_figure(canvas, figure, points, selected)
	var edited := _edited()
	if edited:
		var labels := Steering_Labels.new(canvas)
		for figure: Steering_Figure in _nodes[edited][1] if _nodes[edited] else []:
			if figure.label:
				var points := _on_screen(figure, edited.get_viewport_transform())
				labels.write(figure.caption(edited), points, figure.color)
		_draw_handles(canvas, edited, Steering_Handles.midpoints(edited), &"EditorHandleAdd")
		_draw_handles(canvas, edited, Steering_Handles.points(edited), &"EditorHandle")


## Returns whether the event was used up.
func handle(event: InputEvent) -> bool:
	var node := _edited()
	if _drag:
		return _continue_drag(event, node)
	if not node or event is not InputEventMouseButton or not event.pressed:
		return false
	var corner := _nearest(node, Steering_Handles.points(node), event.position)
	if corner >= 0 and _covers_agent(node, corner):
		return false
	if event.button_index == MOUSE_BUTTON_RIGHT and corner >= 0:
		Steering_Handles.remove(node, corner)
		return true
	if event.button_index == MOUSE_BUTTON_LEFT:
		var index := (
			corner
			if corner >= 0
			else _nearest(node, Steering_Handles.midpoints(node), event.position)
		)
		if index >= 0:
			_drag = Steering_Handles.new(node, index, corner < 0)
	return _drag != null


func _continue_drag(event: InputEvent, node: Node2D) -> bool:
	if node and event is InputEventMouseMotion:
		var to_ground := node.get_viewport_transform().affine_inverse()
		_drag.move(to_ground * event.position, to_ground.x.length())
		return true
	var button: int = event.button_index if event is InputEventMouseButton else MOUSE_BUTTON_NONE
	var cancel := not node or button == MOUSE_BUTTON_RIGHT or event.is_action_pressed(&"ui_cancel")
	if not cancel and button != MOUSE_BUTTON_LEFT:
		return false
	_drag.finish(cancel)
	_drag = null
	return true


## The node whose handles are shown: the only one that is selected.
func _edited() -> Node2D:
	var selection := EditorInterface.get_selection().get_selected_nodes()
	if selection.size() == 1 and selection[0] in _nodes and selection[0].is_visible_in_tree():
		return selection[0]
	return null


func _figures_of(node: Node2D, selected: bool) -> Array:
	var known := _nodes[node]
	# A selected node may be in the middle of a drag, which the history has not heard of yet.
	var live := selected and (_drag != null or not Catalog.has_outline(node))
	var state := [node.global_transform, selected]
	if live or known.is_empty() or known[0] != state:
		_nodes[node] = [state, Figures.of(node, selected)]
	return _nodes[node][1]


## Zoomed far out, the radius handle lies on the agent. A drag is then meant to move the agent.
func _covers_agent(node: Node2D, index: int) -> bool:
	if not Catalog.has_behaviors(node) or Steering_Handles.property_of(node, index) != &"radius":
		return false
	var pixels: float = node.radius * node.get_viewport_transform().x.length()
	return pixels < _GRAB_PIXELS * EditorInterface.get_editor_scale()


func _nearest(node: Node2D, points: PackedVector2Array, pointer: Vector2) -> int:
	var best := -1
	var reach := _GRAB_PIXELS * EditorInterface.get_editor_scale()
	var shown := node.get_viewport_transform() * points
	for index in shown.size():
		if shown[index].distance_to(pointer) < reach:
			reach = shown[index].distance_to(pointer)
			best = index
	return best


func _on_screen(figure: Steering_Figure, view: Transform2D) -> PackedVector2Array:
	if figure.radius > 0.0:
		return view * Rings.points(figure.center, figure.radius, figure.radius * view.x.length())
	return view * figure.points


func _draw_figure(
	canvas: Control, figure: Steering_Figure, points: PackedVector2Array, bold: bool
) -> void:
	if points.size() < 2:
		return
	var color := Color(figure.color, figure.color.a * (1.0 if bold else _UNSELECTED_ALPHA))
	if figure.filled:
		var corners := points.slice(0, -1)
		var triangles := Geometry2D.triangulate_polygon(corners)
		if triangles:
			RenderingServer.canvas_item_add_triangle_array(
				canvas.get_canvas_item(), triangles, corners, [Color(color, _FILL_ALPHA)]
			)
	canvas.draw_polyline(points, color, EditorInterface.get_editor_scale(), true)


func _draw_handles(
	canvas: Control, node: Node2D, points: PackedVector2Array, icon_name: StringName
) -> void:
	var icon := canvas.get_theme_icon(icon_name, &"EditorIcons")
	for point in node.get_viewport_transform() * points:
		canvas.draw_texture(icon, (point - icon.get_size() / 2.0).round())


func _on_node_added(node: Node) -> void:
	if shows(node):
		_nodes[node] = []


func _on_node_removed(node: Node) -> void:
	_nodes.erase(node)
