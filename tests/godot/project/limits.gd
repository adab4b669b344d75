extends SceneTree
## Sets each [class, property, value] of limits.json, and prints which of them were taken.


func _initialize() -> void:
	await process_frame
	var scripts := {}
	for entry in ProjectSettings.get_global_class_list():
		scripts[String(entry.class)] = entry.path
	var taken := []
	for case: Array in JSON.parse_string(FileAccess.get_file_as_string("res://limits.json")):
		var subject: Object = load(scripts[case[0]]).new()
		var value := String(case[2]).hex_decode().decode_double(0)
		subject.set(case[1], value)
		taken.append(subject.get(case[1]) == value)
		var kind: GDScript = SteeringAgent3D if subject is SteeringFlight else SteeringAgent2D
		var agent: Node = subject if subject is Node else kind.new()
		if subject is SteeringBehavior:
			agent.behaviors.append(subject)
		root.add_child(agent)
		await physics_frame
		agent.free()
	print("RESULT ", JSON.stringify(taken))
	quit()
