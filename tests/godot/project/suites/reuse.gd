extends "../ground_suite.gd"
## Every public node works after duplicate(), after a stay in a pool, and under a new parent.

## The classes that [method _scene] uses. A test checks that no node is left out.
var _used := {}


## Takes its own body, or another, out of the tree as it is moved.
class Leaver2D:
	extends CharacterBody2D
	var act: Callable

	func _notification(what: int) -> void:
		if what == NOTIFICATION_LOCAL_TRANSFORM_CHANGED and act:
			act.call()


class Leaver3D:
	extends CharacterBody3D
	var act: Callable

	func _notification(what: int) -> void:
		if what == NOTIFICATION_LOCAL_TRANSFORM_CHANGED and act:
			act.call()


func test_the_scenes_have_every_public_node() -> void:
	_scene(false).free()
	_scene(true).free()
	for entry in ProjectSettings.get_global_class_list():
		var is_ours: bool = entry.path.begins_with("res://addons/steering/nodes/")
		if is_ours and ClassDB.is_parent_class(load(entry.path).get_instance_base_type(), "Node"):
			check(entry["class"] in _used, entry["class"])


func test_a_copy_plays_as_its_model() -> void:
	for spatial: bool in [false, true]:
		for in_tree: bool in [false, true]:
			var model := _scene(spatial)
			if in_tree:
				add_child(model)
				model.get_node("World").step(0.0)
			var copy := model.duplicate()
			model.free()
			add_child(copy)
			_play(copy)


func test_a_scene_plays_after_a_stay_in_a_pool() -> void:
	for spatial: bool in [false, true]:
		var scene: Node = add(_scene(spatial))
		step(scene.get_node("World"), 3)
		remove_child(scene)
		await ticks(3)
		add_child(scene)
		_play(scene)


func test_each_node_plays_after_its_own_stay_in_a_pool() -> void:
	for spatial: bool in [false, true]:
		var scene: Node = add(_scene(spatial))
		for node in scene.find_children("*", "", true, false):
			var parent := node.get_parent()
			parent.remove_child(node)
			if node is not SteeringWorld:
				scene.get_node("World").step(0.0)
			parent.add_child(node)
			scene.get_node("World").step(0.0)
		_play(scene)


func test_each_node_plays_under_a_new_parent() -> void:
	for spatial: bool in [false, true]:
		var scene: Node = add(_scene(spatial))
		step(scene.get_node("World"), 3)
		var other: Node = Node3D.new() if spatial else Node2D.new()
		add(other, {"position": _at(7, -4, spatial)})
		for node in scene.get_children():
			node.reparent(other)
		scene.free()
		_play(other)


func test_a_copied_mixer_is_its_agents_own() -> void:
	var model: Node = walker(Vector2(40, 30), Vector2(900, 70), {"solid": false})
	add(SteeringMixer.new(), {}, model).set_enabled("arrive", false)
	var copy: Node = model.duplicate()
	same(copy.get_child(0).is_enabled("arrive"), false)
	add_child(copy)
	await ticks(20)
	same(copy.position, Vector2(40, 30))
	copy.get_child(0).set_enabled("arrive", true)
	await ticks(20)
	above(copy.position.x, 60.0)
	same(model.position, Vector2(40, 30))
	copy.get_child(0).free()
	model.get_child(0).reparent(copy)
	await ticks(90)
	above(model.position.x, 60.0)


func test_bodies_may_leave_the_tree_while_they_are_moved() -> void:
	level()
	slab(Vector3.ZERO, Vector3(60, 1, 60))
	slab(Vector3(20.7, 0.2, 0), Vector3(20, 0.2, 40))
	for spatial: bool in [false, true]:
		for victim in 3:
			var bodies := range(3).map(_add_leaver.bind(spatial))
			await ticks(10)
			bodies[1].act = _take_out.bind(bodies[victim])
			await ticks(10)
			check(not bodies[victim].is_inside_tree())
			bodies[1].act = Callable()
			var before: Variant = bodies[victim].position
			add_child(bodies[victim])
			await ticks(20)
			above(bodies[victim].position.x, before.x + 0.2)
			bodies.map(func(each: Node) -> void: each.free())


func _add_leaver(index: int, spatial: bool) -> Node:
	var leaver: Node = Leaver3D.new() if spatial else Leaver2D.new()
	var start: Variant = Vector3(0, 0.5, 3 * index) if spatial else Vector2(0, 90 * index)
	body(leaver, start, SphereShape3D.new() if spatial else CircleShape2D.new())
	leaver.set_notify_local_transform(true)
	walker(start * 0.0, start + _at(25, 1, spatial), {}, leaver)
	return leaver


func _take_out(node: Node) -> void:
	if node.is_inside_tree():
		remove_child(node)


