extends RefCounted
## Keeps the impulses of agent nodes until a tick is about to run.
##
## Only then is it known whether the agent is paused, whether it walks in side view, and which body
## it moves.

const Core := preload("../core_facts.gd")
const Ground := preload("../ground.gd")
const Steering_Proxy := preload("proxy.gd")

const _FASTEST := 1e-3 * Core.MAX_COORDINATE

## The sum for each agent's proxy, as a Vector2 or a Vector3.
var waiting: Dictionary[RefCounted, Variant] = {}


## What SteeringAgent2D.add_impulse() does, or its 3D twin.
static func add(proxy: Steering_Proxy, impulse: Variant) -> void:
	if proxy.is_running():
		var sums: Dictionary = proxy.simulation.impulses.waiting
		Steering_Proxy.Threads.lock.lock()
		sums[proxy] = sums[proxy] + impulse if proxy in sums else impulse
		Steering_Proxy.Threads.lock.unlock()


## A paused agent gets its impulse when the pause ends, as after a hit stop. A disabled one does
## not, since it may be waiting in a pool.
func write() -> void:
	for proxy: Steering_Proxy in waiting.keys():
		if proxy.hold == Steering_Proxy.Hold.PAUSED:
			continue
		if proxy.handle >= 0 and not proxy.hold and proxy.node.control == Core.STEERED:
			_write(proxy, waiting[proxy])
		waiting.erase(proxy)


## The core moves walkers only along the ground. What goes up or down is left to the physics body.
func _write(proxy: Steering_Proxy, impulse: Variant) -> void:
	# The core would refuse the whole batch if one sum were too large for its agent.
	var most: float = _FASTEST * proxy.node.mass
	var along := Ground.flat(impulse).limit_length(most)
	if proxy.side_view:
		along.y = 0.0
	var up := clampf(impulse.y, -most, most) if proxy.flies else 0.0
	if proxy.driver and impulse.y and not proxy.flies and (proxy.side_view or impulse is Vector3):
		proxy.driver.toss(impulse.y / proxy.node.mass)
	if along or up:
		proxy.simulation.commands.apply_impulse(proxy.handle, along, up)
