extends RefCounted
## Runs one core world for the nodes that share a World2D or a World3D.
##
## It lives as long as one of them refers to it. Each node takes part through a proxy.

## Emitted when [member sends_solids] becomes true.
signal solids_needed

const Answers := preload("answers.gd")
const Bridge := preload("../../bridge/bridge.gd")
const ChangeDetector := preload("change_detector.gd")
const EventQueue := preload("event_queue.gd")
const GameApi := preload("../../bridge/game_api.gd")
const Gates := preload("../gates/gates.gd")
const HandleTable := preload("handle_table.gd")
const Impulses := preload("../agents/impulses.gd")
const Leapers := preload("../agents/leapers.gd")
const Messages := preload("../../bridge/messages.gd")
const Monitors := preload("../debug/monitors.gd")
const Orders := preload("../orders/orders.gd")
const Overlay := preload("../debug/overlay.gd")
const Pacing := preload("../navigation/pacing.gd")
const Sights := preload("../sight/sights.gd")
const Threads := preload("../threads.gd")
const Steering_BodySync := preload("../agents/body_sync.gd")
const Steering_CommandBuffer := preload("command_buffer.gd")
const Steering_Failure := preload("../../bridge/failure.gd")
const Steering_Navigation := preload("../navigation/navigation.gd")
const Steering_Proxy := preload("../agents/proxy.gd")
const Steering_Simulation := preload("simulation.gd")
const Steering_TransformSync := preload("../agents/transform_sync.gd")

## How many walls or pieces of ground go to the core in one call, while they are sent in slices.
const _POSTED_AT_ONCE := 8

static var _by_space: Dictionary[int, WeakRef] = {}

## Python's number for this simulation. Negative if Python is not running.
var world_id := -1
var tree: SceneTree
var manual := false
## The instance id of the SteeringWorld that last configured this.
var configured_by := 0
var step_microseconds := 0
## Until then, the core is not sent the solids that only flyers and sights meet.
var sends_solids := false
## The pose of each handle. Python writes into this array.
var poses := PackedVector2Array()
var handles := HandleTable.new()
var commands := Steering_CommandBuffer.new()
var changes := ChangeDetector.new()
var events := EventQueue.new()
var impulses := Impulses.new()
var leapers := Leapers.new()
var orders := Orders.new()
var routes := Answers.new(GameApi.routes)
var distances := Answers.new(GameApi.remaining_distances)
var sights := Sights.new()
var gates := Gates.new()
var overlay := Overlay.new()
var transform_sync: Steering_TransformSync
var body_sync: Steering_BodySync
var navigation: Steering_Navigation
## The behaviour lists that several agents can share.
var behavior_lists: Dictionary[Array, RefCounted] = {}
## The proxies of the agents and crowds in the tree, and those of them that are paused or disabled.
var present: Dictionary[RefCounted, bool] = {}
var idle: Dictionary[RefCounted, bool] = {}
var crowds: Dictionary[RefCounted, bool] = {}
## The proxies and behaviour lists that have changed. Before the next exchange, prepare() is called
## on all of them, and then write().
var dirty: Dictionary[RefCounted, bool] = {}
## The proxies that [method step] calls: plan() and run_scripts() before the core's tick, and
## drive() after it.
var planners: Dictionary[RefCounted, bool] = {}
var script_runners: Dictionary[RefCounted, bool] = {}
var drivers: Dictionary[RefCounted, bool] = {}
## The trackers of the SteeringGait nodes.
var gaits: Dictionary[RefCounted, bool] = {}

var _space := 0
## The last Configure command, and whether it has been sent.
var _configuration := []
var _configured := true
var _last_frame := 0
var _stepping := false
## For each handle, whether its agent has arrived. It is fetched at most once after each exchange.
var _arrivals := PackedByteArray()
var _knows_arrivals := false
var _warned: Dictionary[String, bool] = {}
var _id := get_instance_id()


