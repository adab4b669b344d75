extends RefCounted
## Finds the changes in the scene for which Godot sends no signal.

const Pacing := preload("../navigation/pacing.gd")
const Poller := preload("poller.gd")
const Watches := preload("../agents/watches.gd")
const Steering_Proxy := preload("../agents/proxy.gd")
const Steering_Simulation := preload("simulation.gd")

## A tick makes at least this many quick checks of shapes, and each shape gets one within as many
## ticks.
const _QUICK_CHECKS := 8
## Each shape gets a full check within this many ticks.
const _FULL_CHECK_TICKS := 60

## Whether the present search must find every change, however long that takes.
var thorough := false
var watches := Watches.new()
var shape_checks := Poller.new(&"check")
var quick_shape_checks := Poller.new(&"quick_check")
## The proxies whose observe() is called in every search.
var observers: Dictionary[RefCounted, bool] = {}
## The proxies of new shapes that wait for their first check.
var unread: Dictionary[RefCounted, bool] = {}

var _next_handle := 0


## Has the proxies of whatever has changed mark themselves, or write their commands.
func search(simulation: Steering_Simulation, everything: bool) -> void:
	thorough = everything
	_check_an_agent(simulation.handles.owners)
	quick_shape_checks.poll(_QUICK_CHECKS, _QUICK_CHECKS)
	shape_checks.poll(1, 1 if thorough or simulation.gates.has_new_holders else _FULL_CHECK_TICKS)
	simulation.gates.has_new_holders = false
	var owners := simulation.handles.owners
	for handle: int in simulation.transform_sync.find_carried():
		owners[handle].follow_node(false)
	for handle in simulation.transform_sync.find_moved():
		owners[handle].follow_node(true)
	watches.poll(simulation)
	simulation.body_sync.observe(simulation)
	for proxy: RefCounted in observers.keys() if observers else []:
		proxy.observe()


## Reads the new shapes that wait: [param all], or those that fit into this frame's slice.
func read_shapes(simulation: Steering_Simulation, all: bool) -> void:
	if all:
		for proxy: RefCounted in unread.keys():
			proxy.check()
	elif unread:
		Pacing.spend(_read_a_shape.bind(simulation), false)


## What the core does with it counts toward the slice too.
func _read_a_shape(simulation: Steering_Simulation) -> bool:
	for proxy in unread:
		proxy.check()
		break
	while simulation.send_some():
		pass
	return not unread.is_empty()


func _check_an_agent(owners: Array[RefCounted]) -> void:
	for _try in mini(owners.size(), _QUICK_CHECKS):
		_next_handle = (_next_handle + 1) % owners.size()
		if owners[_next_handle] is Steering_Proxy:
			owners[_next_handle].check()
			return
