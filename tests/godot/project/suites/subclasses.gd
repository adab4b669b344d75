extends "../ground_suite.gd"
## A game's subclass may declare the properties that only our other nodes have.

const OWN := "the game's"


## Returns a node whose script extends a class, and exports all such names.
func subclass_of(title: String) -> Node:
	var taken := _properties_of(title)
	var lines := {}
	for entry in ProjectSettings.get_global_class_list():
		if entry.path.begins_with("res://addons/steering/nodes/"):
			for key in _properties_of(entry["class"]):
				if key not in taken and key.is_valid_ascii_identifier():
					lines['@export var %s := "%s"' % [key, OWN]] = true
	var script := GDScript.new()
	script.source_code = "extends %s\n%s\n" % [title, "\n".join(lines.keys())]
	script.reload()
	return script.new()


func _properties_of(title: String) -> Array:
	var object: Object
	for entry in ProjectSettings.get_global_class_list():
		if entry["class"] == title and not load(entry.path).is_abstract():
			object = load(entry.path).new()
	object = object if object or not ClassDB.class_exists(title) else ClassDB.instantiate(title)
	if object is not Node:
		return []
	var names := object.get_property_list().map(func(each: Dictionary) -> String: return each.name)
	names += object.get_method_list().map(func(each: Dictionary) -> String: return each.name)
	names += object.get_signal_list().map(func(each: Dictionary) -> String: return each.name)
	object.free()
	return names.filter(func(key: String) -> bool: return key == key.to_lower())


func is_left_alone(node: Node) -> void:
	var own := node.get_property_list().filter(
		func(each: Dictionary) -> bool: return is_same(node.get(each.name), OWN)
	)
	above(own.size(), 20)
	for each: Dictionary in own:
		check(each.usage & PROPERTY_USAGE_DEFAULT == PROPERTY_USAGE_DEFAULT, each.name)


func test_a_2d_game_plays_as_with_our_own_classes() -> void:
	var world := manual_world()
	var wall: Node = add(subclass_of("SteeringObstacle2D"), {"position": Vector2(300, 105)})
	var swamp: Node = add(subclass_of("SteeringCostArea2D"), {"position": Vector2(420, 110)})
	var unit: Node = add(subclass_of("SteeringAgent2D"), {"position": Vector2(100, 100)})
	unit.behaviors.append(SteeringNavigate.new())
	unit.target_position = Vector2(560, 120)
	var saved := world.snapshot()
	unit.height = "in a jump"
	same(world.restore(saved), OK)
	same(unit.height, "in a jump")
	step(world, 300)
	near(unit.position, unit.target_position, unit.radius)
	for node: Node in [wall, swamp, unit]:
		is_left_alone(node)


func test_a_3d_game_plays_as_with_our_own_classes() -> void:
	var world := manual_world()
	slab(Vector3(3, 1, 2), Vector3(20, 1, 20))
	var walls := subclass_of("SteeringObstacle3D")
	add(walls, {"shape": SteeringObstacle3D.Shape.LEVEL})
	var unit: Node = add(subclass_of("SteeringAgent3D"), {"position": Vector3(-3, 1, -4)})
	var crowd := subclass_of("SteeringCrowd3D")
	add(crowd, {"position": Vector3(-3, 1, 6), "count": 1, "spawn_area": Vector2.ONE})
	for node: Node in [unit, crowd]:
		node.behaviors.append(SteeringNavigate.new())
		node.target_position = node.position + Vector3(9, 0, 1)
	step(world, 300)
	near(unit.position, unit.target_position, unit.radius)
	near(crowd.get_positions([0])[0], crowd.target_position, crowd.radius)
	crowd.control = SteeringCrowd3D.ControlMode.IMMOVABLE
	for node: Node in [walls, unit, crowd]:
		is_left_alone(node)
