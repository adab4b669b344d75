extends "../ground_suite.gd"
## Doors, stairs and other narrow places, in levels whose size asks for large cells.

enum Frame { WALLS, PILLARS, CORNERS, TRIMESH }

## The least and the greatest radius that share the ground of a radius of 0.5.
const THIN := 0.48
const THICK := 0.52
const PERSON := {"radius": 0.3, "height": 1.8, "max_speed": 2.0}


func test_in_a_large_level_a_door_is_open_if_the_agent_fits() -> void:
	level()
	_terrain(300, 4.0)
	var pens: Array[Node3D] = []
	for index in 32:
		pens.append(_turned(Vector3(index % 8 * 17.3 - 60, 0, (index >> 3) * 19.1), 0.21 * index))
		_pen(pens[-1], 2.2 * THIN if index < 20 else 1.99 * THICK, index % Frame.size())
	var quay := _turned(Vector3(7, 5, -60), 0.6)
	for block: Vector2 in [Vector2(-6, 6), Vector2(0, 2.2 * THIN), Vector2(6, 6)]:
		_block(quay, Vector3(block.x, -0.1, 0), Vector3(6, 0.2, block.y))
	check(_leads(quay, Vector3(-6, 0, 2), Vector3(6, 0, 2), THIN), "over the plank")
	for index in pens.size():
		var radius := THIN if index < 20 else THICK
		var is_open := _leads(pens[index], Vector3(6, 0, 1), Vector3(-2.5, 0, -2), radius)
		check(is_open == (index < 20), index)


## Patches meet just beside the axes, and so along the joint between each landing and its floor.
func test_a_landing_leads_to_the_floor_beside_it() -> void:
	level()
	_terrain(30, 1.0)
	var houses: Array[Node3D] = []
	for x: float in [-12.0, -3.1, 5.3]:
		houses.append(_turned(Vector3(x, 0, 0.5), 0.0))
		_stairs(houses[-1], 0.28, 0.27)
		_block(houses[-1], Vector3(2, 2.7, -2.5), Vector3(6, 0.2, 4))
	for house in houses:
		check(_leads(house, Vector3(-1, 0, 0), Vector3(3, 2.8, -3), 0.3), house.position)


## The grid of patches has a corner on every diagonal through the origin.
func test_a_route_leads_through_the_corner_of_four_patches() -> void:
	level()
	slab(Vector3.UP, Vector3(20, 1, 20))
	slab(Vector3(30, 1, 20), Vector3(20, 1, 20))
	var ends := {"start_position": Vector3(10, 1, 10), "end_position": Vector3(20, 1, 10)}
	add(NavigationLink3D.new(), ends)
	await journey(person(false, Vector3.UP, Vector3(30, 1, 20), {"radius": 3.0}))


func test_a_tower_has_all_its_floors() -> void:
	level()
	for storey in 70:
		slab(Vector3(3, storey * 2.6, 3), Vector3(2.4, 0.2, 2.4))
	for y: float in [0.0, 69 * 2.6]:
		var route := SteeringRoutes3D.find_route(self, Vector3(3, y, 3), Vector3(3.5, y, 3), 0.5)
		near(span(route, 1), Vector2(y, y), 0.1)
		check(not _leads(self, Vector3(3, y, 3), Vector3(9, y, 3), 0.5))


func test_a_body_steps_over_a_threshold_under_a_low_lintel() -> void:
	level()
	slab(Vector3.ZERO, Vector3(12, 1, 4))
	slab(Vector3(3, 0.15, 0), Vector3(6, 0.15, 4))
	slab(Vector3(0.1, 3, 0), Vector3(0.2, 0.9, 4))
	await journey(_character(Vector3(-2, 0, 0.5), Vector3(2, 0.15, 0)), 300)


