extends "../suite.gd"


func test_a_companion_in_a_body_waits_while_a_player_with_no_agent_looks_about() -> void:
	var player := _character(Vector2(700, 300))
	var trailing := [SteeringFollowLeader.new(), SteeringAvoidAgents.new()]
	var friend: Node2D = agent(
		Vector2.ZERO, trailing, {"target": player}, _character(Vector2(640, 300))
	)
	await ticks(60)
	var walked := 0.0
	for tap in 6:
		walked += await _hold(player, Vector2(200 if tap % 2 else -200, 0), 7, friend)
		walked += await _hold(player, Vector2.ZERO, 30, friend)
	below(walked, 40.0)
	await _hold(player, Vector2(0, 150), 120, friend)
	await _hold(player, Vector2.ZERO, 120, friend)
	near(friend.global_position, player.position + Vector2(0, -60), 24.0)


func test_bodies_in_line_keep_their_places_after_a_blow_and_their_width_on_an_about_turn() -> void:
	var unit := [SteeringNavigate.new(), SteeringAvoidAgents.new(), SteeringSettle.new()]
	var home := Vector2(700, 300)
	var settings := {"target_position": home, "max_speed": 120.0}
	var leader: Node2D = agent(Vector2.ZERO, unit, settings, _character(home))
	var members := []
	for file: int in [1, -1, 2, -2]:
		var ranks := [SteeringFormation.new(), SteeringAvoidAgents.new()]
		var holder := _character(home + Vector2(0, 48 * file))
		members.append(agent(Vector2.ZERO, ranks, {"target": leader}, holder))
	await ticks(30)
	leader.add_impulse(Vector2(300, 120))
	await ticks(240)
	near(members[2].global_position, leader.global_position + Vector2(0, 96), 6.0)
	below(leader.facing.x, 0.0)
	for goal: Vector2 in [Vector2(400, 0), Vector2(-200, 0)]:
		leader.target_position = home + goal
		for _tick in 120:
			await ticks(1)
			above(members[2].global_position.y - members[3].global_position.y, 170.0)


func _character(spot: Vector2) -> CharacterBody2D:
	var node: CharacterBody2D = with(CharacterBody2D.new(), {"motion_mode": 1})
	return body(node, spot, with(CircleShape2D.new(), {"radius": 14.0}))


## Moves the player, and returns how far the other has walked meanwhile.
func _hold(player: CharacterBody2D, velocity: Vector2, count: int, other: Node2D) -> float:
	var walked := 0.0
	for _tick in count:
		var before := other.global_position
		player.velocity = velocity
		player.move_and_slide()
		await ticks(1)
		walked += before.distance_to(other.global_position)
	return walked
