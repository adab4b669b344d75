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
