class_name SteeringOrder
extends RefCounted
## An order to go somewhere, for one agent or for a group. It always ends.
##
## [codeblock]
## var result: SteeringOrder.Result = await SteeringOrder.move(guard, point).finished
## [/codeblock]
##
## An order sets the agents' target, so they need a behaviour that goes there, such as
## [SteeringNavigate]. You need not keep a reference to it.

## Emitted once, when the order has ended. That is never during [method move] or [method cancel], so
## you can always await it after those.
signal finished(result: SteeringOrder.Result)

## How an order stands.
enum Result {
	RUNNING,  ## It waits in a queue, or the agents are on their way.
	ARRIVED,  ## All its agents are there.
	UNREACHABLE,  ## One of them has no way there, or none has come nearer for ten seconds.
	CANCELLED,  ## It was cancelled, or has lost its target or all its agents.
}

const _Errand := preload("../internal/orders/errand.gd")
const _Threads := preload("../internal/threads.gd")

## How the order stands. It cannot be set.
var result: SteeringOrder.Result:
	get:
		return _steering_errand.result as SteeringOrder.Result
	set(_value):
		push_error("SteeringOrder: result cannot be set. Use cancel() to end an order.")

var _steering_errand := _Errand.new()


## Sends [param who] to [param where], and returns the order.
##
## [param who] is an agent, a body with an agent as its child, a crowd, or an Array of those.
## Several move as a group: at the pace of the slowest, and in their layout where there is room.
##
## [param where] is a point in global coordinates, or a node. A static body or an obstacle is
## reached at its nearest free wall.
##
## The agents leave their earlier orders. With [param queued], they carry those out first, and do
## not stop at the points in between. Setting an agent's target takes it out of all its orders.
static func move(who: Variant, where: Variant, queued := false) -> SteeringOrder:
	var order := SteeringOrder.new()
	_Threads.alone(order._steering_errand.give.bind(order, who, where, queued))
	return order


## Ends the order, if it has not ended. Its agents stop, or go on with their next order.
func cancel() -> void:
	_Threads.alone(_steering_errand.cancel)
