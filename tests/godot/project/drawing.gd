extends SceneTree
## Prints the colours at some places on the screen, with the overlay and crowds on and then off.
## It also prints what a crowd's shader is given in each frame, under physics interpolation.

const Suite := preload("suite.gd")
const GAIT_SHADER := """
shader_type spatial;
render_mode unshaded;
varying vec4 custom;
void vertex() { custom = INSTANCE_CUSTOM; }
void fragment() { ALBEDO = vec3(custom.x, custom.z + 2048.0, custom.w - 2046.0); }
"""


func _initialize() -> void:
	await process_frame
	var scene := Suite.new()
	root.add_child(scene)
	var world := scene.manual_world({"debug_draw": true})
	var camera: Camera3D = scene.add(Camera3D.new(), {"position": Vector3(0, 12, 0)})
	camera.rotation.x = -PI / 2.0
	scene.walker(Vector2(100, 100), Vector2(900, 100))
	scene.walker(Vector3(2, 0, 3), Vector3(90, 0, 3))
	var wall: PackedVector2Array = [Vector2(40, 0), Vector2(40, 300)]
	scene.add(SteeringObstacle2D.new(), {"polygon": wall})
	# Both crowds start off the screen, where stale bounds would leave them.
	var flat: Node = scene.add(SteeringCrowd2D.new(), {"position": Vector2(-5000, 0), "count": 1})
	var spatial: Node = scene.add(
		SteeringCrowd3D.new(), {"position": Vector3(90, 0, 0), "count": 1}
	)
	await RenderingServer.frame_post_draw
	flat.set_positions([0], [Vector2(300, 400)])
	spatial.set_positions([0], [Vector3(6, 0, -4)])
	var animated := _add_animated_crowd(scene, Vector3(-6, 0, -4))
	var places := {
		"nothing": Vector2(500, 30),
		"arrow_2d": Vector2(140, 100),
		"wall_2d": Vector2(40, 200),
		"arrow_3d": camera.unproject_position(Vector3(3.2, 0, 3)),
		"crowd_2d": Vector2(300, 400),
		"crowd_3d": camera.unproject_position(Vector3(6, 0, -4)),
		"gait_3d": camera.unproject_position(Vector3(-6, 0, -4)),
	}
	var result := {"on": await _colors(world, places)}
	world.debug_draw = false
	flat.count = 0
	spatial.count = 0
	animated.count = 0
	result["off"] = await _colors(world, places)
	scene.free()
	result["frames"] = await _interpolated_frames()
	print("RESULT ", JSON.stringify(result))
	quit()


func _add_animated_crowd(scene: Suite, spot: Vector3) -> SteeringCrowd3D:
	var material := ShaderMaterial.new()
	material.shader = Shader.new()
	material.shader.code = GAIT_SHADER
	var crowd: SteeringCrowd3D = scene.add(SteeringCrowd3D.new(), {"material_override": material})
	var gait: SteeringCrowdGait = scene.add(SteeringCrowdGait.new(), {}, crowd)
	gait.set_custom_data(crowd.spawn([spot]), [Vector2(-2047, 2047)])
	return crowd


## Each frame's x, phase and custom data, for an agent that walks 5 cycles and 60 px a second.
func _interpolated_frames() -> Array:
	physics_interpolation = true
	Engine.physics_ticks_per_second = 20
	var scene := Suite.new()
	root.add_child(scene)
	var crowd: SteeringCrowd2D = scene.add(SteeringCrowd2D.new())
	var gait: SteeringCrowdGait = scene.add(SteeringCrowdGait.new(), {"stride_length": 12.0}, crowd)
	crowd.spawn([Vector2(30, 70)], [Vector2(60, 0)])
	await scene.ticks(3)
	var frames := []
	for frame in 16:
		gait.set_custom_data([0], [Vector2(100 * frame, 0)])
		await RenderingServer.frame_post_draw
		var numbers := crowd.multimesh.buffer
		frames.append([numbers[3], numbers[13], numbers[14]])
	return frames


func _colors(world: SteeringWorld, places: Dictionary) -> Dictionary:
	world.step(1.0 / 60.0)
	for _frame in 2:
		await RenderingServer.frame_post_draw
	var image := root.get_texture().get_image()
	var colors := {}
	for place: String in places:
		colors[place] = image.get_pixelv(places[place]).to_html()
	return colors
