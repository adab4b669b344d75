extends RefCounted
## Decides which agents the debug overlay shows, and fetches what there is to know about them.

const Bridge := preload("../../bridge/bridge.gd")
const Canvas := preload("overlay_canvas.gd")
const GameApi := preload("../../bridge/game_api.gd")
const Ground := preload("../ground.gd")
const Simulation := preload("../simulation/simulation.gd")

## More than this would be unreadable, and slow.
const _MAX_AGENTS := 64

## Whether to show every agent, and not only the [member chosen] proxies.
var everyone := false
var chosen: Dictionary[RefCounted, bool] = {}

var _canvas: Canvas


## What SteeringAgent2D.explain() returns.
static func explain(proxy: RefCounted) -> Array[Dictionary]:
	var result: Array[Dictionary] = []
	if proxy.simulation and proxy.handle < 0:
		proxy.simulation.flush()
	for entries: Array in _fetch(proxy.simulation, [proxy.handle]) if proxy.handle >= 0 else []:
		for entry: Dictionary in entries:
			var force: Variant = Ground.lift(Vector2(entry.force[0], entry.force[1]), proxy.node)
			result.append({"type": entry.type, "force": force, "share": entry.share})
	return result


## Returns the core's explanation of each handle's agent, or nothing if that fails.
static func _fetch(simulation: Simulation, handles: PackedInt32Array) -> Array:
	if not handles:
		return []
	var text: Variant = Bridge.result(GameApi.explain(simulation.world_id, handles))
	var explanations: Array = JSON.parse_string(text) if text else []
	for index in explanations.size():
		simulation.handles.owners[handles[index]].behavior_list.name_scripts(explanations[index])
	return explanations


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE and is_instance_valid(_canvas):
		_canvas.get_parent().queue_free()


func refresh(simulation: Simulation) -> void:
	if not everyone and not chosen and not _canvas:
		return
	var agents: Array[Node] = []
	var handles := PackedInt32Array()
	for proxy: RefCounted in chosen.merged(simulation.present) if everyone else chosen:
		if proxy.handle >= 0 and proxy not in simulation.crowds and proxy.handle not in handles:
			agents.append(proxy.node)
			handles.append(proxy.handle)
			if handles.size() == _MAX_AGENTS:
				break
	var explanations := _fetch(simulation, handles)
	if not explanations:
		if is_instance_valid(_canvas):
			_canvas.get_parent().queue_free()
		_canvas = null
		return
	if not is_instance_valid(_canvas):
		_canvas = Canvas.new()
		var layer := CanvasLayer.new()
		layer.name = "SteeringOverlay"
		layer.layer = 100
		layer.add_child(_canvas)
		agents[0].get_viewport().add_child.call_deferred(layer, false, Node.INTERNAL_MODE_BACK)
	var walls: Variant = GameApi.walls_near(simulation.world_id, handles)
	_canvas.present(agents, explanations, Bridge.result(walls, PackedVector2Array()))