## Returns the simulation that [param node], which is inside the tree, belongs to.
static func of(node: Node, spatial := node is Node3D) -> Steering_Simulation:
	var viewport := node.get_viewport()
	var space: Resource = viewport.find_world_3d() if spatial else viewport.find_world_2d()
	var key := space.get_instance_id() if space else viewport.get_instance_id()
	var found: Steering_Simulation = _by_space[key].get_ref() if key in _by_space else null
	if not found:
		found = Steering_Simulation.new()
		found._space = key
		found.tree = node.get_tree()
		found.transform_sync = Steering_TransformSync.new(spatial)
		found.body_sync = Steering_BodySync.new(spatial)
		found.navigation = Steering_Navigation.new(space, found.commands)
		found.tree.physics_frame.connect(found._on_physics_frame)
		found.tree.root.tree_exiting.connect(found._on_quit)
		_by_space[key] = weakref(found)
		Monitors.add(found._id)
		# Python starts here, while a scene is being entered, and not in the middle of a tick.
		found.world_id = Bridge.result(GameApi.create(), -1)
	return found


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE:
		_by_space.erase(_space)
		Monitors.remove(_id)
		if world_id >= 0:
			Bridge.result(GameApi.close(world_id))


## Takes the settings of the SteeringWorld with this instance id.
func configure(world: int, random_seed: int, threads: int) -> void:
	var configuration := Messages.configure(random_seed, threads)
	if world != configured_by or configuration != _configuration:
		configured_by = world
		_configuration = configuration
		_configured = false


func set_manual(value: bool) -> void:
	if value != manual:
		manual = value
		for proxy: Steering_Proxy in idle.keys():
			proxy.review_hold()


## Whether a node is in this simulation's World2D or World3D.
func is_home_of(node: Node) -> bool:
	var space: Resource = node.get_world_3d() if node is Node3D else node.get_world_2d()
	return space != null and space.get_instance_id() == _space


func need_solids() -> void:
	if not sends_solids:
		sends_solids = true
		solids_needed.emit()


## Names only the first node that has this problem.
func warn_once(label: String, problem: String) -> void:
	if problem not in _warned:
		_warned[problem] = true
		Bridge.report("%s: %s" % [label, problem], true)


## Adds to [member dirty], from any thread.
func mark(item: RefCounted) -> void:
	Threads.lock.lock()
	dirty[item] = true
	Threads.lock.unlock()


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
	changes.search(self, manual or Engine.get_physics_frames() > _last_frame + 1)
	_write_commands()
	_last_frame = Engine.get_physics_frames()
	if not (navigation.update(self, manual, true) or _catch_up()):
		_stepping = false
		return
	for proxy: RefCounted in planners.keys() if planners else []:
		proxy.plan()
	_write_commands()
	for proxy: RefCounted in script_runners.keys() if script_runners else []:
		proxy.run_scripts(delta)
	if impulses.waiting:
		impulses.write()
	if orders.changed:
		orders.write(self)
	_stepping = false
	var happened := _exchange(delta)
	body_sync.drive(self, delta)
	for proxy: RefCounted in drivers.keys() if drivers else []:
		proxy.drive(delta)
	for proxy in crowds:
		proxy.draw()
	var changed_gaits: Array[RefCounted] = []
	for gait: RefCounted in gaits if delta > 0.0 else {}:
		if gait.advance(delta):
			changed_gaits.append(gait)
	var sightings := sights.look(self, delta) if sights.trackers and delta > 0.0 else []
	var requests := gates.listen(self) if gates.proxies and delta > 0.0 else []
	step_microseconds = Time.get_ticks_usec() - began
	overlay.refresh(keep_alive)
	var ends_orders: bool = orders.ended != null
	if ends_orders:
		orders.conclude()
	if happened or events.proxies:
		events.add_all(happened, handles.owners)
		events.deliver()
	if ends_orders:
		orders.announce()
	for request: Array in requests:
		request[0].announce(request[1])
	for gait in changed_gaits:
		gait.announce()
	if sightings:
		sights.announce(keep_alive, sightings)


## Brings Python up to date without advancing time. With [param search], that includes the changes
## that only polling finds. A thread group may not touch the nodes of others, so there the changes
## wait for the next tick.
func flush(search := false) -> void:
	if not Threads.is_main():
		return
	if search:
		changes.search(self, true)
		settle()
	send_commands()
	events.deliver()


