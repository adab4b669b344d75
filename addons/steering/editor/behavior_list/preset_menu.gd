@tool
extends MenuButton
## Replaces a node's behaviours with a ready-made list.

const Catalog := preload("../catalog.gd")
const Edits := preload("../edits.gd")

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
	"Patrol":
	{"hint": "Goes from point to point of a path, for ever.", "types": ["patrol", "avoid_agents"]},
	"Car":
	{
		"hint": "Drives to a target, and backs up where it must.",
		"types": ["navigate", "avoid_agents", "settle", "car"]
	},
	"Tank":
	{
		"hint": "Drives to a target, and turns on the spot.",
		"types": ["navigate", "avoid_agents", "settle", "tank"]
	},
	"Bird":
	{
		"hint": "Flies about with its neighbours, and keeps off the level.",
		"types": ["flocking", "wander", "containment", "flight"]
	},
}


func _init(node: Node) -> void:
	text = "Preset"
	icon = Catalog.editor_icon(&"Favorites")
	tooltip_text = "Replaces the list below with a ready-made list."
	flat = false
	theme_type_variation = &"Button"
	var menu := get_popup()
	for title: String in PRESETS:
		if "flight" in PRESETS[title].types and node is not Node3D:
			continue
		var names: Array = PRESETS[title].types.map(
			func(type: String) -> String: return type.capitalize()
		)
		menu.add_item(title)
		menu.set_item_tooltip(-1, "%s\n%s" % [PRESETS[title].hint, ", ".join(names)])
	menu.index_pressed.connect(func(index: int) -> void: _fill(node, menu.get_item_text(index)))


func _fill(node: Node, preset: String) -> void:
	var list: Array[SteeringBehavior] = []
	for type: String in PRESETS[preset].types:
		list.append(Catalog.new_behavior(type))
	Edits.change(node, "Apply Preset %s" % preset, &"behaviors", list)
