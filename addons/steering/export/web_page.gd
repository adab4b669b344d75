@tool
extends RefCounted
## Adds the runtime to a page that Godot has exported.
##
## The files are not shared objects, which the page would take for GDExtensions.

const Names := preload("../bridge/names.gd")
const Runtime := preload("../bridge/runtime.gd")
const ARCHITECTURE := "wasm32"
const LICENCES := Names.WEB_PREFIX + "licenses.txt"
## How the service worker's list of large files begins.
const CACHEABLE := "const CACHEABLE_FILES = ["
const OPENING := "{ // godot-steering: in this block, so that the page gets the loader's Engine.\n"


## Returns what went wrong, or an empty string.
static func add_runtime(page: String, is_progressive: bool) -> String:
	var engine_script := page.get_basename() + ".js"
	var engine := _read(engine_script)
	# Godot has not written it, and has said why.
	if engine.is_empty() or engine.begins_with(OPENING):
		return ""
	var source := Runtime.installed_folder("web", ARCHITECTURE)
	var files := {
		engine_script: OPENING + engine + "\n}\n" + _read(source.path_join(Names.WEB_LOADER))
	}
	var downloads := []
	var licences := ""
	for name: String in Runtime.read_manifest(source).files:
		var path := source.path_join(name)
		if name.begins_with(Names.WEB_PREFIX):
			downloads.append(name)
			files[page.get_base_dir().path_join(name)] = FileAccess.get_file_as_bytes(path)
		elif name != Names.WEB_LOADER:
			licences += "==== %s ====\n\n%s\n\n" % [name.get_file().get_basename(), _read(path)]
	files[page.get_base_dir().path_join(LICENCES)] = licences
	if is_progressive:
		var worker := page.get_basename() + ".service.worker.js"
		if CACHEABLE not in _read(worker):
			return "%s has no list of files, so the game would not work offline." % worker
		var listed := "%s...%s, " % [CACHEABLE, JSON.stringify(downloads)]
		files[worker] = _read(worker).replace(CACHEABLE, listed)
	for path: String in files:
		if not _write(path, files[path]):
			return "Cannot write %s." % path
	return ""


static func _read(path: String) -> String:
	return FileAccess.get_file_as_string(path) if FileAccess.file_exists(path) else ""


static func _write(path: String, content: Variant) -> bool:
	var file := FileAccess.open(path, FileAccess.WRITE)
	return file and file.store_buffer(content.to_utf8_buffer() if content is String else content)
