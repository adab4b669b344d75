extends "res://suite.gd"
## Builds the scene that each sample's text describes, and plays it.


func test_first_example() -> void:
	var level: Node = load("res://guard.gd").new()
	var player: CharacterBody2D = body(
		CharacterBody2D.new(), Vector2(430, 270), box(Vector2(30, 50)), level
	)
	player.name = "Player"
	var guard: SteeringAgent2D = agent(Vector2(130, 70), [], {"name": "Guard"}, level)
	add(level)
	await wait_for(guard.arrived)
	await ticks(60)
	near(guard.position.distance_to(player.position), 46.0, 2.0)


func test_rts_orders() -> void:
	var commander: Node = add(load("res://commander.gd").new())
	var behaviors := [SteeringNavigate.new(), SteeringAvoidAgents.new(), SteeringSettle.new()]
	for y: float in [0.0, 50.0]:
		var soldier: Node = agent(Vector2(0, y), behaviors)
		add(SteeringSight2D.new(), {"name": "Sight", "mask": 2, "angle": TAU}, soldier)
		soldier.add_to_group(&"soldiers")
		commander.selection.append(soldier)
	var enemy: Node = agent(Vector2(500, 25), [], {"layer": 2})
	commander.command(Vector2(400, 25), false, true)
	commander.command(Vector2(400, 225), true, true)
	var worker: Node = agent(Vector2(0, 900), behaviors)
	var mine: Node = add(SteeringObstacle2D.new(), {"position": Vector2(-150, 900)})
	commander.harvest(worker, mine, add(SteeringObstacle2D.new(), {"position": Vector2(150, 900)}))
	var deliveries := listen(commander.delivered)
	await ticks(240)
	near(commander.selection[0].position.x, 185.0, 10.0)
	enemy.free()
	await wait_for(commander.selection[0].arrived)
	near(commander.selection[0].position, Vector2(400, 200), 2.0)
	var count := deliveries.size()
	above(count, 1)
	SteeringOrder.move(worker, Vector2(0, 700))
	await ticks(240)
	same([deliveries.size(), worker.has_arrived()], [count, true])


func test_behaviour_tree_leaf() -> void:
	var flag: Node2D = add(Node2D.new(), {"position": Vector2(100, 0)})
	var leaf: Node = add(load("res://go_to.gd").new(), {"place": flag})
	var guard: Node = agent(Vector2.ZERO, [SteeringNavigate.new()])
	add(SteeringObstacle2D.new(), {"position": Vector2(300, 0), "radius": 60.0})
	var results := []
	for x: float in [100.0, 100.0, 300.0, 300.0]:
		flag.position.x = x
		for _tick in 120:
			var status: int = leaf.tick(guard, null)
			if status != leaf.RUNNING:
				results.append(status)
				break
			await ticks(1)
	same(results, [leaf.SUCCESS, leaf.SUCCESS, leaf.FAILURE, leaf.FAILURE])
	leaf.tick(guard, null)
	leaf.interrupt(guard, null)
	check(not guard.has_target())


func test_attack_range() -> void:
	var player: Node2D = add(Node2D.new(), {"position": Vector2(430, 270)})
	var wall: PackedVector2Array = [Vector2(330, 200), Vector2(330, 340)]
	add(SteeringObstacle2D.new(), {"polygon": wall})
	var options := {"position": Vector2(0, 270), "target": player}
	var archer: Node2D = add(load("res://archer.gd").new(), options)
	var shots := listen(archer.shot)
	await wait_for(archer.shot)
	below(archer.position.distance_to(player.position), 205.0)
	same(
		Geometry2D.segment_intersects_segment(archer.position, player.position, wall[0], wall[1]),
		null
	)
	await ticks(150)
	same(shots.size(), 3)
	player.position.x += 900.0
	await ticks(90)
	same(shots.size(), 3)
	await wait_for(archer.shot)
	near(archer.position.distance_to(player.position), 200.0, 5.0)


