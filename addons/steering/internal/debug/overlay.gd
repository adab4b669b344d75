extends RefCounted
## Decides which agents the debug overlay shows, and fetches what there is to know about them.

const Canvas := preload("overlay_canvas.gd")
const Ground := preload("../ground.gd")
const Simulation := preload("../simulation.gd")

## More than this would be unreadable, and slow.
const _MOST := 64

## Whether to show every agent, and not only the [member chosen] links.
var everyone := false
var chosen: Dictionary[RefCounted, bool] = {}

var _canvas: Canvas


## What SteeringAgent2D.explain() returns.
static func explain(link: RefCounted) -> Array[Dictionary]:
	var result: Array[Dictionary] = []
	if link.simulation and link.slot < 0:
		link.simulation.flush()
	for entries: Array in _fetch(link.simulation, [link.slot]) if link.slot >= 0 else []:
		for entry: Dictionary in entries:
			var force: Variant = Ground.lift(Vector2(entry.force[0], entry.force[1]), link.node)
			result.append({"type": entry.type, "force": force, "share": entry.share})
	return result


## Returns the core's explanation of each slot's agent, or nothing if that fails.
static func _fetch(simulation: Simulation, slots: PackedInt32Array) -> Array:
	var text: Variant = simulation.ask("explain", [slots]) if slots else null
	var explanations: Array = JSON.parse_string(text) if text else []
	for index in explanations.size():
		simulation.slots[slots[index]].recipe.name_scripts(explanations[index])
	return explanations


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE and is_instance_valid(_canvas):
		_canvas.get_parent().queue_free()


func refresh(simulation: Simulation) -> void:
	if not everyone and not chosen and not _canvas:
		return
	var agents: Array[Node] = []
	var slots := PackedInt32Array()
	for link: RefCounted in chosen.merged(simulation.present) if everyone else chosen:
		if link.slot >= 0 and link not in simulation.crowds and link.slot not in slots:
			agents.append(link.node)
			slots.append(link.slot)
			if slots.size() == _MOST:
				break
	var explanations := _fetch(simulation, slots)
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
	var walls: Variant = simulation.ask("walls_near", [slots])
	_canvas.present(agents, explanations, walls if walls else PackedVector2Array())
