extends RefCounted
## The sight nodes of one simulation, as arrays that the core reads and writes.
##
## The core remembers what each has in view. So a tick costs GDScript only the changes.

const Bridge := preload("../../bridge/bridge.gd")
const GameApi := preload("../../bridge/game_api.gd")
const Messages := preload("../../bridge/messages.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")
const Steering_SightTracker := preload("tracker.gd")

## The tracker that has each index, or null. It is empty once the last has left.
var trackers: Array[Steering_SightTracker] = []
## By index: the instance id of the nearest node at the last look, or 0.
var nearest := PackedInt64Array()
var ticks := 0

var _eyes := PackedFloat64Array()
var _free: Array[int] = []
## What Python has yet to hear: who starts anew, and who watches other nodes now.
var _fresh := PackedInt32Array()
var _watched: Array[PackedInt32Array] = []


## Returns the tracker's index.
func add(tracker: Steering_SightTracker) -> int:
	var index: int = _free.pop_back() if _free else trackers.size()
	if index == trackers.size():
		trackers.append(null)
	if index == nearest.size():
		nearest.append(0)
		_eyes.resize(nearest.size() * Messages.Eye.size())
	trackers[index] = tracker
	nearest[index] = 0
	_eyes[index * Messages.Eye.size() + Messages.Eye.HANDLE] = Messages.NOBODY
	_fresh.append(index)
	return index


func erase(index: int) -> void:
	trackers[index] = null
	_eyes[index * Messages.Eye.size() + Messages.Eye.HANDLE] = Messages.NOBODY
	_free.append(index)
	if _free.size() == trackers.size():
		trackers.clear()
		_free.clear()


## [param eye] is a Messages.Eye.
func set_eye(index: int, eye: PackedFloat64Array) -> void:
	for column in eye.size():
		_eyes[index * eye.size() + column] = eye[column]


func set_watched(index: int, handles: PackedInt32Array) -> void:
	_watched.append(PackedInt32Array([index]) + handles)


## Returns the Sightings for [method announce], or nothing.
func look(simulation: Steering_Simulation, delta: float) -> Array:
	ticks += 1
	if not _send(simulation):
		return []
	var nodes := simulation.handles.nodes
	return Bridge.result(GameApi.look(simulation.world_id, _eyes, nodes, delta, nearest), [])


## Has the nodes emit their signals. A handler may free or add any node.
func announce(simulation: Steering_Simulation, sightings: Array) -> void:
	var counts: PackedInt32Array = sightings[Messages.Sightings.COUNTS]
	var nodes: PackedInt64Array = sightings[Messages.Sightings.NODES]
	var spots: PackedVector3Array = sightings[Messages.Sightings.SPOTS]
	var end := 0
	for place in range(0, counts.size(), 3):
		var first := end
		var middle := first + counts[place + 1]
		end = middle + counts[place + 2]
		var tracker := trackers[counts[place]] if counts[place] < trackers.size() else null
		if not tracker:
			continue
		if first < middle and tracker.lost.has_connections():
			for each in range(first, middle):
				if tracker.joined_at < ticks:
					var gone := instance_from_id(nodes[each])
					var feet := spots[each]
					if tracker.is_spatial:
						tracker.lost.emit(
							gone if gone else null, _origin_at(simulation, gone, feet)
						)
					else:
						tracker.lost.emit(gone if gone else null, Vector2(feet.x, feet.z))
		if middle < end and tracker.joined_at < ticks and tracker.spotted.has_connections():
			for each in range(middle, end):
				var come := instance_from_id(nodes[each])
				if come and tracker.joined_at < ticks:
					tracker.spotted.emit(come)


## Has one sight look for the nearest now, out of turn.
func find_nearest(simulation: Steering_Simulation, index: int, eye: PackedFloat64Array) -> int:
	if not _send(simulation):
		return 0
	var nodes := simulation.handles.nodes
	return Bridge.result(GameApi.nearest_in_sight(simulation.world_id, index, eye, nodes), 0)


## What each sight has in view, by the path of its node.
func save(simulation: Steering_Simulation) -> Dictionary:
	var saved := {}
	for tracker in trackers if trackers and _send(simulation) else []:
		if tracker:
			var seen: Variant = GameApi.save_sight(simulation.world_id, tracker.index)
			saved[str(tracker.node.get_path())] = Bridge.result(seen)
	return saved


## A sight that the snapshot does not know keeps what it has in view.
func restore(simulation: Steering_Simulation, saved: Dictionary) -> void:
	for tracker in trackers if trackers and _send(simulation) else []:
		if not tracker:
			continue
		var world := simulation.world_id
		var path := str(tracker.node.get_path())
		var seen: Variant = (
			saved[path]
			if path in saved
			else Bridge.result(GameApi.save_sight(world, tracker.index))
		)
		if seen is PackedFloat64Array:
			var nodes := simulation.handles.nodes
			var answer: Variant = GameApi.restore_sight(world, tracker.index, seen, nodes)
			nearest[tracker.index] = Bridge.result(answer, 0)
		else:
			nearest[tracker.index] = 0
			_fresh.append(tracker.index)


## Returns false if Python is not running.
func _send(simulation: Steering_Simulation) -> bool:
	if _fresh or _watched:
		if simulation.world_id >= 0:
			Bridge.result(GameApi.set_sights(simulation.world_id, nearest.size(), _fresh, _watched))
		_fresh = []
		_watched = []
	return simulation.world_id >= 0


## Where a node's origin was while its feet were at a spot.
func _origin_at(simulation: Steering_Simulation, node: Node3D, feet: Vector3) -> Vector3:
	if not node or not node.is_inside_tree():
		return feet
	var stand_in: Object = (
		node._steering_proxy
		if node is SteeringAgent3D
		else simulation.changes.watches.markers.get(node.get_instance_id())
	)
	var handle: int = stand_in.handle if stand_in else -1
	if handle >= 0:
		var now := simulation.poses[handle * Messages.POSE_SIZE + Messages.Pose.FOOTING].x
		feet.y += node.global_position.y - now
	return feet
