extends "../suite.gd"
## Nodes that something else moves, or that hear of their moves.

const START := Vector2(130, 70)
const GOAL := Vector2(430, 270)
const PACE := Vector2(120, 60)
## How far an agent moves in one tick at PACE.
const STRIDE := Vector2(2, 1)


func test_setting_global_position_teleports_even_through_a_wall() -> void:
	var wall: PackedVector2Array = [Vector2(300, -900), Vector2(300, 900)]
	add(SteeringObstacle2D.new(), {"polygon": wall})
	var unit: SteeringAgent2D = cruiser(START, PACE)
	var spatial: SteeringAgent3D = agent(Vector3(1, 2, 3), [], {"velocity": Vector3(3, 0, 0)})
	await ticks(5)
	unit.global_position = GOAL
	spatial.global_position = Vector3(-4, 7, 9)
	await ticks(1)
	near(unit.global_position, GOAL + STRIDE, 0.01)
	near(spatial.global_position, Vector3(-3.95, 7, 9), 0.01)


func test_a_transformed_parent_does_not_bend_the_motion() -> void:
	var parent: Node2D = add(Node2D.new(), {"position": GOAL, "rotation": 1.0})
	parent.scale = Vector2(2, 2)
	var unit: SteeringAgent2D = cruiser(Vector2(10, 0), PACE, {}, parent)
	var start := unit.global_position
	await ticks(10)
	near(unit.global_position, start + 10 * STRIDE, 0.01)
	near(unit.global_rotation, PACE.angle(), 0.001)
	parent.position += Vector2(50, 0)
	await ticks(10)
	near(unit.global_position, start + 20 * STRIDE + Vector2(50, 0), 0.01)


func test_a_transformed_parent_does_not_bend_the_motion_in_3d() -> void:
	var parent: Node3D = add(Node3D.new(), {"position": Vector3(4, 5, 6), "scale": Vector3.ONE * 2})
	parent.rotation.y = 1.0
	var pace := Vector3(1.2, 0, -0.6)
	var settings := {"velocity": pace, "rotation": Vector3(0, 0, 0.3)}
	var unit: SteeringAgent3D = agent(Vector3(1, 2, 3), [], settings, parent)
	var start := unit.global_position
	await ticks(10)
	near(unit.global_position, start + pace / 6, 1e-4)
	near(-unit.global_basis.z.normalized(), pace.normalized(), 1e-4)
	near(unit.rotation.z, 0.3, 1e-6)
	parent.rotation.x = 0.5
	start = unit.global_position
	await ticks(10)
	near(unit.global_position, start + pace / 6, 1e-4)


func test_a_node_that_listens_to_its_moves_is_moved_and_turned() -> void:
	var unit: SteeringAgent2D = cruiser(START, PACE)
	unit.set_notify_local_transform(true)
	await ticks(10)
	near(unit.position, START + 10 * STRIDE, 0.01)
	near(unit.rotation, PACE.angle(), 0.001)
