@tool
extends RefCounted
## What an agent node or a crowd walks on, and how high above it the node was put.
##
## Scenes have agents whose origin is not at their feet, agents that fly over the level, and levels
## with walls but no floor. So in 3D, where an agent is put decides whether it follows the ground.

## The fields of what [method save] returns. Snapshots store them in this order.
enum Saved { MAP, LAYERS, LIFT, OFFERED }

const Messages := preload("../../bridge/messages.gd")
const Steering_Proxy := preload("../agents/proxy.gd")

## The ground is looked for this many radii to the side. The core walks an agent back from there.
const REACH := 4.0
## A mesh ends a radius from a wall, and so this many radii from the end of a corner.
const _MARGIN := 1.5
## Heights that differ by less than this many radii are the same.
const _SAME := 0.1

## The core's navigation map and layers, as last sent.
var map := Messages.NO_MAP
var layers := 1
## How far above the mesh the feet are kept.
var lift := 0.0
## The map that the agent was last tried on. Negative if it must be tried again.
var offered := -1
## The highest step that a character's body climbs.
var step_height := 0.0
## Whether Godot's NavigationServer plans the agent's routes.
var asks_server := false


## Whether agents of this size are on the ground that [param floors] has found for them, from
## [param first] to [param end]. Those of a group need only be mostly under or over it. [param body]
## has a radius, a step height, and how far over level ground and under it they may be.
static func is_grounded(floors: Array, first: int, end: int, body: Dictionary) -> bool:
	if floors.is_empty():
		return false
	var rises: PackedFloat64Array = floors[Messages.Floors.RISES]
	var gaps: PackedFloat64Array = floors[Messages.Floors.GAPS]
	var covered := 0
	var is_near := false
	for index in range(first, end):
		var highest: float = _SAME * body.radius
		if gaps[index] <= _MARGIN * body.radius:
			highest = body.step_height if gaps[index] else INF
		if is_finite(gaps[index]) and rises[index] <= highest:
			covered += 1
			# One who is put deep under a slope is in a hill. Under a flat top, it is in a wall.
			var depth: float = body.depth if floors[Messages.Floors.LEVEL][index] else INF
			is_near = is_near or (-rises[index] <= body.drop and rises[index] <= depth)
	return is_near and 2 * covered >= end - first


func walks() -> bool:
	return map != Messages.NO_MAP


func send(proxy: Steering_Proxy, new_map: int, new_layers: int) -> void:
	var needs_layers := new_map != Messages.NO_MAP or not proxy.simulation.gates.proxies.is_empty()
	if new_map != map or (new_layers != layers and needs_layers):
		map = new_map
		layers = new_layers
		resend(proxy)
	if not walks():
		lift = 0.0


func resend(proxy: Steering_Proxy) -> void:
	proxy.simulation.commands.set_map(proxy.handle, map, layers)


## Takes the height at which the agents are over level ground, if it is the same for all. It may be
## as low as [param lowest], because Godot bakes regions a little above the floor.
func measure(floors: Array, first: int, end: int, radius: float, lowest: float) -> void:
	var least := INF
	var most := -INF
	var level := 0
	for index: int in range(first, end) if floors else []:
		if floors[Messages.Floors.LEVEL][index]:
			level += 1
			least = minf(least, -floors[Messages.Floors.RISES][index])
			most = maxf(most, -floors[Messages.Floors.RISES][index])
	if 2 * level > end - first and most - least <= _SAME * radius:
		lift = least if least >= lowest - _SAME * radius else 0.0


func save() -> Array:
	return [map, layers, lift, offered]


## Snapshots from before agents had meshes have no such state.
func load(state: Array) -> void:
	state = state if state else [Messages.NO_MAP, 1, 0.0, -1]
	map = state[Saved.MAP]
	layers = state[Saved.LAYERS]
	lift = state[Saved.LIFT]
	offered = state[Saved.OFFERED]