func test_knock_back_and_stun() -> void:
	var shared: Array[SteeringBehavior] = [SteeringNavigate.new()]
	var brutes := []
	for y: float in [70.0, 270.0]:
		var brute: Node = load("res://brute.gd").new()
		add(SteeringMixer.new(), {"name": "SteeringMixer"}, brute)
		with(brute, {"position": Vector2(0, y), "target_position": Vector2(2000, y)})
		brutes.append(add(brute, {"behaviors": shared}))
	await ticks(60)
	var struck_at: Vector2 = brutes[0].position
	brutes[0].hit(struck_at + Vector2(30, 0))
	await ticks(58)
	near(brutes[0].position, struck_at - Vector2(120, 0), 4.0)
	near(brutes[1].velocity.x, 200.0, 1.0)
	await ticks(60)
	near(brutes[0].velocity.x, 200.0, 1.0)


func test_tower_defence() -> void:
	var field := {"shape": SteeringObstacle2D.Shape.RECTANGLE, "size": Vector2(400, 120)}
	add(SteeringObstacle2D.new(), field.merged({"keep_inside": true, "position": Vector2(200, 60)}))
	var game: Node = add(load("res://defence.gd").new(), {"path_line": add(Line2D.new())})
	game.entrance = add(Marker2D.new(), {"position": Vector2(20, 20)})
	game.exit = add(Marker2D.new(), {"position": Vector2(380, 20)})
	var creeps := []
	for spot: Vector2 in [Vector2(220, 20), Vector2(170, 100), Vector2(20, 100)]:
		creeps.append(agent(spot, [SteeringNavigate.new()], {"target": game.exit}))
		creeps[-1].add_to_group("creeps")
	var build := func(x: float, y: float) -> bool: return game.build(Rect2(x, y, 40, 40))
	same([build.call(240, 0), build.call(240, 40), build.call(240, 80)], [true, true, false])
	same([build.call(0, 40), build.call(40, 80)], [true, false])
	check(Array(game.path_line.points).any(func(corner: Vector2) -> bool: return corner.y > 90.0))
	same(game.foremost_creep(Vector2(260, 20), 200.0), creeps[1])
	same(game.foremost_creep(Vector2(260, 20), 50.0), creeps[0])
	await wait_for(creeps[1].arrived)


func test_stealth_guard() -> void:
	var wall: PackedVector2Array = [Vector2(500, 150), Vector2(500, 400)]
	add(SteeringObstacle2D.new(), {"polygon": wall})
	var player: Node2D = body(CharacterBody2D.new(), Vector2(900, 100), box(Vector2(20, 20)))
	var guard: Node2D = load("res://stealth_guard.gd").new()
	add(SteeringSight2D.new(), {"name": "Sight", "mask": 0}, guard).watched.append(player)
	var beat: Node = path_through([Vector2(40, 100), Vector2(300, 100)])
	add(guard, {"position": Vector2(40, 100), "path": beat})
	var caught := listen(guard.caught)
	await ticks(200)
	check(not guard.has_target())
	player.position = Vector2(520, 100)
	await wait_for(guard.sight.spotted)
	await ticks(2)
	player.position = Vector2(900, 900)
	await wait_for(guard.arrived)
	near(guard.position, Vector2(520, 100), 16.0)
	await ticks(50)
	above(guard.sight.rotation, 1.0)
	await wait_for(guard.waypoint_reached)
	check(not caught and not guard.has_target() and guard.position.x < 320.0)
	player.position = Vector2(170, 130)
	await wait_for(guard.caught)


func test_state_machine() -> void:
	var player: Node2D = add(Node2D.new(), {"position": Vector2(430, 270)})
	var shared: Array[SteeringBehavior] = [
		SteeringWander.new(), SteeringNavigate.new(), SteeringFlee.new()
	]
	var enemies := []
	for offset: Vector2 in [Vector2(-200, 0), Vector2(200, 0), Vector2(0, 2000)]:
		var enemy: Node = load("res://enemy.gd").new()
		add(SteeringMixer.new(), {"name": "SteeringMixer"}, enemy)
		var options := {"position": player.position + offset, "behaviors": shared, "target": player}
		enemies.append(add(enemy, options))
	enemies[1].health = 10.0
	await ticks(55)
	below(enemies[0].position.distance_to(player.position), 80.0)
	above(enemies[1].position.distance_to(player.position), 320.0)
	for entry: Dictionary in enemies[2].explain():
		same(entry.share > 0.0, entry.type == "wander")


