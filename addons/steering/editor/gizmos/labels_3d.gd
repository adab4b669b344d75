@tool
extends Node
## Names the figures of the selected node over the 3D viewports.

## The viewports must be drawn over again.
signal moved

const Steering_Figure := preload("figure.gd")
const Steering_Gizmos3D := preload("gizmos_3d.gd")
const Steering_Labels := preload("labels.gd")

const _VIEWPORTS := 4

var _gizmos: Steering_Gizmos3D
var _shown := []


func _init(gizmos: Steering_Gizmos3D) -> void:
	_gizmos = gizmos


# Godot does not draw over a viewport again when its camera moves.
func _process(_delta: float) -> void:
	var state := []
	if _node():
		state = [_node().get_instance_id(), _gizmos.selected_figures]
		for index in _VIEWPORTS:
			var camera := EditorInterface.get_editor_viewport_3d(index).get_camera_3d()
			state.append_array([camera.global_transform, camera.get_camera_projection()])
	if state != _shown:
		_shown = state
		moved.emit()


func draw(canvas: Control) -> void:
	for index in _VIEWPORTS if _node() else 0:
		var viewport := EditorInterface.get_editor_viewport_3d(index)
		if canvas.get_parent().is_ancestor_of(viewport):
			_draw_for(Steering_Labels.new(canvas), viewport.get_camera_3d())


func _draw_for(labels: Steering_Labels, camera: Camera3D) -> void:
	var height := _node().global_position.y
	for figure: Steering_Figure in _gizmos.selected_figures:
		var points := PackedVector2Array()
		for point in figure.points if figure.label else PackedVector2Array():
			var spot := Vector3(point.x, height, point.y)
			var hidden := camera.is_position_behind(spot)
			points.append(Vector2.INF if hidden else camera.unproject_position(spot))
		if points:
			labels.write(figure.caption(_node()), points, figure.color)


func _node() -> Node3D:
	var selection := EditorInterface.get_selection().get_selected_nodes()
	if selection.size() != 1 or selection[0].get_instance_id() != _gizmos.selected_id:
		return null
	return selection[0] if selection[0].is_visible_in_tree() else null
