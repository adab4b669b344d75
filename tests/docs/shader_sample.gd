extends SceneTree
## Draws the manual's soldiers from a sheet with a colour for each cell, and prints the cell that
## each shows in each frame. The first stands, and the second walks a cycle in eight frames.

const CELLS := Vector2i(5, 2)
const CELL_SIZE := 16


func _initialize() -> void:
	await process_frame
	var crowd: SteeringCrowd2D = load("res://soldiers.gd").new()
	crowd.texture = _sheet()
	crowd.material = ShaderMaterial.new()
	crowd.material.shader = load("res://soldiers.gdshader")
	var gait := SteeringCrowdGait.new()
	gait.name = "SteeringCrowdGait"
	gait.stride_length = 16.0
	crowd.add_child(gait)
	root.add_child(crowd)
	crowd.recruit(Vector2(70, 50), 0)
	crowd.recruit(Vector2(70, 130), 1)
	crowd.set_velocities([1], [Vector2(96, 72)])
	await physics_frame
	var frames := []
	for _frame in 8:
		await RenderingServer.frame_post_draw
		var screen := root.get_texture().get_image()
		var cells := []
		for spot in crowd.get_positions([0, 1]):
			var color := screen.get_pixelv(spot)
			cells.append([roundi(color.r * CELLS.x), roundi(color.g * CELLS.y)])
		frames.append(cells)
	print("RESULT ", JSON.stringify(frames))
	quit()


func _sheet() -> Texture2D:
	var image := Image.create_empty(CELLS.x, CELLS.y, false, Image.FORMAT_RGB8)
	for x in CELLS.x:
		for y in CELLS.y:
			image.set_pixel(x, y, Color(float(x) / CELLS.x, float(y) / CELLS.y, 1.0))
	image.resize(CELLS.x * CELL_SIZE, CELLS.y * CELL_SIZE, Image.INTERPOLATE_NEAREST)
	return ImageTexture.create_from_image(image)
