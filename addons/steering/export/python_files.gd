@tool
extends RefCounted
## Finds the project's Python behaviours, which Godot does not count as resources.

## A folder with one of these holds nothing of the game's.
const MARKS_OF_OTHER_FOLDERS: Array[String] = [".gdignore", "pyvenv.cfg", "project.godot"]
## Tells a behaviour from the project's other Python, such as build scripts, which stays private.
const IMPORTS_STEERING := "(?m)^\\W*(from|import)\\s+steering\\b|CustomBehavior"


## Every behaviour file below a folder that a preset's comma-separated filter does not exclude.
static func find(folder: String, exclude_filter: String) -> PackedStringArray:
	var found := PackedStringArray()
	for name in DirAccess.get_files_at(folder):
		var path := folder.path_join(name)
		if name.get_extension().to_lower() == "py" and not matches(path, exclude_filter):
			var text := FileAccess.get_file_as_bytes(path).get_string_from_ascii()
			if RegEx.create_from_string(IMPORTS_STEERING).search(text):
				found.append(path)
	for name in DirAccess.get_directories_at(folder):
		var path := folder.path_join(name)
		var is_marked := func(mark: String) -> bool:
			return FileAccess.file_exists(path + "/" + mark)
		if not name.begins_with(".") and not MARKS_OF_OTHER_FOLDERS.any(is_marked):
			found.append_array(find(path, exclude_filter))
	return found


## Whether one of a preset's comma-separated filters covers a path.
static func matches(path: String, filter: String) -> bool:
	for pattern in filter.split(",", false):
		var bare := pattern.strip_edges()
		if path.matchn(bare) or path.trim_prefix("res://").matchn(bare):
			return true
	return false
