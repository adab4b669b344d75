extends "play_storeys.gd"
## Plays random houses in hills, under CharacterBody3Ds, and prints the faults of each. Arguments:
## "houses" or "lone_houses", and then the seeds.
##
## In "houses", one to three go in and upstairs, while as many come down and go out. In
## "lone_houses", one goes in and upstairs, and then another comes out.

const Hills := preload("hills.gd")
const House := preload("house.gd")

const RADII := [0.3, 0.3, 0.25, 0.35]
## How far from the house the way begins and ends.
const OUTSIDE := 24.0
## No way through a house and round it is longer.
const LONGEST_WAY := 90.0
## Spiral stairs leave a slit along the floor. A body may stand over one that is this wide.
const SLIT := 0.08


func _play(scene: Node3D, number: int) -> Dictionary:
	var random := RandomNumberGenerator.new()
	random.seed = hash(number)
	_size = Vector3(RADII[random.randi() % RADII.size()], 1.8, random.randf_range(2.0, 4.0))
	var hills := Hills.new(random)
	var house := House.new(random, _size.x)
	house.position = hills.site + Vector3.UP * random.randf_range(0.02, 0.18)
	scene.add_child(hills)
	scene.add_child(house)
	var rooms := Array(house.global_transform * house.rooms[1])
	var bearing := random.randf() * TAU
	var is_lone := _kind == "lone_houses"
	var deadline := 10.0 + (1.0 if is_lone else 3.0) * LONGEST_WAY / _size.z
	var squads: Array[Squad] = []
	for is_inward: bool in [true, false]:
		var room: Vector3 = rooms.pop_at(random.randi() % rooms.size())
		var yard := hills.site + Vector3.BACK.rotated(Vector3.UP, bearing) * OUTSIDE
		bearing += 0.4
		var spots := PackedVector3Array()
		var count := random.randi_range(1, 3)
		for index in 1 if is_lone else count:
			var offset := Vector3.BACK.rotated(Vector3.UP, index * TAU / 3.0) * 0.6
			spots.append(hills.ground_at(yard + offset) if is_inward else room + offset)
		squads.append(_add_squad(scene, spots, room if is_inward else hills.ground_at(yard)))
		if is_lone or not is_inward:
			var faults := await _watch(scene, squads, deadline)
			for fault: String in faults:
				faults[fault] = house.to_local(faults[fault])
			if faults:
				return faults
		if is_lone:
			squads.pop_back().agents[0].get_parent().free()
	return {}


func _is_on_ground(scene: Node3D, feet: Vector3) -> bool:
	for nudge: Vector3 in [Vector3.ZERO, Vector3.RIGHT, Vector3.BACK, Vector3.LEFT]:
		if super(scene, feet + nudge * SLIT):
			return true
	return false
