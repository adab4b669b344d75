@tool
extends EditorInspectorPlugin
## Puts two menus above a list of behaviours: one adds a behaviour, one fills the list.

const Catalog := preload("../catalog.gd")
const Edits := preload("../edits.gd")
const Summary := preload("behavior_summary.gd")

const PRESETS := {
	"Flock":
	{"hint": "Moves about with its neighbours.", "types": ["flocking", "wander", "containment"]},
	"RTS Unit":
	{"hint": "Moves to a target with a group.", "types": ["navigate", "avoid_agents", "settle"]},
	"Pedestrian":
	{
		"hint": "Walks to a target and waits its turn.",
		"types": ["navigate", "avoid_agents", "queue"]
	},
	"Chaser":
	{"hint": "Catches a moving target.", "types": ["pursue", "obstacle_avoidance", "avoid_agents"]},
	"Patrol": {"hint": "Follows a path again and again.", "types": ["follow_path", "avoid_agents"]},
}


func _can_handle(object: Object) -> bool:
	return Catalog.has_behaviors(object)


func _parse_property(
	object: Object,
	_type: Variant.Type,
	name: String,
	_hint: PropertyHint,
	_hint_text: String,
	_usage: int,
	_wide: bool
) -> bool:
	if name == "behaviors":
		var row := HBoxContainer.new()
		row.add_child(_add_menu(object))
		row.add_child(_preset_menu(object))
		add_custom_control(row)
		add_custom_control(Summary.new(object))
	return false


func _add_menu(node: Node) -> MenuButton:
	var button := _button("Add Behavior", &"Add", "Adds a behaviour to the list below.")
	var menu := button.get_popup()
	var classes := Catalog.behaviors()
	for type in classes:
		menu.add_icon_item(load(classes[type].icon), type.capitalize())
		menu.set_item_tooltip(-1, _brief(load(classes[type].path)))
	menu.index_pressed.connect(func(index: int) -> void: _add(node, classes.keys()[index]))
	return button


func _preset_menu(node: Node) -> MenuButton:
	var button := _button("Preset", &"Favorites", "Replaces the list below with a ready-made list.")
	var menu := button.get_popup()
	for title: String in PRESETS:
		var names: Array = PRESETS[title].types.map(
			func(type: String) -> String: return type.capitalize()
		)
		menu.add_item(title)
		menu.set_item_tooltip(-1, "%s\n%s" % [PRESETS[title].hint, ", ".join(names)])
	menu.index_pressed.connect(func(index: int) -> void: _fill(node, PRESETS.keys()[index]))
	return button


## The first paragraph of a class's documentation.
func _brief(script: Script) -> String:
	var found := RegEx.create_from_string("(?m)(^## .*\\n)+").search(script.source_code)
	return found.get_string().replace("## ", "").strip_edges() if found else ""


func _button(text: String, icon: StringName, hint: String) -> MenuButton:
	var button := MenuButton.new()
	button.text = text
	button.icon = EditorInterface.get_editor_theme().get_icon(icon, &"EditorIcons")
	button.tooltip_text = hint
	button.flat = false
	button.theme_type_variation = &"Button"
	button.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	return button


func _add(node: Node, type: String) -> void:
	var list: Array[SteeringBehavior] = node.behaviors.duplicate()
	list.append(Catalog.new_behavior(type))
	if list[-1] is SteeringFuzzyContainment:
		list[-1].controller = SteeringFuzzyController.new()
	Edits.change(node, "Add Behavior %s" % type.capitalize(), &"behaviors", list)


func _fill(node: Node, preset: String) -> void:
	var list: Array[SteeringBehavior] = []
	for type: String in PRESETS[preset].types:
		list.append(Catalog.new_behavior(type))
	if preset == "Patrol":
		var closed: bool = is_instance_valid(node.path) and node.path.get(&"closed") == true
		var repeats := SteeringFollowPath.Repeat
		list[0].repeat = repeats.LOOP if closed else repeats.TO_AND_FRO
	Edits.change(node, "Apply Preset %s" % preset, &"behaviors", list)