func test_jump() -> void:
	add(SteeringObstacle3D.new(), {"shape": SteeringObstacle3D.Shape.LEVEL})
	for x: float in [0.0, 12.0]:
		body(StaticBody3D.new(), Vector3(x, -0.5, 0), box(Vector3(8, 1, 8)))
	add(
		NavigationLink3D.new(),
		{"start_position": Vector3(3, 0, 1), "end_position": Vector3(9, 0, 1)}
	)
	var character: Node = body(CharacterBody3D.new(), Vector3(-2, 1, 2), CapsuleShape3D.new())
	for parent: Node in [character, self]:
		var jumper: Node3D = add(load("res://jumper.gd").new(), {}, parent)
		jumper.behaviors.append(SteeringNavigate.new())
		jumper.target_position = Vector3(14, 0, -2 if parent == self else 2)
		var height := jumper.global_position.y
		await wait_for(jumper.link_reached)
		await ticks(24)
		near(jumper.global_position, Vector3(6, height + 2.0, 1), 0.3)
		await wait_for(jumper.arrived)
		near(jumper.global_position, jumper.target_position + Vector3.UP * height, 0.1)


func test_platform_chase() -> void:
	body(StaticBody2D.new(), Vector2(400, 410), box(Vector2(900, 20)))
	body(StaticBody2D.new(), Vector2(600, 310), box(Vector2(200, 20)))
	var player: Node2D = body(CharacterBody2D.new(), Vector2(640, 270), box(Vector2(30, 60)))
	var enemy: CharacterBody2D = with(load("res://chaser.gd").new(), {"player": player})
	var unit: SteeringAgent2D = agent(Vector2.ZERO, [], {"name": "SteeringAgent2D"}, enemy)
	var sprite: Node = add(AnimatedSprite2D.new(), {"name": "AnimatedSprite2D"}, unit)
	sprite.sprite_frames = SpriteFrames.new()
	for title: StringName in [&"jump", &"run"]:
		sprite.sprite_frames.add_animation(title)
		sprite.sprite_frames.add_frame(title, PlaceholderTexture2D.new())
	body(enemy, Vector2(100, 380), box(Vector2(32, 40)))
	await wait_for(sprite.animation_changed)
	same(sprite.animation, &"jump")
	await wait_for(unit.arrived)
	same([sprite.animation, roundf(enemy.position.y)], [&"run", 280.0])


func test_side_view() -> void:
	body(StaticBody2D.new(), Vector2(400, 410), box(Vector2(600, 20)))
	var player: Node2D = body(CharacterBody2D.new(), Vector2(400, -900), box(Vector2(30, 60)))
	var enemy: CharacterBody2D = with(load("res://walker.gd").new(), {"player": player})
	var unit: SteeringAgent2D = agent(Vector2.ZERO, [], {"name": "SteeringAgent2D"}, enemy)
	body(enemy, Vector2(600, 300), box(Vector2(32, 40)))
	await ticks(180)
	near(enemy.velocity, Vector2(-80, 0), 1.0)
	enemy.call(&"jump")
	await ticks(27)
	below(enemy.position.y, 290.0)
	player.position = Vector2(enemy.position.x - 180.0, 369.9)
	await wait_for(unit.arrived)
	await ticks(30)
	near(enemy.position, Vector2(player.position.x + 32.0, 380), 2.0)


func test_eight_direction_sprite() -> void:
	var unit: Node = walker(Vector2.ZERO, Vector2(0, 900), {"rotate_to_facing": false})
	var frames := SpriteFrames.new()
	for index in 16:
		var title := "%s_%d" % ["idle" if index < 8 else "walk", index % 8]
		frames.add_animation(title)
		for _frame in 9:
			frames.add_frame(title, PlaceholderTexture2D.new())
	var options := {"gait": add(SteeringGait.new(), {}, unit), "sprite_frames": frames}
	var sprite: AnimatedSprite2D = add(load("res://walking_sprite.gd").new(), options, unit)
	same(sprite.animation, &"idle_0")
	await ticks(40)
	same([sprite.animation, sprite.global_rotation], [&"walk_2", 0.0])
	unit.target_position = unit.position + Vector2(-200, 20)
	await wait_for(options.gait.direction_changed)
	above(sprite.frame, 2)
	await wait_for(options.gait.stopped)
	same(sprite.animation, &"idle_4")


