@tool
extends RefCounted
## Describes a scene's agents, obstacles and paths with the keys of a scene file.

const Barriers := preload("../../internal/gates/barriers.gd")
const Catalog := preload("../catalog.gd")
const Fields := preload("../../internal/fields.gd")
const Curves := preload("../../internal/agents/curves.gd")
const Flight := preload("../../internal/agents/flight.gd")
const Ground := preload("../../internal/ground.gd")
const GroundNodes := preload("ground_nodes.gd")
const Messages := preload("../../bridge/messages.gd")
const Shapes := preload("../shapes.gd")

const _MOST_NOTES := 12

## Why the scene cannot be written, if so.
var problem := ""
## What a scene file cannot hold, and what was written in its place.
var notes := PackedStringArray()

var _root: Node
var _has_flyers := false
var _scene := {"agents": [], "obstacles": [], "paths": [], "fields": [], "controllers": []}
var _agents: Dictionary[Node, bool] = {}
## For the instance id of each gate's door, whether any of its shapes has been written.
var _doors: Dictionary[int, bool] = {}
## The name of each path node and table resource that has been written.
var _names: Dictionary[Object, String] = {}


func _init(root: Node) -> void:
	_root = root
	var ticks: int = ProjectSettings.get_setting("physics/common/physics_ticks_per_second")
	_scene.world = {"dt": 1.0 / ticks}
	var nodes := Catalog.nodes_of(root)
	var spaces := {}
	for node in nodes:
		if Catalog.has_behaviors(node) or Catalog.is_obstacle(node) or Catalog.is_path(node):
			spaces[node is Node3D] = true
		_has_flyers = _has_flyers or (Catalog.has_behaviors(node) and Flight.is_wanted(node))
		if Catalog.is_agent(node):
			_agents[node] = true
		if node is SteeringGate and Barriers.door_of(node):
			_doors[Barriers.door_of(node).get_instance_id()] = false
	if spaces.is_empty():
		problem = "This scene has no steering agents, obstacles or paths."
	elif spaces.size() > 1:
		problem = "This scene has both 2D and 3D steering nodes, and a scene file holds one world."
	else:
		for node in nodes:
			_add(node)
		for node in nodes:
			if node is SteeringGate and not Barriers.problem_of(node):
				_add_gate(node)


func text() -> String:
	return Ground.json(_scene)


func _add(node: Node) -> void:
	if node is SteeringWorld:
		_scene.world.seed = node.seed
	elif Catalog.is_obstacle(node):
		_add_obstacle(node)
		if node is Node3D and node._actual_shape() == SteeringObstacle3D.Shape.LEVEL:
			_note(node, "only its walls are written, and not its floors")
	elif Catalog.is_cost_area(node) and node._covers_tiles():
		_note(node, "the costs of tiles are left out")
	elif Catalog.is_cost_area(node):
		for shape: Dictionary in Shapes.of(node):
			_scene.get_or_add("cost_areas", []).append(
				_obstacle(node, shape).merged({"cost": node.cost})
			)
	elif Catalog.is_path(node):
		_path(node)
	elif Catalog.is_agent(node) or (Catalog.is_crowd(node) and node.count > 0):
		_scene.agents.append(_group(node))


## A door's shapes get its name, by which its gate finds them.
func _add_obstacle(node: Node) -> void:
	var parts := Shapes.by_part(node)
	for part: Node in parts:
		var door := Barriers.holder_of(part, _doors)
		for shape: Dictionary in parts[part]:
			_scene.obstacles.append(_obstacle(node, shape))
			if door:
				_scene.obstacles[-1].name = _name_of(door)
				_doors[door.get_instance_id()] = true


func _add_gate(gate: Node) -> void:
	var door := Barriers.door_of(gate)
	if not (door and _doors[door.get_instance_id()]):
		_note(gate, "a gate is left out unless an obstacle has its door")
		return
	var table := {"obstacle": _name_of(door)}
	for key: String in GroundNodes.GATE_KEYS:
		if gate.get(key) != gate.get_script().get_property_default_value(key):
			table[key] = gate.get(key)
	table.erase("capacity")
	_scene.get_or_add("gates", []).append(table)


func _obstacle(node: Node, shape: Dictionary) -> Dictionary:
	var table := {"name": _name_of(node)}.merged(shape)
	for key: String in ["circle", "sphere"]:
		if key in shape:
			table[key] = {"center": shape[key][0], "radius": shape[key][1]}
	if node.layer != 1:
		table.layer = node.layer
	if not node.enabled:
		table.enabled = false
	return table


