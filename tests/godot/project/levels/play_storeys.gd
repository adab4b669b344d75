extends SceneTree
## Plays random 3D levels on default settings, and prints the faults of each. Arguments: "bodies",
## "nodes" or "crowds", and then the seeds.
##
## jam: someone has not arrived by the deadline. false_arrival: someone has arrived away from the
## goal, or on another floor. fallen: someone is not on the ground.

const Storeys := preload("storeys.gd")

## Radius, height and top speed: the node's defaults, and a person.
const SIZES := [Vector3(0.5, 2.0, 5.0), Vector3(0.3, 1.7, 3.0)]
## How far from the ground feet may be. Stairs are walked as a slope.
const OFF_GROUND := 0.5
const TICKS_BETWEEN_LOOKS := 6
## The physics layer of characters. The level is on the first.
const CHARACTERS := 2


## Agents with one goal: agent nodes, or else one crowd.
class Squad:
	var goal: Vector3
	var agents: Array[SteeringAgent3D] = []
	var crowd: SteeringCrowd3D
	var arrived := {}

	func positions() -> Array:
		if crowd:
			return Array(crowd.get_positions(crowd.get_indices()))
		return agents.map(func(agent: Node3D) -> Vector3: return agent.global_position)

	func note_arrivals(indices: PackedInt32Array) -> void:
		for index in indices:
			arrived[index] = true


var _kind: String
var _size: Vector3


func _initialize() -> void:
	var arguments := OS.get_cmdline_user_args()
	_kind = arguments[0]
	for number in arguments.slice(1):
		await process_frame
		var scene := Node3D.new()
		root.add_child(scene)
		var obstacle := SteeringObstacle3D.new()
		obstacle.shape = SteeringObstacle3D.Shape.LEVEL
		scene.add_child(obstacle)
		print("RESULT ", JSON.stringify(await _play(scene, int(number))))
		scene.free()
	quit()


func _play(scene: Node3D, number: int) -> Dictionary:
	var random := RandomNumberGenerator.new()
	random.seed = hash(number)
	_size = SIZES[number % SIZES.size()]
	var level := Storeys.new(random)
	scene.add_child(level)
	var decks := level.decks.duplicate()
	var ends := [decks.pop_at(random.randi() % decks.size())]
	decks.sort_custom(
		func(a: Vector3, b: Vector3) -> bool: return a.distance_to(ends[0]) < b.distance_to(ends[0])
	)
	ends.append(decks[random.randi_range(decks.size() >> 1, decks.size() - 1)])
	var squads: Array[Squad] = []
	for side in random.randi_range(1, 2):
		var spots := PackedVector3Array()
		for index in random.randi_range(2, 8):
			var offset := Vector3(index % 3 - 1, 0, floori(index / 3.0) - 1) * 1.3
			spots.append(level.to_global(ends[side] + offset))
		squads.append(_add_squad(scene, spots, level.to_global(ends[1 - side])))
	# Time to start, and three times the longest way that a tree over the decks can have.
	var deadline := 10.0 + 3.0 * level.decks.size() * (Storeys.DECK + Storeys.GAP) / _size.z
	return await _watch(scene, squads, deadline)


## Returns each fault, with where it was seen.
func _watch(scene: Node3D, squads: Array[Squad], deadline: float) -> Dictionary:
	var faults := {}
	var ticks := 0
	while not faults and not squads.all(_has_arrived):
		for _tick in TICKS_BETWEEN_LOOKS:
			await physics_frame
		ticks += TICKS_BETWEEN_LOOKS
		for squad in squads:
			var spots := squad.positions()
			for index in spots.size():
				if not _is_on_ground(scene, spots[index]):
					faults["fallen"] = spots[index]
				if (
					ticks > deadline * Engine.physics_ticks_per_second
					and index not in squad.arrived
				):
					faults["jam"] = spots[index]
	for squad: Squad in [] if faults else squads:
		var spots := squad.positions()
		# Those who share a goal may spread over about twice the radius of a packed group.
		var allowed := 2.0 * _size.x * (0.5 + sqrt(spots.size() - 1))
		for spot: Vector3 in spots:
			if spot.distance_to(squad.goal) > allowed or absf(spot.y - squad.goal.y) > OFF_GROUND:
				faults["false_arrival"] = spot
	return faults


func _has_arrived(squad: Squad) -> bool:
	if squad.crowd:
		return squad.arrived.size() == squad.crowd.count
	return squad.agents.all(func(agent: SteeringAgent3D) -> bool: return agent.has_arrived())


func _is_on_ground(scene: Node3D, feet: Vector3) -> bool:
	var reach := Vector3.UP * OFF_GROUND
	# A ray can slip through the seam between two boxes.
	for nudge: Vector3 in [Vector3.ZERO, Vector3(0.02, 0, 0.01)]:
		var ray := PhysicsRayQueryParameters3D.create(feet + nudge + reach, feet + nudge - reach, 1)
		if scene.get_world_3d().direct_space_state.intersect_ray(ray):
			return true
	return false


func _add_squad(scene: Node3D, spots: PackedVector3Array, goal: Vector3) -> Squad:
	var squad := Squad.new()
	squad.goal = goal
	if _kind == "crowds":
		squad.crowd = _ordered(SteeringCrowd3D.new(), goal)
		scene.add_child(squad.crowd)
		squad.crowd.spawn(spots)
		squad.crowd.arrived.connect(squad.note_arrivals)
		return squad
	for spot in spots:
		var agent: SteeringAgent3D = _ordered(SteeringAgent3D.new(), goal)
		agent.arrived.connect(squad.note_arrivals.bind([squad.agents.size()]))
		squad.agents.append(agent)
		var moved: Node3D = agent if _kind == "nodes" else _character(agent)
		moved.position = spot
		scene.add_child(moved)
	return squad


func _ordered(node: Node3D, goal: Vector3) -> Node3D:
	node.radius = _size.x
	node.height = _size.y
	node.max_speed = _size.z
	node.behaviors.assign([SteeringNavigate.new(), SteeringAvoidAgents.new(), SteeringSettle.new()])
	node.target_position = goal
	return node


func _character(agent: SteeringAgent3D) -> CharacterBody3D:
	var collision := CollisionShape3D.new()
	collision.shape = CapsuleShape3D.new()
	collision.shape.radius = _size.x
	collision.shape.height = _size.y
	collision.position.y = _size.y / 2.0
	var character := CharacterBody3D.new()
	character.collision_layer = CHARACTERS
	character.collision_mask = 1 | CHARACTERS
	character.add_child(collision)
	character.add_child(agent)
	return character