## Gives the tree a looping animation of a second, which takes the node Bone through these points.
func clip(tree: AnimationTree, title: String, points: Array) -> AnimationNodeAnimation:
	var animation: Animation = with(Animation.new(), {"loop_mode": Animation.LOOP_LINEAR})
	animation.track_set_path(animation.add_track(Animation.TYPE_POSITION_3D), ^"Bone")
	for index in points.size():
		animation.position_track_insert_key(0, index / maxf(points.size() - 1, 1), points[index])
	if not tree.has_animation_library(&""):
		tree.add_animation_library(&"", AnimationLibrary.new())
	tree.get_animation_library(&"").add_animation(title, animation)
	return with(AnimationNodeAnimation.new(), {"animation": title})


func test_animation_tree() -> void:
	var unit: Node = walker(Vector3.ZERO, Vector3(6, 0, 0))
	var bone: Node3D = add(Node3D.new(), {"name": "Bone"}, unit)
	var gait: Node = add(SteeringGait.new(), {"name": "Gait"}, unit)
	var tree: AnimationTree = with(load("res://walking_tree.gd").new(), {"gait": gait})
	var move := AnimationNodeBlendSpace2D.new()
	for way: Vector2 in [Vector2(0, 1), Vector2(0, -1), Vector2(-1, 0), Vector2(1, 0)]:
		var title := "step_%d" % move.get_blend_point_count()
		move.add_blend_point(clip(tree, title, [Vector3(way.x, way.y, 0)]), way)
	var machine := AnimationNodeStateMachine.new()
	machine.add_node(&"idle", clip(tree, "idle", [Vector3.BACK]))
	machine.add_node(&"move", move)
	for link: Array in [
		["Start", "idle", ""], ["idle", "move", "is_moving"], ["move", "idle", "not is_moving"]
	]:
		var transition := AnimationNodeStateMachineTransition.new()
		transition.advance_mode = AnimationNodeStateMachineTransition.ADVANCE_MODE_AUTO
		transition.advance_expression = link[2]
		machine.add_transition(link[0], link[1], transition)
	add(tree, {"tree_root": machine, "advance_expression_base_node": ^"../Gait"}, unit)
	await ticks(40)
	near(bone.position, Vector3(0, 1, 0), 0.05)
	await wait_for(gait.stopped)
	await ticks(3)
	near(bone.position, Vector3.BACK, 0.01)
	unit.target_position = Vector3(1000, 0, 0)
	var sideways: SteeringBehavior = with(SteeringMatchVelocity.new(), {"velocity": Vector2(0, 2)})
	unit.behaviors.assign([sideways, SteeringFace.new()])
	await ticks(40)
	near(bone.position, Vector3(1, 0, 0), 0.05)


