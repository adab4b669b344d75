extends RefCounted
## Keeps the core's copies of a NavigationLink2D or NavigationLink3D: one for each map in use.

const Checks := preload("../checks.gd")
const Ground := preload("../ground.gd")
const Messages := preload("../../bridge/messages.gd")
const Steering_CommandBuffer := preload("../simulation/command_buffer.gd")
const Steering_RegionProxy := preload("region_proxy.gd")

var _node: Node
var _commands: Steering_CommandBuffer
var _seen := hash([])


func _init(node: Node, commands: Steering_CommandBuffer) -> void:
	_node = node
	_commands = commands


## [param map] is the world's navigation map, and [param reaches] has the core's maps, each with
## how far from its meshes an end may be.
func poll(map: RID, reaches: Dictionary[int, float]) -> void:
	var state := []
	if _node.enabled and _node.get_navigation_map() == map:
		state = [
			reaches,
			_node.get_global_start_position(),
			_node.get_global_end_position(),
			_node.bidirectional,
			_node.travel_cost,
			_node.enter_cost,
			_node.navigation_layers,
		]
	if hash(state) == _seen:
		return
	_seen = hash(state)
	# A link that has just been added has both ends in one place.
	if state.is_empty() or state[1] == state[2]:
		drop()
		return
	var ends := Ground.spatial_points([state[1], state[2]])
	var cost := Steering_RegionProxy.cost_of(state[4])
	var key := _node.get_instance_id()
	_commands.post(
		Messages.put_link(
			key,
			Checks.label(_node),
			reaches.keys(),
			reaches.values(),
			ends,
			state[3],
			cost,
			state[5],
			state[6]
		)
	)


func drop() -> void:
	_commands.post(Messages.put_link(_node.get_instance_id(), "", [], [], [], false, 1.0, 0.0, 0))
