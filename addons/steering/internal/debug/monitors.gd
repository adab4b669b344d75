extends RefCounted
## Shows step time and agent count, summed over all simulations, in the debugger's Monitors tab.

const _TIME := &"Steering/Step time (ms)"
const _AGENTS := &"Steering/Agents"

## The instance ids of the simulations.
static var _watched: Array[int] = []


static func add(simulation: int) -> void:
	if _watched.is_empty():
		Performance.add_custom_monitor(_TIME, _total_time)
		Performance.add_custom_monitor(_AGENTS, _total_agents)
	_watched.append(simulation)


static func remove(simulation: int) -> void:
	_watched.erase(simulation)
	if _watched.is_empty():
		Performance.remove_custom_monitor(_TIME)
		Performance.remove_custom_monitor(_AGENTS)


static func _total_time() -> float:
	var total := 0.0
	for id in _watched:
		var simulation := instance_from_id(id)
		total += simulation.step_microseconds / 1000.0 if simulation.present else 0.0
	return total


static func _total_agents() -> int:
	var total := 0
	for id in _watched:
		var simulation := instance_from_id(id)
		total += simulation.present.size() - simulation.crowds.size()
		for crowd: RefCounted in simulation.crowds:
			total += crowd.count
	return total
