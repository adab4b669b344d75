@tool
extends RefCounted
## Reads tooltips from the documentation comments of a script, which plugins cannot ask Godot for.

const _COMMENT := "(?m)((?:^## .*\\n)+)"


## The first paragraph of a class's documentation.
static func of_class(script: Script) -> String:
	return _find(script, _COMMENT)


static func of_setting(script: Script, setting: String) -> String:
	if not script or not setting.is_valid_unicode_identifier():
		return ""
	var found := _find(script, _COMMENT + "@export.*\\bvar %s\\b" % setting)
	return found if found else of_setting(script.get_base_script(), setting)


static func _find(script: Script, pattern: String) -> String:
	var found := RegEx.create_from_string(pattern).search(script.source_code)
	var text := found.get_string(1).replace("## ", "").strip_edges() if found else ""
	text = RegEx.create_from_string("\\[/?code\\]").sub(text, "", true)
	return RegEx.create_from_string("\\[member\\s(?:\\w+\\.)?(\\w+)\\]").sub(text, "$1", true)