func _group(node: Node) -> Dictionary:
	var group := {"name": _name_of(node)}
	var center := Ground.position_of(node)
	var flies := Flight.is_wanted(node)
	if Catalog.is_crowd(node):
		group.count = node.count
		group.area = Ground.pairs([center - node.spawn_area / 2.0, center + node.spawn_area / 2.0])
		if node.spawn_speed > 0.0:
			_note(node, "the crowd starts at rest")
	else:
		var velocity: Variant = node.velocity
		var shown: Variant = -node.global_basis.z.normalized() if flies else Ground.facing_of(node)
		group.positions = Ground.pairs([center])
		group.facing = _numbers(velocity.normalized() if velocity else shown, flies)
		if velocity:
			group.velocities = _numbers(velocity, flies)
		if node.use_navigation_regions:
			_note(node, "its routes go round the obstacles, and ignore navigation regions")
	group.merge(Fields.core_settings(node), true)
	if node is Node3D:
		group.elevation = Ground.height_of(node)
	if _doors and Catalog.is_agent(node) and node.navigation_layers != 1:
		group.navigation_layers = node.navigation_layers
	group.target = _numbers(node.target_position, flies) if node.use_target_position else false
	if node.target:
		group.target = _target(node.target, flies)
	group.behaviors = []
	for behavior: SteeringBehavior in node.behaviors:
		if behavior and Catalog.is_custom(behavior):
			_note(node, "a GDScript or Python behaviour is left out")
		elif behavior:
			group.behaviors.append(_behavior(node, behavior))
	return group


## As in the game, a behaviour that refers to something that is not there does nothing.
func _behavior(node: Node, behavior: SteeringBehavior) -> Dictionary:
	var table := {"type": behavior._type(), "enabled": behavior.enabled, "weight": behavior.weight}
	table.merge(behavior._settings())
	var kinds := behavior._references()
	for key: String in kinds:
		var value: Variant = behavior.get(key)
		var written: Variant = null
		if value is NodePath and not value.is_empty():
			value = node.get_node_or_null(value)
		elif kinds[key] == "path":
			value = node.path
		elif not value and key != "field":
			continue
		if kinds[key] == "target" and (value is Node2D or value is Node3D):
			written = _target(value, Flight.is_wanted(node))
		elif kinds[key] == "path" and (value is Path2D or value is Path3D):
			written = _points(value) if behavior is SteeringPatrol else _path(value)
		elif value is Resource:
			written = _table(value)
		if written:
			table[key] = written
		elif behavior.enabled:
			table.enabled = false
			_note(node, "%s is switched off, as it has no %s" % [table.type.capitalize(), key])
	return table


## A target that is no agent stands still in a scene file.
func _target(target: Node, flies: bool) -> Variant:
	if target in _agents:
		return _name_of(target)
	return _numbers(target.global_position, flies)


func _path(path: Node) -> String:
	var description := (
		[] if path in _names else Curves.describe(path, [], _has_flyers and path is Path3D)
	)
	if description:
		_names[path] = _name_of(path)
		var points := Array(description[Messages.Asset.DATA]).map(_numbers.bind(_has_flyers))
		var table := {"name": _names[path], "points": points}
		_scene.paths.append(table.merged(JSON.parse_string(description[Messages.Asset.OPTIONS])))
	return _names.get(path, "")


## A patrol's path has only the curve's own points, so other behaviours cannot share it.
func _points(path: Node) -> Dictionary:
	var description := Curves.describe_points(path)
	if not description:
		return {}
	var points := Array(description[Messages.Asset.DATA]).map(_numbers.bind(path is Path3D))
	return {"points": points}.merged(JSON.parse_string(description[Messages.Asset.OPTIONS]))


func _table(resource: Resource) -> String:
	if resource in _names:
		return _names[resource]
	if resource is SteeringFuzzyController:
		_names[resource] = "controller_%d" % (_scene.controllers.size() + 1)
		var rules: Dictionary = JSON.parse_string(resource._definition())
		_scene.controllers.append({"name": _names[resource]}.merged(rules))
	elif resource.directions:
		_names[resource] = "field_%d" % (_scene.fields.size() + 1)
		var rows := []
		for first in range(0, resource.directions.size(), resource.columns):
			rows.append(Ground.pairs(resource.directions.slice(first, first + resource.columns)))
		var layout := {"cell": resource.cell_size, "origin": _numbers(resource.origin, false)}
		_scene.fields.append({"name": _names[resource], "directions": rows}.merged(layout))
	return _names.get(resource, "")


func _name_of(node: Node) -> String:
	return str(node.name if node == _root else _root.get_path_to(node))


## Only [param in_air] is the upward part written.
func _numbers(vector: Variant, in_air: bool) -> Array:
	var level := Ground.flat(vector)
	return [level.x, level.y, Ground.up(vector)] if in_air else [level.x, level.y]


func _note(node: Node, difference: String) -> void:
	if notes.size() < _MOST_NOTES:
		notes.append("%s: %s." % [_name_of(node), difference])
	elif notes.size() == _MOST_NOTES:
		notes.append("There are more differences than these.")
