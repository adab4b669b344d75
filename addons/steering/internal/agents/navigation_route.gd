extends RefCounted
## Keeps an agent's route over Godot's navigation regions up to date, for its SteeringNavigate.

## The fields of what [method save] returns. Snapshots store them in this order.
enum Saved { SETTINGS, WAIT, FROM, GOAL, MAP_STATE }

const Ground := preload("../ground.gd")
const Steering_AgentProxy := preload("agent_proxy.gd")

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
## In 3D, the height of each corner of the route.
var _heights: Dictionary[Vector2, float] = {}


## Returns Godot's path from the agent to a point, or to the nearest point that can be reached.
static func find(agent: Node, point: Variant) -> Variant:
	if _iteration(agent) == 0:
		return PackedVector3Array() if agent is Node3D else PackedVector2Array()
	var server: Object = NavigationServer3D if agent is Node3D else NavigationServer2D
	var layers: int = agent.navigation_layers
	return server.map_get_path(_map(agent), agent.global_position, point, true, layers)


static func can_reach(agent: Node, point: Variant) -> bool:
	var path: Variant = find(agent, point)
	if path.is_empty() or (agent is Node3D and absf(path[-1].y - point.y) > agent.height):
		return false
	return Ground.flat(path[-1]).distance_to(Ground.flat(point)) <= agent.radius


func plan(proxy: Steering_AgentProxy) -> void:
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
	var iteration := _iteration(agent)
	var map_state := [iteration, agent.navigation_layers]
	var from := Ground.position_of(agent)
	if iteration == 0 or (map_state == _map_state and from == _from and goal == _goal):
		return
	_wait = _TICKS_BETWEEN_QUERIES
	_map_state = map_state
	_from = from
	_goal = goal
	var found: Variant = find(agent, destination)
	var route := Ground.flat_points(found)
	_heights.clear()
	for index: int in route.size() if agent is Node3D else 0:
		_heights[route[index]] = found[index].y
	var now := {"via": Ground.pairs(route.slice(1, -1))}
	if route and route[-1].distance_to(goal) > agent.radius:
		now["target"] = [route[-1].x, route[-1].y]
		if is_new or "target" not in settings:
			proxy.simulation.events.add(proxy, "unreachable")
	_use(proxy, now)


## Does now what the next tick would do, for game code that asks for the route.
func plan_early(proxy: Steering_AgentProxy) -> void:
	plan(proxy)
	_wait += 1


## Gives the core's corners the heights of the regions. One that is not theirs gets the height of
## the corner before it, or [param height] if it is the first.
func lift(corners: PackedVector2Array, height: float) -> PackedVector3Array:
	var lifted := PackedVector3Array()
	for corner in corners:
		height = _heights.get(corner, height)
		lifted.append(Vector3(corner.x, height, corner.y))
	return lifted


## The state that a snapshot must hold for a re-run to plan at the same ticks.
func save() -> Array:
	return [settings, _wait, _from, _goal, _map_state]


func load(state: Array) -> void:
	settings = state[Saved.SETTINGS]
	_wait = state[Saved.WAIT]
	_from = state[Saved.FROM]
	_goal = state[Saved.GOAL]
	_map_state = state[Saved.MAP_STATE]


static func _map(agent: Node) -> RID:
	return (agent.get_world_3d() if agent is Node3D else agent.get_world_2d()).navigation_map


## How often the map has been built. It must not be asked for a path while this is 0.
static func _iteration(agent: Node) -> int:
	var server: Object = NavigationServer3D if agent is Node3D else NavigationServer2D
	return server.map_get_iteration_id(_map(agent))


func _destination(proxy: Steering_AgentProxy) -> Variant:
	var agent := proxy.node
	var path: NodePath = proxy.behavior_list.navigator.target
	if path.is_empty():
		return agent.target_position if proxy.aim != null else null
	var own := agent.get_node_or_null(path)
	return own.global_position if (own is Node3D if agent is Node3D else own is Node2D) else null


func _use(proxy: Steering_AgentProxy, now: Dictionary) -> void:
	if now != settings:
		settings = now
		proxy.mark(Steering_AgentProxy.BEHAVIORS)
