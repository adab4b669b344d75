@tool
extends EditorPlugin
## Registers the addon's parts with the editor.

const BehaviorsInspector := preload("editor/inspectors/behaviors_inspector.gd")
const Bridge := preload("bridge/bridge.gd")
const Catalog := preload("editor/catalog.gd")
const Edits := preload("editor/edits.gd")
const ExportPlugin := preload("export/export_plugin.gd")
const FitInspector := preload("editor/inspectors/fit_inspector.gd")
const FuzzyInspector := preload("editor/inspectors/fuzzy_inspector.gd")
const Grouping := preload("editor/grouping.gd")
const ObstacleInspector := preload("editor/inspectors/obstacle_inspector.gd")
const SceneFileMenu := preload("editor/scene_files/menu.gd")
const SettingsInspector := preload("editor/inspectors/settings_inspector.gd")
const Steering_Baker := preload("editor/fuzzy/baker.gd")
const Steering_BodyFit := preload("internal/agents/body_fit.gd")
const Steering_Gizmos2D := preload("editor/gizmos/gizmos_2d.gd")
const Steering_Gizmos3D := preload("editor/gizmos/gizmos_3d.gd")
const Steering_Labels3D := preload("editor/gizmos/labels_3d.gd")

var _export_plugin := ExportPlugin.new()
var _baker: Steering_Baker
var _gizmos_2d: Steering_Gizmos2D
var _gizmos_3d: Steering_Gizmos3D
var _labels_3d: Steering_Labels3D
var _inspectors: Array[EditorInspectorPlugin] = []


func _enter_tree() -> void:
	_add_project_setting()
	add_export_plugin(_export_plugin)
	_baker = Steering_Baker.new()
	_gizmos_2d = Steering_Gizmos2D.new()
	_gizmos_3d = Steering_Gizmos3D.new()
	_labels_3d = Steering_Labels3D.new(_gizmos_3d)
	_labels_3d.moved.connect(update_overlays)
	for part: Node in [_baker, _gizmos_2d, _labels_3d, Grouping.new(), SceneFileMenu.new()]:
		add_child(part)
	add_node_3d_gizmo_plugin(_gizmos_3d)
	set_force_draw_over_forwarding_enabled()
	_inspectors = [
		BehaviorsInspector.new(),
		SettingsInspector.new(),
		ObstacleInspector.new(),
		FitInspector.new(),
		FuzzyInspector.new(_baker)
	]
	for inspector in _inspectors:
		add_inspector_plugin(inspector)
	add_undo_redo_inspector_hook_callback(Edits.remember_target)
	get_undo_redo().history_changed.connect(_on_edited, CONNECT_DEFERRED)
	get_undo_redo().version_changed.connect(_on_undone, CONNECT_DEFERRED)


func _exit_tree() -> void:
	get_undo_redo().history_changed.disconnect(_on_edited)
	get_undo_redo().version_changed.disconnect(_on_undone)
	remove_undo_redo_inspector_hook_callback(Edits.remember_target)
	for inspector in _inspectors:
		remove_inspector_plugin(inspector)
	remove_node_3d_gizmo_plugin(_gizmos_3d)
	for part in get_children():
		remove_child(part)
		part.free()
	remove_export_plugin(_export_plugin)


func _handles(object: Object) -> bool:
	return Steering_Gizmos2D.shows(object)


func _forward_canvas_force_draw_over_viewport(canvas: Control) -> void:
	if is_instance_valid(_gizmos_2d):
		_gizmos_2d.draw(canvas)


func _forward_3d_force_draw_over_viewport(canvas: Control) -> void:
	if is_instance_valid(_labels_3d):
		_labels_3d.draw(canvas)


func _forward_canvas_gui_input(event: InputEvent) -> bool:
	var used := _gizmos_2d.handle(event)
	if used:
		update_overlays()
	return used


# The editor calls this before it saves or plays.
func _apply_changes() -> void:
	_baker.finish(EditorInterface.get_edited_scene_root())


# Godot does not save a setting that has its initial value.
func _add_project_setting() -> void:
	if not ProjectSettings.has_setting(Bridge.START_EARLY):
		ProjectSettings.set_setting(Bridge.START_EARLY, true)
	ProjectSettings.set_initial_value(Bridge.START_EARLY, true)
	ProjectSettings.set_as_basic(Bridge.START_EARLY, true)


func _on_edited() -> void:
	var selected := EditorInterface.get_selection().get_selected_nodes()
	_redraw(selected)
	var bodies: Dictionary[Node, bool] = {}
	for node in selected:
		bodies[node] = true
		bodies[node.get_parent()] = true
	for body in bodies:
		if body is PhysicsBody2D or body is PhysicsBody3D:
			_review_fits(body.get_children())


# Undo and redo also reach nodes that are no longer selected.
func _on_undone() -> void:
	var nodes := Catalog.nodes_of(EditorInterface.get_edited_scene_root())
	_redraw(nodes)
	_review_fits(nodes)


# An agent hears of no change of its own position, or of its body's shapes.
func _review_fits(nodes: Array[Node]) -> void:
	for node in nodes:
		if Steering_BodyFit.moves_a_body(node):
			node.update_configuration_warnings()


func _redraw(nodes: Array[Node]) -> void:
	_gizmos_2d.forget_figures()
	update_overlays()
	for node in nodes:
		if Steering_Gizmos3D.shows(node):
			node.update_gizmos()
