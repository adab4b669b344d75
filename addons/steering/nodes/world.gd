@tool
@icon("../icons/world.svg")
class_name SteeringWorld
extends Node
## Optional settings for all steering in a viewport: seed, threads, manual stepping, debug drawing.
##
## Agents work without this node. Put one anywhere in the scene, as you would a [WorldEnvironment].
## It also saves and restores the state of all agents, for save games and rollback networking.

const _Checks := preload("../internal/checks.gd")
const _Core := preload("../internal/core_facts.gd")
const _Simulation := preload("../internal/simulation/simulation.gd")
const _Snapshot := preload("../internal/simulation/snapshot.gd")
const _Warnings := preload("../internal/warnings.gd")

## The seed for the agents' random numbers. The same scene and seed give the same motion. Set it
## before the first physics tick.
@warning_ignore("shadowed_global_identifier") @export_range(0, 1000, 1, "or_greater") var seed := 0:
	set(value):
		if value >= 0 or _Checks.refuse(self, "seed", "must be at least 0, got %d" % value):
			seed = value
			_configure()

## How many threads share the work of a physics tick. 0 chooses the number automatically. The motion
## is the same with any number.
@export_range(0, _Core.MAX_THREADS) var threads := 0:
	set(value):
		if _Checks.number(self, "threads", value, 0, _Core.MAX_THREADS):
			threads = value
			_configure()

## If on, agents move only when you call [method step], and not on each physics tick.
@export var manual_stepping := false:
	set(value):
		manual_stepping = value
		_configure()

## Shows over the running game which agents move, wait or rest, for up to 128 agents. Point at one,
## or click it, to see its forces, probes and route, and why it waits.
@export var debug_draw := false:
	set(value):
		debug_draw = value
		_configure()

## The viewport's 2D and 3D simulations, while this node is in the tree.
var _simulations: Array[RefCounted] = []


func _notification(what: int) -> void:
	if Engine.is_editor_hint():
		return
	if what == NOTIFICATION_ENTER_TREE:
		_simulations = [_Simulation.of(self, false), _Simulation.of(self, true)]
		_configure()
	elif what == NOTIFICATION_EXIT_TREE:
		for simulation in _simulations:
			if simulation.configured_by == get_instance_id():
				simulation.set_manual(false)
				simulation.overlay.everyone = false
		_simulations = []


func _get_configuration_warnings() -> PackedStringArray:
	return _Warnings.of_world(self)


## Advances all agents by [param delta] seconds, moves their nodes and emits their signals.
func step(delta: float) -> void:
	if _is_running() and _Checks.number(self, "delta", delta, 0.0, _Core.MAX_DT):
		for simulation: RefCounted in _simulations.duplicate():
			if simulation.present:
				simulation.step(delta)


## Returns the state of all agents and crowds: motion, settings, targets, timers, routes and random
## numbers. Returns an empty array if that fails.
func snapshot() -> PackedByteArray:
	return _Snapshot.take(_simulations) if _is_running() else PackedByteArray()


## Goes back to the state in a [method snapshot]. From there, the same steps give exactly the same
## motion again. Nodes are found by their paths. Nodes that are not in the snapshot do not change. A
## damaged snapshot is refused with an error, and changes nothing.
func restore(data: PackedByteArray) -> Error:
	if not _is_running():
		return ERR_UNCONFIGURED
	var problem := _Snapshot.restore(_simulations, data)
	if problem:
		push_error("%s: cannot restore: %s." % [_Checks.label(self), problem])
		return ERR_INVALID_DATA
	return OK


func _is_running() -> bool:
	if _simulations.is_empty():
		push_error("%s: must be inside the running scene tree for this." % _Checks.label(self))
	elif not _Simulation.Threads.is_main():
		var cause := "this uses all agents, so it needs the main thread. Use call_deferred()."
		push_error("%s: %s" % [_Checks.label(self), cause])
		return false
	return not _simulations.is_empty()


func _configure() -> void:
	_Simulation.Threads.lock.lock()
	for simulation in _simulations:
		simulation.configure(get_instance_id(), seed, threads)
		simulation.set_manual(manual_stepping)
		simulation.overlay.everyone = debug_draw
	_Simulation.Threads.lock.unlock()
