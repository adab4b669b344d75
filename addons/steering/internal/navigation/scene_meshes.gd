extends RefCounted
## Finds the navigation regions and links in one world, and keeps the core's copies up to date.

const RegionMeshes := preload("region_meshes.gd")
const Steering_CommandBuffer := preload("../simulation/command_buffer.gd")
const Steering_LinkProxy := preload("link_proxy.gd")
const Steering_RegionProxy := preload("region_proxy.gd")

## The server's list of regions is read at most this often, because each tile is one.
const _CENSUS_TICKS := 30
## So many regions, and as many links, get a full check on each tick. The others wait their turn.
const _CHECKS_PER_TICK := 32.0

## Whether any node has given polygons.
var has_regions := false
## Whether the server has regions that no node shows. Only the server can plan on those.
var has_hidden_regions := false
## The highest step that any region has been baked for.
var step_height := 0.0
## How far above the floor the baker may have put the regions.
var lift := 0.0

var _space: Resource
var _server: Object
var _commands: Steering_CommandBuffer
var _regions: Dictionary[Node, Steering_RegionProxy] = {}
var _links: Dictionary[Node, Steering_LinkProxy] = {}
var _counted_iteration := -1
var _census_in := 0
var _region_turn := 0
var _link_turn := 0
var _reaches: Dictionary[int, float] = {}


## [param space] is a World2D or a World3D.
func _init(tree: SceneTree, space: Resource, commands: Steering_CommandBuffer) -> void:
	_space = space
	_server = NavigationServer3D if space is World3D else NavigationServer2D
	_commands = commands
	_search(tree.root)
	tree.node_added.connect(_on_node_added)


func poll_regions(thorough: bool) -> void:
	var map: RID = _space.navigation_map
	var margin: float = _server.map_get_edge_connection_margin(map)
	if not _server.map_get_use_edge_connections(map):
		margin /= 100.0
	var turns := 1 if thorough else ceili(_regions.size() / _CHECKS_PER_TICK)
	_region_turn += 1
	var place := _region_turn
	for node in _regions:
		place += 1
		if place % turns == 0 or not _regions[node].follow():
			_regions[node].poll(map, margin, thorough)
			if node is NavigationRegion3D and node.navigation_mesh:
				step_height = maxf(step_height, node.navigation_mesh.agent_max_climb)
				lift = maxf(lift, 2.0 * node.navigation_mesh.cell_height)
	has_regions = _regions.keys().any(
		func(node: Node) -> bool: return _regions[node].has_polygons()
	)
	_census_in -= 1
	var iteration: int = _server.map_get_iteration_id(map)
	if iteration != _counted_iteration and (_census_in < 0 or not has_regions):
		_counted_iteration = iteration
		_census_in = _CENSUS_TICKS
		has_hidden_regions = _server.map_get_regions(map).any(_is_hidden.bind({}))


## [param insets] has the core's maps, each with how far its meshes may end before the ground does.
func poll_links(insets: Dictionary[int, float], thorough: bool) -> void:
	var radius: float = _server.map_get_link_connection_radius(_space.navigation_map)
	var reaches: Dictionary[int, float] = {}
	for map in insets:
		reaches[map] = radius + insets[map]
	var links := _links.values()
	var turns := 1 if thorough or reaches != _reaches else ceili(links.size() / _CHECKS_PER_TICK)
	_reaches = reaches
	_link_turn += 1
	for index in range(_link_turn % turns, links.size(), turns) if links else []:
		links[index].poll(_space.navigation_map, reaches)


func _is_hidden(region: RID, verdicts: Dictionary) -> bool:
	var id: int = _server.region_get_owner_id(region)
	if id not in verdicts:
		var owner := instance_from_id(id) as Node
		if owner and owner.is_class("TileMap") and owner.get_child_count(true):
			owner = owner.get_child(0, true)
		var is_read := owner and RegionMeshes.is_source(owner, _space is World3D)
		# The server hears of a freed node a frame late.
		var is_gone := id != 0 and not is_instance_id_valid(id)
		verdicts[id] = (
			not is_gone
			and (not is_read or (owner.is_inside_tree() and RegionMeshes.is_hidden(owner)))
		)
	return verdicts[id]


func _search(node: Node) -> void:
	_on_node_added(node)
	for child in node.get_children(true):
		_search(child)


func _on_node_added(node: Node) -> void:
	var spatial := _space is World3D
	var is_link := node is NavigationLink3D if spatial else node is NavigationLink2D
	if not (is_link or RegionMeshes.is_source(node, spatial)) or not node.is_inside_tree():
		return
	var space: Resource = node.get_world_3d() if spatial else node.get_world_2d()
	if space != _space or node in _links or node in _regions:
		return
	if is_link:
		_links[node] = Steering_LinkProxy.new(node, _commands)
		_reaches = {}
	else:
		_regions[node] = Steering_RegionProxy.new(node, _commands)
	node.tree_exiting.connect(_on_node_leaving.bind(node), CONNECT_ONE_SHOT)


func _on_node_leaving(node: Node) -> void:
	var table: Dictionary = _links if node in _links else _regions
	table[node].drop()
	table.erase(node)