func test_a_body_climbs_stairs_on_which_it_brushes_a_rail() -> void:
	level()
	slab(Vector3.ZERO, Vector3(16, 1, 8))
	_stairs(self, 0.175, 0.27)
	# The bake does not know of the rail, so the agent keeps pressing against it.
	var rail: Node = with(RigidBody3D.new(), {"freeze": true})
	body(rail, Vector3(1.2, 1.2, 0.45), box(Vector3(2.4, 0.2, 0.1)))
	await journey(_character(Vector3(-2, 0, 0.1), Vector3(4, 1.75, 0.18)), 400)


func test_bodies_and_other_agents_share_the_bake_of_gentle_terrain() -> void:
	level()
	var shape := _terrain(24, 1.0)
	var unit := person(false, Vector3(-5, 0, 0), Vector3.ZERO)
	await ticks(2)
	var patches: Dictionary = unit._steering_proxy.simulation.navigation.surface._known
	var count := patches.size()
	await journey(person(true, Vector3(5, 0, 3), Vector3(3, 0, 3)))
	same(patches.size(), count)
	var heights := shape.map_data
	heights[30] = 1.02
	shape.map_data = heights
	await ticks(90)
	var steep := patches.values().filter(
		func(patch: RefCounted) -> bool: return patch.max_slope < 1
	)
	check(not steep.is_empty() and steep.size() < count, steep.size())


## Adds flat ground as a height map, which is never taken for a plain floor.
func _terrain(side: int, spacing: float) -> HeightMapShape3D:
	var points := int(side / spacing) + 1
	var shape: Shape3D = with(HeightMapShape3D.new(), {"map_width": points, "map_depth": points})
	body(StaticBody3D.new(), Vector3.ZERO, shape).scale = Vector3.ONE * spacing
	return shape


func _turned(spot: Vector3, angle: float) -> Node3D:
	return add(Node3D.new(), {"position": spot, "rotation": Vector3.UP * angle})


func _block(parent: Node, centre: Vector3, size: Vector3, is_trimesh := false) -> void:
	var mesh: BoxMesh = with(BoxMesh.new(), {"size": size})
	var shape := mesh.create_trimesh_shape() if is_trimesh else box(size)
	body(StaticBody3D.new(), centre, shape, parent)


## Walls round X from -4 to 0, with one door at the origin.
func _pen(pen: Node3D, width: float, frame: int) -> void:
	_block(pen, Vector3(-4, 1, 0), Vector3(0.2, 2, 8))
	for side: float in [-1.0, 1.0]:
		_block(pen, Vector3(-1.5, 1, 4 * side), Vector3(5, 2, 0.2))
		var jamb := Vector3(0, 1, side * width / 2.0)
		if frame == Frame.PILLARS:
			jamb.z += side * 0.5
			body(StaticBody3D.new(), jamb, CylinderShape3D.new(), pen)
		elif frame == Frame.CORNERS:
			jamb = Vector3(side * (width / sqrt(8.0) + 0.1), 1, side * width / sqrt(8.0))
		_block(pen, jamb + Vector3.BACK * side * 2.0, Vector3(0.2, 2, 4), frame == Frame.TRIMESH)


## Ten steps along +X, 1 m wide, and a landing.
func _stairs(parent: Node, rise: float, tread: float) -> void:
	for index in 10:
		var size := Vector3(5.0 - tread * index, rise, 1)
		_block(parent, Vector3(5.0 - size.x / 2.0, rise * (index + 0.5), 0), size)


func _leads(frame: Node, from: Vector3, to: Vector3, radius: float) -> bool:
	var place: Transform3D = frame.global_transform if frame is Node3D else Transform3D.IDENTITY
	return not SteeringRoutes3D.find_route(self, place * from, place * to, radius).is_empty()


func _character(spot: Vector3, goal: Vector3) -> SteeringAgent3D:
	var unit := person(true, spot, goal, PERSON)
	var collision: CollisionShape3D = unit.get_parent().get_child(0)
	with(collision.shape, {"radius": PERSON.radius, "height": PERSON.height})
	collision.position.y = PERSON.height / 2.0
	return unit