## Gives the agents their navigation meshes now, even if those must first be baked. Unless it is
## [param thorough], it does nothing if all agents have theirs.
func settle(thorough := true) -> void:
	_write_commands()
	if thorough or navigation.is_waiting():
		navigation.update(self, true, false)


## The part of [method flush] that emits no signal. It needs the main thread.
func send_commands() -> void:
	_write_commands()
	events.add_all(_exchange(null), handles.owners)


## Sends a few of the posted commands. Returns whether more are left.
func send_some() -> bool:
	events.add_all(_ask_core(commands.take_posted(_POSTED_AT_ONCE), null), handles.owners)
	return commands.has_posted()


## Has Python go back to a snapshot. Returns why that was refused, or an empty string.
func restore(saved: Array, pairs: PackedInt32Array) -> String:
	_forget_answers()
	var answer: Variant = GameApi.restore(world_id, saved, pairs, poses)
	return answer.message if answer is Steering_Failure else ""


func has_arrived(handle: int) -> bool:
	if not _knows_arrivals and world_id >= 0:
		_knows_arrivals = true
		_arrivals = Bridge.result(GameApi.arrivals(world_id), PackedByteArray())
	return handle < _arrivals.size() and _arrivals[handle]


## Gives a proxy or a marker its handle, with room for its pose.
func claim(owner: RefCounted) -> int:
	var handle := handles.claim(owner)
	if poses.size() <= handle * Messages.POSE_SIZE:
		poses.resize((handle + 1) * Messages.POSE_SIZE)
	return handle


func release(handle: int) -> void:
	handles.release(handle)
	commands.target_points.erase(handle)
	commands.behavior_lists.erase(handle)
	commands.outlines.erase(handle)


func _on_physics_frame() -> void:
	if not manual and idle.size() < present.size():
		step(tree.root.get_physics_process_delta_time())


## An agent in a pool that nobody frees would keep this, and its threads, past the engine's exit.
func _on_quit() -> void:
	var keep_alive := self
	keep_alive.navigation.surface.stop_baking()
	for item: RefCounted in dirty.keys():
		if item is Steering_Proxy:
			item.prepare()


## Without threads, the core takes several frames to receive a large level, while agents wait.
## Returns whether they need not wait any longer.
func _catch_up() -> bool:
	if not (Pacing.is_sliced() and commands.has_posted()):
		return false
	Pacing.spend(send_some, true)
	return not commands.has_posted() and navigation.update(self, false, false)


func _forget_answers() -> void:
	_knows_arrivals = false
	routes.forget()
	distances.forget()


func _write_commands() -> void:
	while dirty or handles.released:
		var changed := dirty.keys()
		dirty.clear()
		# One agent may be another's target, so all get their handles before any is described.
		for item: RefCounted in changed:
			item.prepare()
		for item: RefCounted in changed:
			item.write()
		handles.write_removals(commands)


## Sends the commands, moves the nodes and returns the Events. With null for [param delta], time
## does not advance.
func _exchange(delta: Variant) -> Array:
	_forget_answers()
	if not _configured:
		_configured = true
		commands.post(_configuration)
	var sent: Variant = commands.take()
	if sent:
		handles.recycle()
	return _ask_core(sent, delta)


func _ask_core(sent: Variant, delta: Variant) -> Array:
	if world_id < 0:
		return []
	var tick: Variant = GameApi.exchange(world_id, sent, delta, poses)
	if tick is Steering_Failure:
		Bridge.report(tick.message)
		return []
	transform_sync.move_nodes(tick[Messages.Tick.MOVED], poses)
	for error: String in tick[Messages.Tick.ERRORS]:
		Bridge.report(error)
	for warning: String in tick[Messages.Tick.WARNINGS]:
		Bridge.report(warning, true)
	if tick[Messages.Tick.ENDED] != null:
		orders.ended = tick[Messages.Tick.ENDED]
	return tick[Messages.Tick.EVENTS]
