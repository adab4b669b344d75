extends "../suite.gd"
## Stopping at a distance from the target, and circling it.

const PREY := Vector2(430, 270)


func test_an_agent_stops_in_range_and_follows_when_the_target_leaves() -> void:
	for behavior: Resource in [SteeringNavigate.new(), SteeringArrive.new(), SteeringPursue.new()]:
		behavior.stop_distance = 150.0
		var player: Node2D = body(CharacterBody2D.new(), PREY, box(Vector2(30, 50)))
		var unit: SteeringAgent2D = agent(Vector2(-100, 70), [behavior], {"target": player})
		var heard := listen(unit.arrived)
		for arrivals: int in [1, 2]:
			for _tick in 240:
				await ticks(1)
				above(unit.position.distance_to(player.position), 148.0)
			near(unit.position.distance_to(player.position), 150.0, 3.0)
			same(heard.size(), arrivals)
			player.position.x += 300.0
		unit.free()
		player.free()


func test_a_3d_crowd_spreads_round_the_ring() -> void:
	var values := {"count": 12, "spawn_area": Vector2(5, 5), "target_position": Vector3(14, 0, 3)}
	var crowd: SteeringCrowd3D = add(SteeringCrowd3D.new(), values)
	var approach: Resource = with(SteeringNavigate.new(), {"stop_distance": 4.0})
	crowd.behaviors = [approach, SteeringAvoidAgents.new(), SteeringSettle.new()]
	await ticks(1800)
	for spot in crowd.get_positions(crowd.get_indices()):
		near(spot.distance_to(crowd.target_position), 4.0, 0.5)


func test_clockwise_is_as_seen_on_the_screen_or_from_above() -> void:
	var clockwise := {"direction": SteeringOrbit.Direction.CLOCKWISE}
	var wide: Resource = with(SteeringOrbit.new(), clockwise.merged({"distance": 150.0}))
	var flat: Node = agent(Vector2(130, 70), [wide], {"target_position": PREY})
	var small: Resource = with(SteeringOrbit.new(), clockwise.merged({"distance": 4.0}))
	var spatial: Node = agent(Vector3(9, 0, 2), [small], {"target_position": Vector3.ZERO})
	await ticks(240)
	for _tick in 120:
		await ticks(1)
		near(flat.position.distance_to(PREY), 150.0, 8.0)
		above((flat.position - PREY).normalized().cross(flat.velocity), 120.0)
		near(spatial.position.length(), 4.0, 0.2)
		below(spatial.position.normalized().cross(spatial.velocity).y, -3.0)
