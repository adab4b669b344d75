@tool
extends Node
## The two items under Project > Tools that save and load scene files.

const Catalog := preload("../catalog.gd")
const EditorApi := preload("../editor_api.gd")
const Reader := preload("reader.gd")
const Writer := preload("writer.gd")
const Steering_Failure := preload("../../bridge/failure.gd")

const _SAVE := "Save Steering Scene File..."
const _LOAD := "Load Steering Scene File..."
const _SCALE := "Scale"
const _SCALES := {"Automatic": 0.0, "1": 1.0, "16": 16.0, "32": 32.0, "64": 64.0, "1/32": 1 / 32.0}

var _saving := _file_dialog("SaveDialog", EditorFileDialog.FILE_MODE_SAVE_FILE, _SAVE)
var _loading := _file_dialog("LoadDialog", EditorFileDialog.FILE_MODE_OPEN_FILE, _LOAD)
var _notice := AcceptDialog.new()


func _init() -> void:
	name = "SceneFiles"
	_saving.add_filter("*.toml", "TOML scene file")
	_saving.add_filter("*.xml", "XML scene file")
	_saving.file_selected.connect(_save)
	_loading.add_filter("*.toml, *.xml", "Scene files")
	_loading.add_option(_SCALE, _SCALES.keys(), 0)
	_loading.file_selected.connect(_load)
	_notice.name = "Notice"
	_notice.dialog_autowrap = true
	_notice.exclusive = false
	for dialog: Window in [_saving, _loading, _notice]:
		add_child(dialog)


func _enter_tree() -> void:
	get_parent().add_tool_menu_item(_SAVE, _ask.bind(_saving))
	get_parent().add_tool_menu_item(_LOAD, _ask.bind(_loading))


func _exit_tree() -> void:
	get_parent().remove_tool_menu_item(_SAVE)
	get_parent().remove_tool_menu_item(_LOAD)


static func _file_dialog(id: String, mode: int, title: String) -> EditorFileDialog:
	var dialog := EditorFileDialog.new()
	dialog.name = id
	dialog.access = EditorFileDialog.ACCESS_FILESYSTEM
	dialog.set(&"file_mode", mode)
	dialog.title = title.trim_suffix("...")
	return dialog


func _ask(dialog: EditorFileDialog) -> void:
	var root := EditorInterface.get_edited_scene_root()
	if not root:
		_tell("No scene is open", "Open or create a scene first.")
		return
	if dialog == _saving:
		dialog.current_file = root.name.to_snake_case() + ".toml"
	dialog.popup_file_dialog()


func _save(path: String) -> void:
	var writer := Writer.new(EditorInterface.get_edited_scene_root())
	if writer.problem:
		_tell("The file was not saved", writer.problem)
		return
	var answer: Variant = EditorApi.save_scene(path, writer.text())
	if answer is Steering_Failure:
		_tell("The file was not saved", answer.message)
	elif writer.notes:
		_tell("Saved, with differences", "\n".join(writer.notes))
	else:
		EditorInterface.get_editor_toaster().push_toast("Saved %s" % path)


func _load(path: String) -> void:
	var root := EditorInterface.get_edited_scene_root()
	var scale: float = _SCALES.values()[_loading.get_selected_options().get(_SCALE, 0)]
	var answer: Variant = EditorApi.load_scene(path, scale, root is Node3D)
	if answer is Steering_Failure:
		_tell("The file was not loaded", answer.message)
		return
	var plan: Dictionary = JSON.parse_string(answer)
	var has_world := Catalog.nodes_of(root).any(
		func(node: Node) -> bool: return node is SteeringWorld
	)
	var level := Reader.new(plan, root is Node3D, not has_world).level
	level.name = path.get_file().get_basename().to_pascal_case().validate_node_name().lpad(1, "_")
	var history := EditorInterface.get_editor_undo_redo()
	history.create_action("Load Steering Scene File", UndoRedo.MERGE_DISABLE, root)
	history.add_do_method(root, &"add_child", level, true)
	for node in Catalog.nodes_of(level):
		history.add_do_property(node, &"owner", root)
	history.add_do_reference(level)
	history.add_undo_method(root, &"remove_child", level)
	history.commit_action()
	var toast := "Loaded %s at scale %s" % [path.get_file(), String.num(plan.scale)]
	EditorInterface.get_editor_toaster().push_toast(toast)


func _tell(title: String, text: String) -> void:
	_notice.title = title
	_notice.dialog_text = text
	_notice.popup_centered(Vector2(560.0, 0.0) * EditorInterface.get_editor_scale())
