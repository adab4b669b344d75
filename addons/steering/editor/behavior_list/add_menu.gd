@tool
extends MenuButton
## Offers the built-in behaviours as the manual groups them, the project's own, and saved ones.

signal chosen(behavior: SteeringBehavior)

const Catalog := preload("../catalog.gd")
const Core := preload("../../internal/core_facts.gd")
const Help := preload("../help.gd")

var _spatial: bool


func _init(spatial: bool) -> void:
	_spatial = spatial
	text = "Add Behavior"
	icon = Catalog.editor_icon(&"Add")
	flat = false
	theme_type_variation = &"Button"
	size_flags_horizontal = SIZE_SHRINK_CENTER
	about_to_popup.connect(_fill)
	get_popup().index_pressed.connect(_on_index_pressed)


func _fill() -> void:
	var menu := get_popup()
	menu.clear()
	var left := Catalog.behaviors()
	if not _spatial:
		left.erase("flight")
	for title: String in Core.SECTIONS:
		menu.add_separator(title)
		for type: String in Core.SECTIONS[title]:
			if type in left:
				_offer(load(left[type].path))
				left.erase(type)
	if left:
		menu.add_separator("Others")
	for entry: Dictionary in left.values():
		_offer(load(entry.path))
	menu.add_separator()
	for script in Catalog.custom_behaviors():
		_offer(script)
	menu.add_icon_item(Catalog.editor_icon(&"Load"), "Load…")
	menu.set_item_tooltip(-1, "Adds a behaviour that is saved as a file.")


func _offer(script: Script) -> void:
	var menu := get_popup()
	menu.add_icon_item(Catalog.icon_of(script), Catalog.title_of(script))
	menu.set_item_tooltip(-1, Help.of_class(script))
	menu.set_item_metadata(-1, script)


func _on_index_pressed(index: int) -> void:
	var script: Script = get_popup().get_item_metadata(index)
	if script:
		chosen.emit(Catalog.behavior_from(script))
	else:
		EditorInterface.popup_quick_open(_on_file_chosen, [&"SteeringBehavior"])


func _on_file_chosen(path: String) -> void:
	var behavior := Catalog.behavior_from(load(path)) if path else null
	if behavior:
		chosen.emit(behavior)
