extends "body.gd"
## Follows an agent that game code moves. The core derives its velocity from where it is placed.

## A move this many radii longer than twice the one before it is a teleport.
const _JUMP := 4.0

var _stride := 0.0


func observe(proxy: AgentProxy) -> void:
	if not proxy.keep_in_bounds():
		return
	proxy.note_height()
	var spot := Ground.position_of(_agent)
	var stride := spot.distance_to(proxy.get_position())
	if stride > 0.0:
		proxy.move_to(spot, stride > 2.0 * _stride + _JUMP * _agent.radius)
	_stride = stride


func save() -> Array:
	return super() + [_stride]


func load(state: Array, spot: Variant) -> void:
	super(state.slice(0, -1), spot)
	_stride = state[-1]
