extends RefCounted
## Reads all the static collision on some physics layers, for the agents that jump. It stops nobody.

const Messages := preload("../../bridge/messages.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

## The core's layer for what it has read.
var layer: int

## Obstacles that are in no tree, and only hold the settings: one for each role.
var _obstacles: Array[Node] = []


## It reads the world that [param agent] is in, until [method stop].
func _init(simulation: Steering_Simulation, agent: Node, mask: int, own_layer: int) -> void:
	layer = own_layer
	var roles := [Messages.ShapeRole.PLATFORM]
	if agent is Node2D:
		roles.append(Messages.ShapeRole.ONE_WAY_PLATFORM)
	else:
		simulation.need_solids()
	for role: int in roles:
		var obstacle: Node = (
			SteeringObstacle2D.new() if agent is Node2D else SteeringObstacle3D.new()
		)
		obstacle.shape = obstacle.Shape.LEVEL
		obstacle.source = agent.get_tree().root
		obstacle.collision_mask = mask
		obstacle.layer = layer
		obstacle._steering_proxy.read_platforms(simulation, role)
		_obstacles.append(obstacle)


func stop() -> void:
	for obstacle in _obstacles:
		obstacle._steering_proxy.notify(Node.NOTIFICATION_EXIT_TREE)
		obstacle.free()
	_obstacles.clear()
