extends RefCounted
## Fetches the routes of agent nodes, and keeps them until the next exchange.
##
## A game asks about the same agents on every frame. So the first question after an exchange fetches
## the routes of all who were asked about before it, in one call.

const AgentProxy := preload("agent_proxy.gd")
const Bridge := preload("../../bridge/bridge.gd")
const GameApi := preload("../../bridge/game_api.gd")
const Ground := preload("../ground.gd")
const Messages := preload("../../bridge/messages.gd")
const Simulation := preload("../simulation/simulation.gd")

## A Route message for each handle.
var _known: Dictionary[int, Array] = {}
## The handles that have been asked about since the first of those was fetched.
var _asked: Dictionary[int, bool] = {}


## What SteeringAgent2D.get_route() returns, or its 3D twin.
static func corners_of(proxy: AgentProxy) -> Variant:
	var route := _route_of(proxy)
	var corners: PackedVector2Array = route[Messages.Route.CORNERS] if route else []
	if proxy.node is Node2D:
		return corners.duplicate()
	var height := Ground.height_of(proxy.node) if corners else 0.0
	if proxy.navigation:
		return proxy.navigation.lift(corners, height)
	return Ground.lift_points(corners, height)


static func length_of(proxy: AgentProxy) -> float:
	var route := _route_of(proxy)
	return route[Messages.Route.LENGTH] if route else 0.0


func forget() -> void:
	_known.clear()


static func _route_of(proxy: AgentProxy) -> Array:
	var simulation := proxy.simulation
	if not simulation or simulation.world_id < 0 or not proxy.node.is_inside_tree():
		return []
	# A thread group may not touch the nodes of others, so it gets the route of the last tick.
	if Simulation.Threads.is_main():
		if proxy.has_unsent_orders():
			simulation.send_commands()
		if proxy.navigation and proxy.behavior_list.navigator:
			proxy.navigation.plan_early(proxy)
			if proxy.has_unsent_orders():
				simulation.send_commands()
	return simulation.routes._find(simulation, proxy.handle) if proxy.handle >= 0 else []


func _find(simulation: Simulation, handle: int) -> Array:
	if handle not in _known:
		var handles: PackedInt32Array = [handle]
		if not _known:
			_asked.erase(handle)
			handles.append_array(_asked.keys())
			_asked.clear()
		var routes: Array = Bridge.result(GameApi.routes(simulation.world_id, handles), [])
		for index in routes.size():
			_known[handles[index]] = routes[index]
	_asked[handle] = true
	return _known.get(handle, [])
