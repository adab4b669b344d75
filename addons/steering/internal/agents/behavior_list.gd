extends RefCounted
## Describes a list of behaviours to Python, and again whenever one of them changes.
##
## The text is a JSON list with a pair for each behaviour: its settings, and the handles and assets
## that it refers to. Agents with the same behaviours share one of these objects. They cannot if a
## behaviour has a node path, because that may lead to a different node for each agent.

const BehaviorNames := preload("behavior_names.gd")
const Checks := preload("../checks.gd")
const Flight := preload("flight.gd")
const Ground := preload("../ground.gd")
const Steering_Asset := preload("asset.gd")
const Steering_BehaviorList := preload("behavior_list.gd")
const Steering_Marker := preload("marker.gd")
const Steering_Proxy := preload("proxy.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

const _NO_OVERRIDES: Dictionary[String, Dictionary] = {}

var text := "[]"
## The behaviours that are written in GDScript, by their place in the text.
var scripts: Dictionary[int, SteeringScriptBehavior] = {}
## The path that is followed, if any.
var path: Steering_Asset
## The SteeringNavigate that is switched on, if any.
var navigator: SteeringBehavior
## The SteeringSideView that is switched on, if any.
var side_view: SteeringSideView
## The SteeringJump that is switched on, if any.
var jump: SteeringJump
## Whether a SteeringFace is switched on, which turns even an immovable agent.
var faces := false
## Whether a SteeringFlight is switched on, in 3D.
var flies := false
## What stands for the behaviours' own targets that are not agents.
var markers: Array[Steering_Marker] = []
## The places in the text of the behaviours that are switched off.
var switched_off := PackedInt32Array()

var _simulation: Steering_Simulation
var _behaviors: Array
## Settings that replace those of SteeringNavigate.
var _route: Dictionary
var _overrides: Dictionary
var _users: Dictionary[RefCounted, bool] = {}
## The resources and watches whose change makes the text stale.
var _sources: Array[Object] = []
var _is_stale := false
var _names_nodes := false
## Its key among the simulation's shared behaviour lists, while it is one of them.
var _key: Variant


## Returns the list for these behaviours, and makes [param proxy] one of its users.
static func use(
	proxy: Steering_Proxy, behaviors: Array, route: Dictionary
) -> Steering_BehaviorList:
	var shared := proxy.simulation.behavior_lists
	var own_path: Variant = proxy.node.path
	var overrides := proxy.overrides.duplicate(true) if proxy.overrides else _NO_OVERRIDES
	var key := behaviors
	if overrides or is_instance_valid(own_path):
		key = [
			behaviors, own_path.get_instance_id() if is_instance_valid(own_path) else 0, overrides
		]
	var behavior_list: Steering_BehaviorList = null if route else shared.get(key)
	if not behavior_list:
		behavior_list = Steering_BehaviorList.new()
		behavior_list._simulation = proxy.simulation
		behavior_list._behaviors = behaviors
		behavior_list._route = route
		behavior_list._overrides = overrides
		behavior_list._describe(proxy)
		if not route and not behavior_list._names_nodes:
			behavior_list._key = key
			shared[key] = behavior_list
	behavior_list._users[proxy] = true
	return behavior_list


func leave(proxy: Steering_Proxy) -> void:
	_users.erase(proxy)
	if not _users:
		_unshare()
		_simulation.dirty.erase(self)


func prepare() -> void:
	for source in _sources:
		if source is SteeringBehavior and source._steering_arrays:
			source._steering_review_arrays()


func write() -> void:
	if not (_users and _is_stale):
		return
	_is_stale = false
	var users := _users.keys()
	_describe(users[0])
	if _names_nodes and _key != null:
		_unshare()
		for user: Steering_Proxy in users:
			user.mark(Steering_Proxy.BEHAVIORS)
		return
	for user: Steering_Proxy in users:
		user.resend_behaviors()


## The index of the curve's point at a point of the core's path, or -1 if there is none.
func waypoint(point: int) -> int:
	return path.waypoints[point] if path and point >= 0 and point < path.waypoints.size() else -1


## A hash of the behaviours and what they refer to. It does not depend on handles and keys.
func digest() -> String:
	var parts := []
	for source in _sources:
		if source is SteeringBehavior:
			parts.append(source._text())
		elif source is Steering_Asset:
			parts.append(source.digest)
		else:
			parts.append(source.node.get_path() if source.handle >= 0 else ^"")
	if _overrides:
		parts.append(_overrides)
	return str(parts).md5_text()


## Puts the names of GDScript behaviours, which the core does not know, into its explanation.
func name_scripts(entries: Array) -> void:
	for place in scripts:
		var script: Script = scripts[place].get_script()
		var title := String(script.get_global_name()).to_snake_case()
		title = title if title else script.resource_path.get_file().get_basename()
		if title and place < entries.size():
			entries[place].type = title


func _unshare() -> void:
	if _key != null:
		_simulation.behavior_lists.erase(_key)
		_key = null


func _describe(proxy: Steering_Proxy) -> void:
	for source in _sources:
		if source.changed.is_connected(_on_changed):
			source.changed.disconnect(_on_changed)
			if source is SteeringNavigate or source is SteeringFormation:
				source._steering_array_read.disconnect(_on_array_read)
	_sources = []
	path = null
	navigator = null
	side_view = null
	jump = null
	faces = false
	markers = []
	switched_off = []
	var names := BehaviorNames.of(_behaviors) if _overrides else PackedStringArray()
	flies = proxy.node is Node3D and _has(SteeringFlight, names)
	var has_heights := proxy.node is Node3D or _has(SteeringSideView, names)
	var items := PackedStringArray()
	for index in _behaviors.size():
		var behavior: SteeringBehavior = _behaviors[index]
		if not behavior:
			continue
		_sources.append(behavior)
		var found: Dictionary = _overrides.get(names[index], {}).duplicate() if names else {}
		var enabled: bool = found.get("enabled", behavior.enabled)
		if not enabled:
			switched_off.append(items.size())
		elif flies or behavior is SteeringFlight:
			_review_flight(proxy.node, behavior, found)
		var kinds := behavior._references()
		for key: String in kinds:
			if not _resolve(proxy, behavior, key, kinds[key], found):
				found["enabled"] = false
		if behavior is SteeringScriptBehavior:
			scripts[items.size()] = behavior
		elif behavior._type() == "navigate" and enabled and not flies:
			navigator = behavior
			found.merge(_route, true)
		elif behavior is SteeringSideView and Flight.is_on(behavior, found) and not flies:
			side_view = behavior
		elif behavior is SteeringJump and Flight.is_on(behavior, found) and not (flies or jump):
			jump = behavior if has_heights else null
			found["enabled"] = has_heights
		elif behavior is SteeringFace and Flight.is_on(behavior, found):
			faces = true
		items.append("[%s,%s]" % [behavior._text(), Ground.json(found) if found else "{}"])
	text = "[%s]" % ",".join(items)
	if navigator and not has_heights and _has(SteeringJump, names):
		var problem := "in 2D, SteeringJump needs SteeringSideView beside it."
		_simulation.warn_once(Checks.label(proxy.node), problem)
	for source in _sources:
		if not source.changed.is_connected(_on_changed):
			source.changed.connect(_on_changed)
			if source is SteeringNavigate or source is SteeringFormation:
				source._steering_array_read.connect(_on_array_read)


## Whether a behaviour of this class is switched on.
func _has(type: Script, names: PackedStringArray) -> bool:
	for index in _behaviors.size():
		if is_instance_of(_behaviors[index], type):
			if Flight.is_on(_behaviors[index], _overrides.get(names[index], {}) if names else {}):
				return true
	return false


func _review_flight(node: Node, behavior: SteeringBehavior, found: Dictionary) -> void:
	var problem := Flight.problem_with(behavior, node, flies)
	if problem and Flight.is_on(behavior, found):
		_simulation.warn_once(Checks.label(node), problem)
	if not flies:
		found["enabled"] = false


## Returns false if the behaviour refers to something that is not there, and so must do nothing.
func _resolve(
	proxy: Steering_Proxy, behavior: SteeringBehavior, key: String, kind: String, into: Dictionary
) -> bool:
	var value: Variant = behavior.get(key)
	var source: Object = value if kind == "table" else null
	if value is NodePath and not value.is_empty():
		source = _find(proxy.node, value)
	elif kind == "path":
		source = proxy.node.path if is_instance_valid(proxy.node.path) else null
	elif not source:
		return true
	if kind == "target":
		var target := proxy.target_for(source)
		if target:
			_sources.append(target)
		if target is Steering_Marker:
			markers.append(target)
		if target and target.handle >= 0:
			into[key] = target.handle
	elif kind == "table" or source is Path2D or source is Path3D:
		var form := Steering_Asset.Steering_Form.LINE
		if behavior is SteeringPatrol:
			form = Steering_Asset.Steering_Form.POINTS
		elif flies and source is Path3D:
			form = Steering_Asset.Steering_Form.LINE_IN_AIR
		var asset := _simulation.changes.watches.asset(source, _simulation, form)
		_sources.append(asset)
		if asset.usable:
			into[key] = str(asset.key)
		if kind == "path" and not path and into.get("enabled", behavior.enabled):
			path = asset
	return key in into


## Finds a node, and looks again when it leaves or, if it is missing, when any node is added.
func _find(from: Node, where: NodePath) -> Node:
	_names_nodes = true
	var found := from.get_node_or_null(where) if from.is_inside_tree() else null
	var trigger := found.tree_exited if found else _simulation.tree.node_added
	if not trigger.is_connected(_on_changed):
		trigger.connect(_on_changed, CONNECT_ONE_SHOT)
	return found


func _on_changed(_added: Node = null) -> void:
	_is_stale = true
	if _users:
		_simulation.mark(self)


func _on_array_read() -> void:
	if _users:
		_simulation.mark(self)
