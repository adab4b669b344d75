extends RefCounted
## Answers an agent node's questions about its own route.

const Ground := preload("../ground.gd")
const Steering_AgentProxy := preload("agent_proxy.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")


## What SteeringAgent2D.get_route() returns, or its 3D twin.
static func corners_of(proxy: Steering_AgentProxy) -> Variant:
	var corners := PackedVector3Array()
	if _update_core(proxy):
		corners = proxy.simulation.routes.find(proxy.simulation.world_id, proxy.handle, corners)
	if proxy.node is Node2D:
		return Ground.flat_points(corners)
	if proxy.has_own_heights():
		return Transform3D(Basis.IDENTITY, Vector3.UP * proxy.footing.lift) * corners
	var height := Ground.height_of(proxy.node) if corners else 0.0
	if proxy.navigation:
		return proxy.navigation.lift(Ground.flat_points(corners), height)
	return Ground.lift_points(Ground.flat_points(corners), height)


static func length_of(proxy: Steering_AgentProxy) -> float:
	if not _update_core(proxy):
		return 0.0
	return proxy.simulation.distances.find(proxy.simulation.world_id, proxy.handle, 0.0)


## Sends the agent's new orders. Returns false if the core cannot be asked about it.
static func _update_core(proxy: Steering_AgentProxy) -> bool:
	var simulation := proxy.simulation
	if not simulation or simulation.world_id < 0 or not proxy.node.is_inside_tree():
		return false
	# A thread group may not touch the nodes of others, so it gets the route of the last tick.
	if Steering_Simulation.Threads.is_main():
		if proxy.has_unsent_orders() or simulation.navigation.is_waiting(proxy):
			simulation.settle(false)
			simulation.send_commands()
		if proxy.navigation and proxy.behavior_list.navigator:
			proxy.navigation.plan_early(proxy)
			if proxy.has_unsent_orders():
				simulation.send_commands()
	return proxy.handle >= 0