func test_root_motion() -> void:
	add(SteeringObstacle3D.new(), {"shape": SteeringObstacle3D.Shape.LEVEL})
	body(StaticBody3D.new(), Vector3(0, -0.5, 0), box(Vector3(14, 1, 14)))
	body(StaticBody3D.new(), Vector3(0, 1, 0), box(Vector3(0.5, 2, 3)))
	var tree := AnimationTree.new()
	var character: CharacterBody3D = with(load("res://root_motion.gd").new(), {"tree": tree})
	var paces := AnimationNodeBlendSpace1D.new()
	paces.max_space = 3.0
	paces.add_blend_point(clip(tree, "idle", [Vector3.ZERO, Vector3.ZERO]), 0.0)
	paces.add_blend_point(
		clip(tree, "limp", [Vector3.ZERO, Vector3(0, 0, 2), Vector3(0, 0, 3)]), 3.0
	)
	add(Node3D.new(), {"name": "Bone"}, character)
	tree.callback_mode_process = AnimationMixer.ANIMATION_CALLBACK_MODE_PROCESS_MANUAL
	add(tree, {"tree_root": paces, "root_motion_track": ^"Bone"}, character)
	var options := {"moves_body": false, "max_speed": 3.0, "target_position": Vector3(4, 0, 0)}
	var unit: SteeringAgent3D = agent(Vector3.ZERO, [SteeringNavigate.new()], options, character)
	body(character, Vector3(-4, 1.1, 0), CapsuleShape3D.new())
	await ticks(20)
	var speeds := []
	for _tick in 60:
		await ticks(1)
		speeds.append(character.get_real_velocity().length())
	near(Vector2(speeds.min(), speeds.max()), Vector2(2, 4), 0.3)
	await wait_for(unit.arrived)
	await ticks(30)
	near(character.position, Vector3(4, 1, 0), 0.1)
	near(character.velocity, Vector3.ZERO, 0.01)


## Adds a game with a world and a peer of its own, and returns the agent of its enemy.
func online_game(peer: MultiplayerPeer) -> SteeringAgent2D:
	var game: Node = add(SubViewport.new())
	get_tree().set_multiplayer(SceneMultiplayer.new(), game.get_path())
	game.multiplayer.multiplayer_peer = peer
	var enemy: Node = with(load("res://online_enemy.gd").new(), {"name": "Enemy"})
	var unit: Node = agent(Vector2.ZERO, [SteeringArrive.new()], {"name": "SteeringAgent2D"}, enemy)
	add(SteeringGait.new(), {"use_rotation": true}, unit)
	var sent := SceneReplicationConfig.new()
	sent.add_property(^".:position")
	sent.add_property(^"SteeringAgent2D:rotation")
	add(MultiplayerSynchronizer.new(), {"name": "Sync", "replication_config": sent}, enemy)
	body(enemy, Vector2.ZERO, CircleShape2D.new(), game)
	return unit


func test_multiplayer() -> void:
	var peers: Array[ENetMultiplayerPeer] = [ENetMultiplayerPeer.new(), ENetMultiplayerPeer.new()]
	peers[0].set_bind_ip("127.0.0.1")
	same(peers[0].create_server(0), OK)
	same(peers[1].create_client("127.0.0.1", peers[0].host.get_local_port()), OK)
	var real := online_game(peers[0])
	var shown := online_game(peers[1])
	var gait: SteeringGait = shown.get_child(0)
	var heard := [listen(gait.started), listen(gait.stopped), listen(shown.arrived)]
	await wait_for(shown.multiplayer.connected_to_server)
	real.target_position = Vector2(-200, 200)
	await wait_for(real.arrived)
	await ticks(30)
	near(shown.global_position, Vector2(-200, 200), 2.0)
	same(
		[heard.map(func(calls: Array) -> int: return calls.size()), gait.direction], [[1, 1, 0], 3]
	)
	real.facing = Vector2.UP
	await ticks(30)
	near(shown.rotation, -PI / 2.0, 0.001)
	same(gait.direction, 6)
	for unit: Node in [shown, real]:
		var path := unit.get_viewport().get_path()
		unit.get_parent().free()
		get_tree().set_multiplayer(null, path)


func test_far_agents() -> void:
	var camera: Camera2D = add(Camera2D.new())
	var shared: Array[SteeringBehavior] = [SteeringNavigate.new()]
	var units := []
	for x: float in [100.0, 1000.0, 5000.0]:
		var options := {"position": Vector2(x, 0), "target_position": Vector2(x, 300)}
		units.append(add(load("res://far_agent.gd").new(), options.merged({"behaviors": shared})))
	var tenths := func(unit: Node) -> int: return roundi(10.0 * unit.behaviors[-1].interval)
	same([units.map(tenths), shared.size()], [[0, 1, 3], 1])
	camera.position.x = 5000.0
	await ticks(45)
	same(units.map(tenths), [3, 3, 0])
	await ticks(135)
	for unit: Node in units:
		near(unit.position.y, 300.0, 2.0)