## A point in metres, which in 2D have 32 pixels.
func _at(x: float, y: float, spatial: bool) -> Variant:
	return Vector3(x, 0, y) if spatial else Vector2(x, y) * 32.0


func _new(title: String, values: Dictionary, parent: Node) -> Node:
	_used[title] = true
	for entry in ProjectSettings.get_global_class_list():
		if entry["class"] == title:
			return add(load(entry.path).new(), values, parent)
	return null


## Each lane tries one kind of node. All lead from x = 0 to x = 12.
func _scene(spatial: bool) -> Node:
	var space := "3D" if spatial else "2D"
	var metre := 1.0 if spatial else 32.0
	var scene: Node = Node3D.new() if spatial else Node2D.new()
	_new("SteeringWorld", {"name": "World", "manual_stepping": true}, scene)
	var lanes := ["Blocked", "Shunning", "Guided", "Mixed", "Tiled", "Gated"]
	for lane in lanes.size():
		var values := {"name": lanes[lane], "position": _at(0, 20 * lane, spatial)}
		values.target_position = _at(12, 20 * lane, spatial)
		_new("SteeringAgent" + space, values, scene).behaviors.append(SteeringNavigate.new())
	_new("SteeringObstacle" + space, {"position": _at(6, 0.1, spatial), "radius": 2 * metre}, scene)
	var swamp := {"position": _at(6, 20.1, spatial), "radius": 2 * metre, "cost": 9.0}
	_new("SteeringCostArea" + space, swamp, scene)
	var door := {"name": "Door", "position": _at(6, 100.1, spatial), "radius": 2 * metre}
	_new("SteeringGate", {"name": "Gate"}, _new("SteeringObstacle" + space, door, scene))
	var curve: Resource = Curve3D.new() if spatial else Curve2D.new()
	for point: Vector2 in [Vector2(0, 40), Vector2(6, 44), Vector2(12, 40)]:
		curve.add_point(_at(point.x, point.y, spatial))
	var guided := scene.get_node("Guided")
	guided.path = _new("SteeringPath" + space, {"name": "Path", "curve": curve}, scene)
	guided.behaviors[0] = SteeringFollowPath.new()
	var mixed := scene.get_node("Mixed")
	mixed.behaviors.append(with(SteeringFlee.new(), {"weight": 9.0}))
	_new("SteeringMixer", {}, mixed).set_enabled("flee", false)
	_new("SteeringGait", {"name": "Gait"}, mixed)
	var all_round := {"name": "Sight", "angle": TAU, "distance": 21 * metre}
	_new("SteeringSight" + space, all_round, scene.get_node("Blocked"))
	var group := {"name": "Crowd", "count": 1, "spawn_area": Vector2.ONE * 0.01}
	group.merge({"position": _at(0, -20, spatial), "target_position": _at(12, -20, spatial)})
	var crowd := _new("SteeringCrowd" + space, group, scene)
	crowd.behaviors.append(SteeringArrive.new())
	_new("SteeringCrowdGait", {}, crowd)
	if not spatial:
		var model := tile_layer()
		var layer := _new("SteeringTileLayer", {"tile_set": model.tile_set}, scene)
		model.free()
		for y in [39, 40]:
			layer.set_cell(Vector2i(3, y), 0, Vector2i.ZERO)
		_new("SteeringTileWalls", {}, layer)
		_new("SteeringObstacle2D", {}, layer)
	return scene


func _play(scene: Node) -> void:
	var spatial := scene is Node3D
	var metre := 1.0 if spatial else 32.0
	var bending := ["Blocked", "Shunning", "Guided"] + ([] if spatial else ["Tiled"])
	var widest := {}
	var stops := listen(scene.get_node("Mixed/Gait").stopped)
	var gate := scene.get_node("Door/Gate")
	var requests := listen(gate.requested)
	for _tick in 300:
		gate.is_open = not requests.is_empty()
		scene.get_node("World").step(1.0 / 60.0)
		for lane: String in bending:
			var unit := scene.get_node(lane)
			var aside: float = (unit.global_position - unit.target_position)[2 if spatial else 1]
			widest[lane] = maxf(widest.get(lane, 0.0), absf(aside) / metre)
	for lane: String in bending + ["Mixed"]:
		var unit := scene.get_node(lane)
		near(unit.global_position, unit.target_position, 0.6 * metre)
		check(lane == "Mixed" or widest[lane] > 1.5, "%s went straight" % lane)
	same(requests, [[scene.get_node("Gated")]])
	check(scene.get_node("Gated").has_arrived())
	same(stops.size(), 1)
	same(scene.get_node("Blocked/Sight").get_nearest(), scene.get_node("Shunning"))
	var crowd := scene.get_node("Crowd")
	same([crowd.count, crowd.multimesh.use_custom_data], [1, true])
	near(crowd.get_positions(crowd.get_indices())[0], crowd.target_position, 0.6 * metre)
	scene.free()
