extends SceneTree
## Prints what the dungeon's hero and one of the plaza's walkers show.


func _initialize() -> void:
	await process_frame
	root.add_child(load("res://demos/dungeon.tscn").instantiate())
	var sprite: Sprite2D = root.get_node("Dungeon/Hero/Agent/Sprite2D")
	var walker: CharacterBody3D = load("res://actors/walker.tscn").instantiate()
	walker.axis_lock_linear_y = true
	root.add_child(walker)
	walker.get_node("Agent").target_position = Vector3(8, 0, 0)
	var seen := {"cells": [], "turns": [], "foot": []}
	for _tick in 200:
		await physics_frame
		seen.cells.append([sprite.frame_coords.x, sprite.frame_coords.y])
		seen.turns.append(sprite.global_rotation)
		seen.foot.append(walker.get_node("Agent/Figure/LeftFoot").position.z)
	print("RESULT ", JSON.stringify(seen))
	quit()
