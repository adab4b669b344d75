extends "../ground_suite.gd"
## A route leads only over slopes that the agent's body can climb.

const TOP := Vector3(3, 2, 0)


## Adds a deck with a short ramp of this angle at Z = 0, and a gentle one at Z = 6.
func deck(degrees: float) -> void:
	level()
	slab(Vector3.ZERO, Vector3(24, 1, 18))
	slab(Vector3(2.5, 2, 3), Vector3(5, 2, 10))
	for way: Vector3 in [Vector3(-2.0 / tan(deg_to_rad(degrees)), 0, 0), Vector3(-6, 0, 6)]:
		var points := PackedVector3Array()
		for z: float in [way.z - 1.5, way.z + 1.5]:
			points.append_array([Vector3(way.x, 0, z), Vector3(0, 0, z), Vector3(0, 2, z)])
		body(StaticBody3D.new(), Vector3.ZERO, with(ConvexPolygonShape3D.new(), {"points": points}))


func goes_round(unit: SteeringAgent3D) -> bool:
	return span(unit.get_route(), Vector3.AXIS_Z).y > 4.0


func test_a_body_goes_round_a_slope_that_others_take() -> void:
	deck(45.8)
	var light := person(false, Vector3(-7, 0, -1), TOP + Vector3.FORWARD)
	var unit := person(true, Vector3(-7, 0, 1), TOP + Vector3.BACK)
	await ticks(2)
	same([goes_round(light), goes_round(unit)], [false, true])
	await journey(unit)


func test_a_body_climbs_45_degrees_until_its_limit_is_lowered() -> void:
	deck(45.0)
	var unit := person(true, Vector3(-7, 0, 0), TOP)
	below(span(await journey(unit), Vector3.AXIS_Z).y, 1.0)
	unit.get_parent().floor_max_angle = deg_to_rad(30.0)
	await ticks(20)
	unit.target_position = Vector3(-7, 0, 0)
	check(goes_round(unit))


func test_a_route_for_no_agent_uses_the_ground_that_is_baked_already() -> void:
	deck(45.8)
	person(true, Vector3(-7, 0, 1), TOP)
	await ticks(2)
	var route := SteeringRoutes3D.find_route(self, Vector3(-7, 0, 0), TOP, 0.5)
	above(span(route, Vector3.AXIS_Z).y, 4.0)
