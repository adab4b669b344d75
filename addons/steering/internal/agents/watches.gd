extends RefCounted
## Keeps one watch for each moving target, path and table that any agent uses.
##
## A watch emits [signal changed] when its users must describe themselves again, and is dropped
## once nobody listens.

const Steering_Asset := preload("asset.gd")
const Steering_Marker := preload("marker.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

## Of a node's instance id. It is the highest of a count of all objects ever made.
const _UNUSED_BIT := 1 << 62

var markers: Dictionary[int, Steering_Marker] = {}
var _assets: Dictionary[int, Steering_Asset] = {}


func marker(node: Node, simulation: Steering_Simulation) -> Steering_Marker:
	var key := node.get_instance_id()
	if key not in markers:
		markers[key] = Steering_Marker.new(node)
		markers[key].poll(simulation)
	return markers[key]


## [param source] is a path node or a resource that holds a table. A path has one asset for each
## [param form] in which it is used.
func asset(
	source: Object, simulation: Steering_Simulation, form: Steering_Asset.Steering_Form
) -> Steering_Asset:
	var id := source.get_instance_id()
	var key: int = [id, -id, id ^ _UNUSED_BIT][form]
	if key not in _assets:
		_assets[key] = Steering_Asset.new(source, key, form)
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
