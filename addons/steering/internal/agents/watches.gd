extends RefCounted
## Keeps one watch for each moving target, path and table that any agent uses.
##
## A watch emits [signal changed] when its users must describe themselves again, and is dropped
## once nobody listens.

const Steering_Asset := preload("asset.gd")
const Steering_Marker := preload("marker.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

var markers: Dictionary[int, Steering_Marker] = {}
var _assets: Dictionary[int, Steering_Asset] = {}


func marker(node: Node, simulation: Steering_Simulation) -> Steering_Marker:
	var key := node.get_instance_id()
	if key not in markers:
		markers[key] = Steering_Marker.new(node)
		markers[key].poll(simulation)
	return markers[key]


## [param source] is a path node or a resource that holds a table. A path has a second asset for
## flyers, [param in_air], with its heights.
func asset(source: Object, simulation: Steering_Simulation, in_air: bool) -> Steering_Asset:
	var key := -source.get_instance_id() if in_air else source.get_instance_id()
	if key not in _assets:
		_assets[key] = Steering_Asset.new(source, key, in_air)
		_assets[key].poll(simulation)
	return _assets[key]


func poll(simulation: Steering_Simulation) -> void:
	if markers:
		_poll(markers, simulation)
	if _assets:
		_poll(_assets, simulation)


func _poll(table: Dictionary, simulation: Steering_Simulation) -> void:
	for key: int in table.keys():
		if table[key].changed.has_connections():
			table[key].poll(simulation)
		else:
			table[key].drop(simulation)
			table.erase(key)
