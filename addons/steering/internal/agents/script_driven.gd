extends "body.gd"
## Follows an agent that game code moves. The core derives its velocity from where it is placed.

## A move this many radii longer than twice the one before it is a teleport.
const _JUMP := 4.0

var _stride := 0.0


func observe(proxy: Steering_AgentProxy) -> void:
	if not proxy.keep_in_bounds():
		return
	var before := proxy.get_elevation()
	var rise := proxy.get_elevation() - before if proxy.note_height() and proxy.flies else 0.0
	var spot := Ground.position_of(_agent)
	var apart := spot - proxy.get_position()
	var stride := Vector3(apart.x, apart.y, rise).length()
	if stride > 0.0:
		proxy.move_to(spot, stride > 2.0 * _stride + _JUMP * _agent.radius)
	_stride = stride


func save() -> Array:
	return super() + [_stride]


func load(state: Array, spot: Variant) -> void:
	super(state.slice(0, -1), spot)
	_stride = state[-1]
