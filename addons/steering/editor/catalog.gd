@tool
extends RefCounted
## Finds the behaviour classes, and the nodes of a scene that use them.

const _BEHAVIORS := "res://addons/steering/behaviors"
const _ICONS := "res://addons/steering/icons"


## The built-in behaviours' entries in the project's class list, by the behaviours' types.
static func behaviors() -> Dictionary[String, Dictionary]:
	var found: Dictionary[String, Dictionary] = {}
	for entry in ProjectSettings.get_global_class_list():
		var type: String = entry.path.get_file().get_basename()
		var built_in: bool = (
			entry.path.get_base_dir() == _BEHAVIORS and not type.ends_with("behavior")
		)
		if built_in and entry.base == &"SteeringBehavior":
			found[type] = entry
	found.sort()
	return found


static func new_behavior(type: String) -> SteeringBehavior:
	var behavior: SteeringBehavior = load(_BEHAVIORS.path_join(type + ".gd")).new()
	behavior.resource_name = type.capitalize()
	return behavior


## The scripts of the project's own behaviours that have a class name, and of the one for Python.
static func custom_behaviors() -> Array[Script]:
	var bases: Dictionary[StringName, StringName] = {}
	for entry in ProjectSettings.get_global_class_list():
		bases[entry["class"]] = entry.base
	var found: Array[Script] = []
	for entry in ProjectSettings.get_global_class_list():
		var base: StringName = entry.base
		for _depth in bases.size():
			if base == &"SteeringBehavior" or base not in bases:
				break
			base = bases[base]
		if base == &"SteeringBehavior" and entry.path.get_base_dir() != _BEHAVIORS:
			var script := load(entry.path)
			if is_behavior_script(script):
				found.append(script)
	found.append(SteeringPythonBehavior)
	return found


static func is_behavior_script(resource: Resource) -> bool:
	var script := resource as Script
	if not script or script.is_abstract():
		return false
	while script and script != SteeringBehavior:
		script = script.get_base_script()
	return script != null


## A behaviour itself, a new one for a behaviour's script, or else null.
static func behavior_from(resource: Resource) -> SteeringBehavior:
	if not is_behavior_script(resource):
		return resource as SteeringBehavior
	# Unlike new(), this runs no code of a script that lacks @tool.
	var behavior := Resource.new()
	behavior.set_script(resource)
	behavior.resource_name = title_of(resource)
	if behavior is SteeringFuzzyContainment:
		behavior.controller = SteeringFuzzyController.new()
	return behavior


## The editor cannot call a script that lacks @tool.
static func can_call(behavior: SteeringBehavior) -> bool:
	return behavior.get_script().is_tool()


static func title_of(script: Script) -> String:
	var title := String(script.get_global_name()).trim_prefix("Steering")
	if not title and not script.is_built_in():
		title = script.resource_path.get_file().get_basename()
	return title.capitalize() if title else "Script Behavior"


## The icon of a behaviour's class, or of the nearest base class that has one.
static func icon_of(script: Script) -> Texture2D:
	if not script:
		return load(_ICONS.path_join("behavior.svg"))
	for entry in ProjectSettings.get_global_class_list():
		if entry.path == script.resource_path and entry.icon and ResourceLoader.exists(entry.icon):
			return load(entry.icon)
	return icon_of(script.get_base_script())


static func editor_icon(name: StringName) -> Texture2D:
	return EditorInterface.get_editor_theme().get_icon(name, &"EditorIcons")


static func is_agent(node: Object) -> bool:
	return node is SteeringAgent2D or node is SteeringAgent3D


static func is_crowd(node: Object) -> bool:
	return node is SteeringCrowd2D or node is SteeringCrowd3D


static func has_behaviors(node: Object) -> bool:
	return is_agent(node) or is_crowd(node)


static func is_obstacle(node: Object) -> bool:
	return node is SteeringObstacle2D or node is SteeringObstacle3D


static func is_cost_area(node: Object) -> bool:
	return node is SteeringCostArea2D or node is SteeringCostArea3D


static func has_outline(node: Object) -> bool:
	return is_obstacle(node) or is_cost_area(node)


static func is_path(node: Object) -> bool:
	return node is SteeringPath2D or node is SteeringPath3D


static func is_sight(node: Object) -> bool:
	return node is SteeringSight2D or node is SteeringSight3D


static func has_gizmo(node: Object) -> bool:
	return has_behaviors(node) or has_outline(node) or is_path(node) or is_sight(node)


## Whether the behaviour runs code of the user's, which the editor never does.
static func is_custom(behavior: SteeringBehavior) -> bool:
	var script: Script = behavior.get_script()
	return behavior is SteeringPythonBehavior or script.resource_path.get_base_dir() != _BEHAVIORS


## [param root] and all nodes below it, in the order of the tree.
static func nodes_of(root: Node) -> Array[Node]:
	var nodes: Array[Node] = []
	if root:
		nodes = root.find_children("*", "", true, false)
		nodes.push_front(root)
	return nodes
