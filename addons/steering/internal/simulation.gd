extends RefCounted
## Runs one core world for the nodes that share a World2D or a World3D.
##
## It lives as long as one of them refers to it. Each agent, crowd and moving target has a slot,
## the number under which Python knows it.

const Bridge := preload("../bridge/bridge.gd")
const Member := preload("agents/member.gd")
const Monitors := preload("debug/monitors.gd")
const Outbox := preload("outbox.gd")
const Overlay := preload("debug/overlay.gd")
const Rota := preload("rota.gd")
const Self := preload("simulation.gd")
const Stage := preload("agents/stage.gd")
const Watches := preload("agents/watches.gd")

## An agent's pose is three vectors: position, velocity and facing.
const POSE := 3
## How many glances at obstacles a tick takes at least, and within how many ticks each has one.
const _GLANCES := 8
## Within how many ticks each obstacle is checked in full.
const _CHECK_LAG := 60

static var _by_space: Dictionary[int, WeakRef] = {}

## Negative if Python is not running.
var handle := -1
var tree: SceneTree
var manual := false
## Whether the scene is being searched for every change, however much that costs.
var thorough := false
## The instance id of the SteeringWorld that last configured this.
var director := 0
## How many messages have crossed the bridge.
var exchanges := 0
var step_microseconds := 0
## Python writes into this array.
var poses := PackedVector2Array()
var outbox := Outbox.new()
var watches := Watches.new()
var stage: Stage
## The recipes that agents with equal lists share.
var recipes: Dictionary[Array, RefCounted] = {}
var overlay := Overlay.new()
var agent_checks := Rota.new(&"check")
var obstacle_checks := Rota.new(&"check")
var obstacle_glances := Rota.new(&"glance")
## What occupies each slot, or null.
var slots: Array[RefCounted] = []
## Members that are inside the tree, and those of them that are paused or disabled.
var present: Dictionary[RefCounted, bool] = {}
var idle: Dictionary[RefCounted, bool] = {}
var crowds: Dictionary[RefCounted, bool] = {}
## Links and recipes with news. Before the next message, settle() is called on all, then write().
var dirty: Dictionary[RefCounted, bool] = {}
## Links that are called on every tick: observe(), plan() and think(delta) before it, in this
## order, and drive(delta) after it. Only observe() is also called when time does not advance.
var observers: Dictionary[RefCounted, bool] = {}
var planners: Dictionary[RefCounted, bool] = {}
var thinkers: Dictionary[RefCounted, bool] = {}
var drivers: Dictionary[RefCounted, bool] = {}

var _space := 0
var _free: Array[int] = []
## Slots that were given up, and those of them whose removal is in the outbox.
var _released: Array[int] = []
var _retired: Array[int] = []
## Events that wait for delivery: each a link, the event and its details.
var _letters := []
var _settings := []
var _configured := true
var _last_frame := 0
var _stepping := false
var _arrivals := PackedByteArray()
var _arrivals_at := -1
var _id := get_instance_id()


## Returns the simulation that [param node], which is inside the tree, belongs to.
static func of(node: Node, spatial := node is Node3D) -> Self:
	var viewport := node.get_viewport()
	var space: Resource = viewport.find_world_3d() if spatial else viewport.find_world_2d()
	var key := space.get_instance_id() if space else viewport.get_instance_id()
	var found: Self = _by_space[key].get_ref() if key in _by_space else null
	if not found:
		found = Self.new()
		found._space = key
		found.tree = node.get_tree()
		found.stage = Stage.new(spatial)
		found.tree.physics_frame.connect(found._on_physics_frame)
		_by_space[key] = weakref(found)
		Monitors.add(found._id)
		# Python starts here, while a scene is being entered, and not in the middle of a tick.
		var created: Variant = Bridge.invoke("game.create")
		found.handle = -1 if created == null else created
	return found


## Whether [member Node.process_mode] switches the node off, as opposed to pausing it.
static func is_disabled(node: Node) -> bool:
	while node.process_mode == Node.PROCESS_MODE_INHERIT and node.get_parent():
		node = node.get_parent()
	return node.process_mode == Node.PROCESS_MODE_DISABLED


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE:
		_by_space.erase(_space)
		Monitors.remove(_id)
		if handle >= 0:
			Bridge.invoke("game.close", [handle])


## Takes the settings of the SteeringWorld with this instance id.
func configure(world: int, random_seed: int, threads: int) -> void:
	var settings := ["configure", random_seed, threads]
	if world != director or settings != _settings:
		director = world
		_settings = settings
		_configured = false


func set_manual(value: bool) -> void:
	if value != manual:
		manual = value
		for member: Member in idle.keys():
			member.review_hold()


