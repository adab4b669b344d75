extends RefCounted
## Keeps an agent's route over Godot's navigation regions up to date, for its SteeringNavigate.

## The fields of what [method save] returns. Snapshots store them in this order.
enum Saved { SETTINGS, WAIT, FROM, GOAL, MAP_STATE }

const AgentProxy := preload("agent_proxy.gd")
const Ground := preload("../ground.gd")

## A target that keeps moving, or an agent that was pushed aside, gets a new route this often.
const _TICKS_BETWEEN_QUERIES := 12
## A target that is this many radii from the last one gets its route at once.
const _NEW_GOAL_RADII := 4.0

## The route's corners as "via", and as "target" its end if that falls short of the real one.
var settings := {}

var _wait := 0
var _from := Vector2.INF
var _goal := Vector2.INF
var _map_state := []


func plan(proxy: AgentProxy) -> void:
	_wait -= 1
	var agent := proxy.node
	var destination: Variant = _destination(proxy)
	if destination == null:
		_goal = Vector2.INF
		_use(proxy, {})
		return
	var goal := Ground.flat(destination)
	var is_new: bool = not goal.distance_to(_goal) < _NEW_GOAL_RADII * agent.radius
	if _wait > 0 and not is_new:
		return
	var server: Object = NavigationServer3D if agent is Node3D else NavigationServer2D
	var space: Resource = agent.get_world_3d() if agent is Node3D else agent.get_world_2d()
	var map: RID = space.navigation_map
	var layers: int = agent.navigation_layers
	var iteration: int = server.map_get_iteration_id(map)
	var map_state := [iteration, layers]
	var from := Ground.position_of(agent)
	if iteration == 0 or (map_state == _map_state and from == _from and goal == _goal):
		return
	_wait = _TICKS_BETWEEN_QUERIES
	_map_state = map_state
	_from = from
	_goal = goal
	var found: Variant = server.map_get_path(map, agent.global_position, destination, true, layers)
	var route := Ground.flat_points(found)
	var now := {"via": Ground.pairs(route.slice(1, -1))}
	if route and route[-1].distance_to(goal) > agent.radius:
		now["target"] = [route[-1].x, route[-1].y]
		if is_new or "target" not in settings:
			proxy.simulation.events.add(proxy, "unreachable")
	_use(proxy, now)


## The state that a snapshot must hold for a re-run to plan at the same ticks.
func save() -> Array:
	return [settings, _wait, _from, _goal, _map_state]


func load(state: Array) -> void:
	settings = state[Saved.SETTINGS]
	_wait = state[Saved.WAIT]
	_from = state[Saved.FROM]
	_goal = state[Saved.GOAL]
	_map_state = state[Saved.MAP_STATE]


func _destination(proxy: AgentProxy) -> Variant:
	var agent := proxy.node
	var path: NodePath = proxy.behavior_list.navigator.target
	if path.is_empty():
		return agent.target_position if proxy.aim != null else null
	var own := agent.get_node_or_null(path)
	return own.global_position if (own is Node3D if agent is Node3D else own is Node2D) else null


func _use(proxy: AgentProxy, now: Dictionary) -> void:
	if now != settings:
		settings = now
		proxy.mark(AgentProxy.BEHAVIORS)
