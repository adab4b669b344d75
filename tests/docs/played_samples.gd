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
	game.gate = add(Marker2D.new(), {"position": Vector2(20, 20)})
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