## Advances the world by one tick, moves the nodes and emits their signals.
func step(delta: float) -> void:
	if _stepping:
		Bridge.report("step() cannot be called from a behaviour's _steer().")
		return
	var began := Time.get_ticks_usec()
	# A signal's handler may free the last node that keeps this object alive.
	var keep_alive := self
	_stepping = true
	# Nothing has been polled while there were no ticks.
	_observe(manual or Engine.get_physics_frames() > _last_frame + 1)
	_last_frame = Engine.get_physics_frames()
	for link: RefCounted in planners.keys() if planners else []:
		link.plan()
	_gather()
	for link: RefCounted in thinkers.keys() if thinkers else []:
		link.think(delta)
	_stepping = false
	var reports := _exchange(delta)
	for link: RefCounted in drivers.keys() if drivers else []:
		link.drive(delta)
	for link in crowds:
		link.draw()
	step_microseconds = Time.get_ticks_usec() - began
	overlay.refresh(keep_alive)
	if reports or _letters:
		_deliver(reports)


## Brings Python up to date without advancing time. With [param search], that includes the changes
## that only polling finds.
func flush(search := false) -> void:
	if search:
		_observe(true)
	else:
		_gather()
	_deliver(_exchange(null))


## Calls a Python function on this world. Returns null if that failed, and reports why.
func ask(function: String, arguments := []) -> Variant:
	return Bridge.invoke("game." + function, [handle] + arguments) if handle >= 0 else null


## Has Python go back to a snapshot. [param pairs] has each slot as it was saved, or -1, followed by
## the slot that the same node has now. Returns why that was refused, or an empty string.
func restore(saved: Array, pairs: PackedInt32Array) -> String:
	exchanges += 1
	var answer: Variant = Bridge.attempt("game.restore", [handle, saved, pairs, poses])
	return answer.message if answer is Bridge.Failure else ""


func has_arrived(slot: int) -> bool:
	if _arrivals_at != exchanges:
		_arrivals_at = exchanges
		var answer: Variant = ask("arrivals")
		_arrivals = PackedByteArray() if answer == null else answer
	return slot < _arrivals.size() and _arrivals[slot]


func claim(occupant: RefCounted) -> int:
	var slot: int = _free.pop_back() if _free else slots.size()
	if slot == slots.size():
		slots.append(null)
	slots[slot] = occupant
	if poses.size() < slots.size() * POSE:
		poses.resize(slots.size() * POSE)
	return slot


func release(slot: int) -> void:
	slots[slot] = null
	outbox.points.erase(slot)
	outbox.recipes.erase(slot)
	_released.append(slot)


## Has a link emit a signal along with those of the tick that is under way.
func announce(link: Member, event: String) -> void:
	_letters.append([link, event, 0])


func _on_physics_frame() -> void:
	if not manual and idle.size() < present.size():
		step(tree.root.get_physics_process_delta_time())


func _observe(search: bool) -> void:
	thorough = search
	agent_checks.turn(1)
	obstacle_glances.turn(_GLANCES, _GLANCES)
	obstacle_checks.turn(1, 1 if thorough else _CHECK_LAG)
	for slot in stage.find_carried():
		slots[slot].follow_node(false)
	for slot in stage.find_moved():
		slots[slot].follow_node(true)
	watches.poll(self)
	for link: RefCounted in observers.keys() if observers else []:
		link.observe()
	_gather()


func _gather() -> void:
	while dirty or _released:
		var links := dirty.keys()
		dirty.clear()
		# One agent may be another's target, so all get their slots before any is described.
		for link: RefCounted in links:
			link.settle()
		for link: RefCounted in links:
			link.write()
		# A slot becomes free only after this message, which may still mention its last occupant.
		for slot in _released:
			outbox.put("remove", slot, [])
		_retired.append_array(_released)
		_released.clear()


## With null for [param delta], time does not advance.
func _exchange(delta: Variant) -> Array:
	exchanges += 1
	if not _configured:
		_configured = true
		outbox.post(_settings)
	var changes: Variant = outbox.take()
	if _retired:
		_free.append_array(_retired)
		_retired.clear()
	if handle < 0:
		return []
	var answer: Variant = Bridge.invoke("game.exchange", [handle, changes, delta, poses])
	if answer == null:
		return []
	stage.show(answer.pop_front(), poses)
	return answer


## Each report is a kind, slots and values. All are addressed first, because a handler may free
## an agent and hand its slot to another.
func _deliver(reports: Array) -> void:
	var letters := _letters
	_letters = []
	for item: Array in reports:
		if item[0] == "error":
			Bridge.report(item[1])
		elif item[1] is int:
			letters.append([slots[item[1]], item[0], item[2]])
		else:
			for index: int in item[1].size():
				letters.append([slots[item[1][index]], item[0], item[2][index]])
	for letter: Array in letters:
		if letter[0] is Member:
			letter[0].receive(letter[1], letter[2])
