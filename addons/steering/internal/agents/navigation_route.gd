extends RefCounted
## Keeps an agent's route over Godot's navigation regions up to date, for its SteeringNavigate.

const Ground := preload("../ground.gd")
const Link := preload("agent_link.gd")

## A target that keeps moving, or an agent that was pushed aside, gets a new route this often.
const _TICKS_BETWEEN_QUERIES := 12

## The route's corners as "via", and as "target" its end if that falls short of the real one.
var settings := {}

var _wait := 0
var _from := Vector2.INF
var _goal := Vector2.INF
var _map_state := []


func plan(link: Link) -> void:
	_wait -= 1
	var agent := link.node
	var destination: Variant = _destination(link)
	if destination == null:
		_goal = Vector2.INF
		_use(link, {})
		return
	var goal := Ground.flat(destination)
	var is_new: bool = not goal.distance_to(_goal) < 4.0 * agent.radius
	if _wait > 0 and not is_new:
		return
	var server: Object = NavigationServer3D if agent is Node3D else NavigationServer2D
	var space: Resource = agent.get_world_3d() if agent is Node3D else agent.get_world_2d()
	var map: RID = space.navigation_map
	var layers: int = agent.navigation_layers
	var map_state := [server.map_get_iteration_id(map), layers]
	var from := Ground.position_of(agent)
	if map_state[0] == 0 or (map_state == _map_state and from == _from and goal == _goal):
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
			link.simulation.announce(link, "unreachable")
	_use(link, now)


## The state that a snapshot must hold for a re-run to plan at the same ticks.
func save() -> Array:
	return [settings, _wait, _from, _goal, _map_state]


func load(state: Array) -> void:
	settings = state[0]
	_wait = state[1]
	_from = state[2]
	_goal = state[3]
	_map_state = state[4]


func _destination(link: Link) -> Variant:
	var agent := link.node
	var path: NodePath = link.recipe.navigator.target
	if path.is_empty():
		return agent.target_position if link.aim != null else null
	var own := agent.get_node_or_null(path)
	return own.global_position if (own is Node3D if agent is Node3D else own is Node2D) else null


func _use(link: Link, now: Dictionary) -> void:
	if now != settings:
		settings = now
		link.mark(Link.BEHAVIORS)
