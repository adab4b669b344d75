@tool
extends EditorNode3DGizmoPlugin
## Draws the steering nodes in the 3D viewport, with handles that slide over the ground.

const Catalog := preload("../catalog.gd")
const Figures := preload("figures.gd")
const Ground := preload("../../internal/ground.gd")
const Steering_Figure := preload("figure.gd")
const Steering_Handles := preload("handles.gd")

## Lifts lines off the floor, in metres, so that it does not hide them.
const _CLEARANCE := 0.02
## An outline with more corners than this is round, and only some of them get an upright line.
const _MOST_POSTS := 32
const _ROUND_POSTS := 8

## The instance id and the figures of the selected node that was drawn last.
var selected_id := 0
var selected_figures: Array[Steering_Figure] = []

var _materials: Dictionary[Array, StandardMaterial3D] = {}
var _drag: Steering_Handles


func _init() -> void:
	var icon := EditorInterface.get_editor_theme().get_icon(&"EditorHandleAdd", &"EditorIcons")
	create_handle_material("points")
	create_handle_material("midpoints", false, icon)


static func shows(object: Object) -> bool:
	return object is Node3D and Catalog.has_gizmo(object)


func _get_gizmo_name() -> String:
	return "Steering"


func _has_gizmo(node: Node3D) -> bool:
	return shows(node)


func _redraw(gizmo: EditorNode3DGizmo) -> void:
	gizmo.clear()
	var node := gizmo.get_node_3d()
	if not node.is_inside_tree() or is_zero_approx(node.global_basis.determinant()):
		return
	var to_local := node.global_transform.affine_inverse()
	var height := node.global_position.y
	var selected := node in EditorInterface.get_selection().get_selected_nodes()
	var lines: Dictionary[Color, PackedVector3Array] = {}
	var figures := Figures.of(node, selected)
	if selected:
		selected_id = node.get_instance_id()
		selected_figures = figures
	for figure in figures:
		var segments := to_local * _segments(figure, height)
		lines[figure.color] = lines.get(figure.color, PackedVector3Array()) + segments
	for color in lines:
		if lines[color]:
			gizmo.add_lines(lines[color], _material(color, selected))
			gizmo.add_collision_segments(lines[color])
	for secondary: bool in [false, true]:
		var points := (
			Steering_Handles.midpoints(node) if secondary else Steering_Handles.points(node)
		)
		if points:
			var material := get_material("midpoints" if secondary else "points", gizmo)
			gizmo.add_handles(to_local * _lifted(points, height), material, [], false, secondary)


func _get_handle_name(gizmo: EditorNode3DGizmo, id: int, _secondary: bool) -> String:
	return Steering_Handles.property_of(gizmo.get_node_3d(), id).capitalize()


func _get_handle_value(gizmo: EditorNode3DGizmo, id: int, secondary: bool) -> Variant:
	var node := gizmo.get_node_3d()
	var value: Variant = node.get(Steering_Handles.property_of(node, id))
	if value is PackedVector2Array:
		return value[mini(id + int(secondary), value.size() - 1)]
	return value


func _set_handle(
	gizmo: EditorNode3DGizmo, id: int, secondary: bool, camera: Camera3D, pointer: Vector2
) -> void:
	var node := gizmo.get_node_3d()
	if not _drag:
		_drag = Steering_Handles.new(node, id, secondary)
	var spot: Variant = _on_ground(node, camera, pointer)
	var beside: Variant = _on_ground(node, camera, pointer + Vector2.RIGHT)
	if spot != null and beside != null and spot != beside:
		_drag.move(Ground.flat(spot), spot.distance_to(beside))
		node.update_gizmos()


func _commit_handle(
	gizmo: EditorNode3DGizmo, _id: int, _secondary: bool, _restore: Variant, cancel: bool
) -> void:
	if _drag:
		_drag.finish(cancel)
		_drag = null
		gizmo.get_node_3d().update_gizmos()


func _on_ground(node: Node3D, camera: Camera3D, pointer: Vector2) -> Variant:
	var ground := Plane(Vector3.UP, node.global_position.y)
	return ground.intersects_ray(
		camera.project_ray_origin(pointer), camera.project_ray_normal(pointer)
	)


## Both ends of each line of a figure. One that has a top is drawn as a fence.
func _segments(figure: Steering_Figure, height: float) -> PackedVector3Array:
	var stands := is_finite(figure.bottom) and is_finite(figure.top)
	var foot := _lifted(figure.points, (figure.bottom if stands else height) + _CLEARANCE)
	var rim := _lifted(figure.points, figure.top) if stands else PackedVector3Array()
	var ends := PackedVector3Array()
	for line: PackedVector3Array in [foot, rim]:
		for index in range(1, line.size()):
			ends.append_array([line[index - 1], line[index]])
	var stride := 1 if rim.size() <= _MOST_POSTS else floori(rim.size() / float(_ROUND_POSTS))
	for index in range(0, rim.size(), stride):
		ends.append_array([foot[index], rim[index]])
	return ends


func _lifted(points: PackedVector2Array, height: float) -> PackedVector3Array:
	var lifted := PackedVector3Array()
	for point in points:
		lifted.append(Vector3(point.x, height, point.y))
	return lifted


## A selected node's lines show through the scene, since a level's outlines lie in its walls.
func _material(color: Color, selected: bool) -> StandardMaterial3D:
	var key := [color, selected]
	if key not in _materials:
		var material := StandardMaterial3D.new()
		material.albedo_color = color
		material.shading_mode = BaseMaterial3D.SHADING_MODE_UNSHADED
		material.transparency = BaseMaterial3D.TRANSPARENCY_ALPHA
		material.disable_fog = true
		material.no_depth_test = selected
		_materials[key] = material
	return _materials[key]
