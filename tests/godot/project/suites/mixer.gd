extends "../suite.gd"
## Changing a shared behaviour for one agent.

const START := Vector2(130, 70)
const WIND := preload("../behaviors/wind.gd")


func test_one_agent_is_switched_off_and_the_others_go_on() -> void:
	for start: Variant in [START, Vector3(3, 0, 2)]:
		var shared: Array[SteeringBehavior] = [SteeringSeek.new()]
		var options := {"behaviors": shared, "target_position": start * 100, "solid": false}
		var one: Node = agent(start, [], options)
		var other: Node = agent(start, [], options)
		var mixer: SteeringMixer = add(SteeringMixer.new(), {}, one)
		mixer.set_enabled("seek", false)
		await ticks(30)
		same([one.position, shared[0].enabled, mixer.is_enabled("seek")], [start, true, false])
		above(other.velocity.length(), 0.9 * other.max_speed)
		mixer.reset()
		await ticks(30)
		above(one.velocity.length(), 0.9 * one.max_speed)


func test_a_crowd_has_its_own_weight_and_still_follows_the_shared_settings() -> void:
	var keep: Resource = with(SteeringMatchVelocity.new(), {"velocity": Vector2(60, 0)})
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new(), {"count": 1})
	crowd.behaviors = [keep]
	var mixer: SteeringMixer = add(SteeringMixer.new(), {}, crowd)
	mixer.set_weight("match_velocity", 0.0)
	await ticks(30)
	same(crowd.get_velocities([0])[0], Vector2.ZERO)
	mixer.set_weight("match_velocity", 2.0)
	keep.velocity = Vector2(0, 90)
	await ticks(30)
	near(crowd.get_velocities([0])[0], Vector2(0, 90), 1.0)
	same([keep.weight, mixer.get_weight("match_velocity")], [1.0, 2.0])


func test_a_script_behaviour_that_is_off_can_be_switched_on_for_one() -> void:
	var unit: SteeringAgent2D = agent(START, [with(WIND.new(), {"enabled": false})])
	var mixer: SteeringMixer = add(SteeringMixer.new(), {}, unit)
	mixer.set_enabled("wind", true)
	await ticks(30)
	above(unit.position.distance_to(START), 5.0)
	mixer.free()
	await ticks(60)
	same(unit.velocity, Vector2.ZERO)


func test_an_animation_fades_one_agents_weight() -> void:
	var east: Resource = with(SteeringMatchVelocity.new(), {"velocity": Vector2(40, 0)})
	var south: Resource = with(SteeringMatchVelocity.new(), {"velocity": Vector2(0, 40)})
	with(south, {"weight": 0.0, "resource_name": "Go South"})
	var one: SteeringAgent2D = agent(START, [east, south])
	var other: SteeringAgent2D = agent(-START, [east, south])
	add(SteeringMixer.new(), {"name": "Mixer"}, one)
	var fade := Animation.new()
	fade.track_set_path(fade.add_track(Animation.TYPE_VALUE), "Mixer:go_south/weight")
	fade.track_insert_key(0, 0.0, 0.0)
	fade.track_insert_key(0, 1.0, 1.0)
	var library := AnimationLibrary.new()
	library.add_animation(&"fade", fade)
	var player: AnimationPlayer = add(AnimationPlayer.new(), {}, one)
	player.add_animation_library(&"", library)
	player.play(&"fade")
	await ticks(32)
	near(one.velocity, Vector2(26.7, 13.3), 2.0)
	await ticks(60)
	near(one.velocity, Vector2(20, 20), 0.1)
	near(other.velocity, Vector2(40, 0), 0.1)


func test_only_what_was_set_is_saved_with_the_scene() -> void:
	var unit: SteeringAgent2D = agent(START, [SteeringFlee.new(), SteeringFlee.new()])
	var mixer: SteeringMixer = add(SteeringMixer.new(), {}, unit)
	mixer.set("flee_2/weight", 0.25)
	mixer.owner = unit
	var scene := PackedScene.new()
	scene.pack(unit)
	var copy: SteeringAgent2D = add(scene.instantiate())
	copy.behaviors[0].weight = 3.0
	same(
		[copy.get_child(0).get("flee/weight"), copy.get_child(0).get("flee_2/weight")], [3.0, 0.25]
	)


func test_mistakes_are_named() -> void:
	var unit: SteeringAgent2D = agent(START, [SteeringAvoidAgents.new(), SteeringFlee.new()])
	var mixer: SteeringMixer = add(SteeringMixer.new(), {}, unit)
	mixer.set_enabled("fly", false)
	one_error('no behaviour "fly". It has: avoid_agents, flee')
	mixer.set_weight("flee", -1.0)
	one_error("flee/weight: must be at least 0")
	mixer.set("flee/weight", "much")
	one_error("must be a number")
	var stray: SteeringMixer = add(SteeringMixer.new())
	stray.set_weight("flee", 1.0)
	one_error("must be a child of")
	check("does nothing here" in stray._get_configuration_warnings()[0])
