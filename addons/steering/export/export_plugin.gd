@tool
extends EditorExportPlugin
## Ships the Python runtime and the project's Python behaviours, and leaves editor code out.

const Leftovers := preload("leftovers.gd")
const MacApp := preload("mac_app.gd")
const Names := preload("../bridge/names.gd")
const PythonFiles := preload("python_files.gd")
const Runtime := preload("../bridge/runtime.gd")
const Surfaces := preload("surfaces.gd")
const WebPage := preload("web_page.gd")
const SYSTEMS: Array[String] = ["linux", "windows", "macos", "web"]
const ARCHITECTURES: Array[String] = [
	"x86_64", "x86_32", "arm64", "arm32", "rv64", "ppc64", "loongarch64", WebPage.ARCHITECTURE
]
const EDITOR_ONLY: Array[String] = [
	"res://addons/steering/editor/",
	"res://addons/steering/export/",
	"res://addons/steering/icons/",
	"res://addons/steering/plugin.",
]
const CHOSEN_FILES_ONLY: Array[int] = [
	EditorExportPreset.EXPORT_SELECTED_SCENES, EditorExportPreset.EXPORT_SELECTED_RESOURCES
]
const PRELOADED_SCRIPT := "res://addons/steering/bridge/runtime.gd"

var _python_files := PackedStringArray()
var _refused_path := ""
var _web_page := ""
var _began := 0
var _is_for_mac := false
var _has_packed := false


# Plugins see each file in the order of their names, and "GDScript" keeps every script it sees.
func _get_name() -> String:
	return "Addon godot-steering"


func _export_begin(features: PackedStringArray, _debug: bool, path: String, _flags: int) -> void:
	_python_files = PythonFiles.find("res://", get_export_preset().get_exclude_filter())
	for file in _python_files:
		add_file(file, FileAccess.get_file_as_bytes(file), false)
	_refused_path = ""
	_web_page = ""
	_began = int(Time.get_unix_time_from_system())
	_is_for_mac = "macos" in features
	_has_packed = false
	if _is_only_a_pack(features, path):
		return
	var problem := _find_problem(features)
	if problem:
		_refuse(problem, path)
	elif _is_for_mac:
		_add_mac_runtimes(features)
	elif "web" in features:
		_web_page = _absolute(path)
	else:
		_add_runtimes(features, path)


func _export_file(path: String, _type: String, _features: PackedStringArray) -> void:
	_has_packed = true
	if path in _python_files or EDITOR_ONLY.any(path.begins_with):
		skip()


func _begin_customize_resources(_platform: EditorExportPlatform, _tags: PackedStringArray) -> bool:
	return Surfaces.are_used(EditorInterface.get_resource_filesystem().get_filesystem())


func _get_customization_configuration_hash() -> int:
	return Names.VERSION.hash()


func _customize_resource(resource: Resource, path: String) -> Resource:
	if not Surfaces.lacks_surface(resource):
		return null
	var problem := Surfaces.bake(resource)
	if problem:
		_show_error("%s: cannot bake: %s" % [path if path else resource.resource_path, problem])
	return resource


func _export_end() -> void:
	if _web_page:
		var is_progressive: bool = get_export_preset().get("progressive_web_app/enabled")
		var problem := WebPage.add_runtime(_web_page, is_progressive)
		if problem:
			_show_error(problem)
	if _refused_path.is_empty():
		return
	if not _is_for_mac:
		Leftovers.remove_program(_refused_path, _began)
	# Godot replaces an earlier app before it packs, but an earlier archive only if all goes well.
	elif _has_packed and _refused_path.ends_with("app"):
		Leftovers.remove_app(_refused_path)


# A pack is content for a game that has its runtime already. When Godot zips a whole game for Linux
# or Windows, plugins are told the path of the program inside.
func _is_only_a_pack(features: PackedStringArray, path: String) -> bool:
	var extension := path.get_extension().to_lower()
	var is_never_a_zip := ["linux", "windows", "web"].any(features.has)
	return extension == "pck" or (extension == "zip" and is_never_a_zip)


func _find_problem(features: PackedStringArray) -> String:
	var systems := SYSTEMS.filter(features.has)
	if systems.is_empty() or "double" in features:
		var what := "double precision" if systems else get_export_platform().get_os_name()
		return (
			"There is no Python runtime for %s, so agents could not move there." % what
			+ " Export to Linux, Windows, macOS or the web with Godot's standard templates."
		)
	if _leaves_scripts_out(get_export_preset()):
		return (
			"This preset exports chosen files only, and would miss scripts that agents need."
			+ " Add addons/steering/*.gd to its filters under Resources."
		)
	var architectures := ARCHITECTURES.filter(features.has)
	if architectures.is_empty():
		return "There is no Python runtime for this preset's architecture."
	for architecture: String in MacApp.served(architectures) if _is_for_mac else architectures:
		var platform := "%s-%s" % [systems[0], architecture]
		var fault := Runtime.find_fault(Runtime.installed_folder(systems[0], architecture))
		if not fault.is_empty():
			return "Cannot export for %s: %s. %s" % [platform, fault, _cure(platform)]
	return ""


static func _cure(platform: String) -> String:
	var flag := platform.trim_suffix("-" + WebPage.ARCHITECTURE)
	if flag in ["windows-x86_64", "web"]:
		return "Run `steering install PROJECT --platform %s`." % flag
	return "Run `steering package` on %s, and unpack its zip into this project." % platform


# Godot does not count what a script preloads among a scene's dependencies.
func _leaves_scripts_out(preset: EditorExportPreset) -> bool:
	return (
		preset.get_export_filter() in CHOSEN_FILES_ONLY
		and not preset.has_export_file(PRELOADED_SCRIPT)
		and not PythonFiles.matches(PRELOADED_SCRIPT, preset.get_include_filter())
	)


func _add_runtimes(features: PackedStringArray, path: String) -> void:
	var system: String = SYSTEMS.filter(features.has)[0]
	# Godot copies over what is there, and modules of an earlier version would hide new ones.
	var earlier := _absolute(path).get_base_dir().path_join(Names.GAME_PART)
	var is_source := earlier.contains(Runtime.INSTALLED.trim_prefix("res://"))
	if not is_source and not Runtime.read_manifest(earlier).is_empty():
		Leftovers.remove_folder(earlier)
	for architecture: String in ARCHITECTURES.filter(features.has):
		add_shared_object(Runtime.installed_folder(system, architecture), [architecture], "")


func _add_mac_runtimes(features: PackedStringArray) -> void:
	var architectures := ARCHITECTURES.filter(features.has)
	var served := MacApp.served(architectures)
	for architecture: String in architectures:
		if architecture in served:
			MacApp.add_runtime(self, architecture)
		else:
			get_export_platform().add_message(
				EditorExportPlatform.EXPORT_MESSAGE_WARNING,
				"Steering",
				MacApp.warning(architecture)
			)


# A plugin's error message alone does not fail an export, but a library that cannot be copied does.
# The macOS exporter forgets that failure, unless the library is a plug-in of the app.
func _refuse(problem: String, path: String) -> void:
	_show_error(problem)
	var missing := Runtime.INSTALLED.path_join("no runtime for this export")
	if _is_for_mac:
		add_macos_plugin_file(missing)
	else:
		add_shared_object(missing, [], "")
	_refused_path = _absolute(path)


func _show_error(text: String) -> void:
	get_export_platform().add_message(EditorExportPlatform.EXPORT_MESSAGE_ERROR, "Steering", text)


static func _absolute(path: String) -> String:
	return ProjectSettings.globalize_path(path if path.is_absolute_path() else "res://" + path)
