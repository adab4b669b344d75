@tool
extends RefCounted
## Joins a SteeringCrowdGait to its crowd. Python keeps the values, and the crowd's view draws them.

const Bridge := preload("../../bridge/bridge.gd")
const Checks := preload("../checks.gd")
const Core := preload("../core_facts.gd")
const GameApi := preload("../../bridge/game_api.gd")
const Steering_CrowdProxy := preload("crowd_proxy.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

## The default stride, in radii. A person's two steps are about as long.
const _STRIDE_RADII := 4.0
const _MISPLACED := "Make it a child of a SteeringCrowd2D or a SteeringCrowd3D."

var _node: Node
var _proxy: Steering_CrowdProxy
var _simulation: Steering_Simulation


func _init(owner: Node) -> void:
	_node = owner


## Returns why the node has no effect where it is, or an empty string.
func find_problem() -> String:
	var crowd := _find_crowd()
	if not crowd:
		return _MISPLACED
	var siblings := crowd.get_children().slice(0, _node.get_index())
	if siblings.any(func(other: Node) -> bool: return other is SteeringCrowdGait):
		return "The crowd already has a SteeringCrowdGait."
	return ""


func enter() -> void:
	var problem := find_problem()
	if problem:
		push_warning("%s: does nothing here. %s" % [Checks.label(_node), problem])
	var crowd := _find_crowd()
	if crowd:
		_proxy = crowd._steering_proxy
		_proxy.gaits.append(_node)
		_simulation = Steering_Simulation.of(crowd)
		_simulation.drivers[self] = true


func exit() -> void:
	if _proxy:
		_proxy.gaits.erase(_node)
		_simulation.drivers.erase(self)
	_proxy = null
	_simulation = null


## Follows the step that the core has just taken, also while the crowd is hidden.
func drive(delta: float) -> void:
	if not _proxy or _proxy.handle < 0 or _proxy.gaits[0] != _node:
		return
	if _proxy.hold == Steering_CrowdProxy.Hold.PAUSED:
		return
	var stride: float = _node.stride_length
	stride = maxf(stride, Core.MIN_SIZE) if stride else _STRIDE_RADII * _proxy.node.radius
	var only_x := _proxy.behavior_list.side_view != null
	Bridge.result(GameApi.crowd_walk(_simulation.world_id, _proxy.handle, delta, stride, only_x))


func set_custom_data(indices: PackedInt32Array, values: PackedVector2Array) -> void:
	if _has_crowd():
		_proxy.ask(GameApi.crowd_write_custom.bind(indices, values))


func get_custom_data(indices: PackedInt32Array) -> PackedVector2Array:
	var none := PackedVector2Array()
	return _proxy.ask(GameApi.crowd_read_custom.bind(indices), none) if _has_crowd() else none


func _find_crowd() -> Node:
	var parent := _node.get_parent()
	return parent if parent is SteeringCrowd2D or parent is SteeringCrowd3D else null


func _has_crowd() -> bool:
	if not _proxy:
		var cause := "must be the child of a crowd in the running scene tree for this"
		push_error("%s: %s." % [Checks.label(_node), cause])
	return _proxy != null
