extends RefCounted
## Decides which agents the debug overlay shows, and fetches what there is to know about them.

const Bridge := preload("../../bridge/bridge.gd")
const GameApi := preload("../../bridge/game_api.gd")
const Ground := preload("../ground.gd")
const Steering_Canvas := preload("overlay_canvas.gd")
const Steering_Report := preload("report.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

## More than this would be slow.
const _MAX_AGENTS := 128
## The details of more than this would be unreadable. Then the pointer chooses.
const _MAX_DETAILED := 3

## Whether to show every agent, and not only the [member chosen] proxies.
var everyone := false
var chosen: Dictionary[RefCounted, bool] = {}

var _canvas: Steering_Canvas


## What SteeringAgent2D.explain() returns.
static func explain(proxy: RefCounted) -> Array[Dictionary]:
	var result: Array[Dictionary] = []
	if proxy.simulation and proxy.handle < 0:
		proxy.simulation.flush()
	for entries: Array in _fetch(proxy.simulation, [proxy.handle]) if proxy.handle >= 0 else []:
		for entry: Dictionary in entries:
			var up: float = entry.force[2] if entry.force.size() > 2 else 0.0
			var force: Variant = Ground.lift(
				Vector2(entry.force[0], entry.force[1]), proxy.node, up
			)
			result.append({"type": entry.type, "force": force, "share": entry.share})
	return result


## Returns the core's explanation of each handle's agent, or nothing if that fails.
static func _fetch(simulation: Steering_Simulation, handles: PackedInt32Array) -> Array:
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


func refresh(simulation: Steering_Simulation) -> void:
	if not everyone and not chosen and not _canvas:
		return
	var proxies := _shown(simulation)
	var doings: Array = []
	if proxies:
		doings = Bridge.result(GameApi.activities(simulation.world_id, _handles(proxies)), [])
	if not doings:
		if is_instance_valid(_canvas):
			_canvas.get_parent().queue_free()
		_canvas = null
		return
	if not is_instance_valid(_canvas):
		_add_canvas(proxies[0].node.get_viewport(), simulation)
	var detailed := proxies.filter(_is_detailed.bind(proxies.size()))
	var explanations := _fetch(simulation, _handles(detailed))
	var reports: Array[Steering_Report] = []
	for index in proxies.size():
		var report := Steering_Report.new(
			proxies[index].node, doings[index], simulation.handles.owners
		)
		report.detailed = proxies[index] in detailed and not explanations.is_empty()
		if report.detailed:
			report.entries = explanations[detailed.find(proxies[index])]
		if report.detailed and proxies[index].behavior_list.jump:
			report.way = proxies[index].node.get_route()
		reports.append(report)
	var walls := PackedVector2Array()
	var borders := PackedVector3Array()
	if detailed:
		borders = Bridge.result(
			GameApi.borders_near(simulation.world_id, _handles(detailed)), borders
		)
		walls = Bridge.result(GameApi.walls_near(simulation.world_id, _handles(detailed)), walls)
	_canvas.present(reports, walls, borders)


func _shown(simulation: Steering_Simulation) -> Array:
	var proxies := []
	for proxy: RefCounted in chosen.merged(simulation.present) if everyone else chosen:
		if proxy.handle >= 0 and proxy not in simulation.crowds:
			proxies.append(proxy)
			if proxies.size() == _MAX_AGENTS:
				break
	return proxies


func _is_detailed(proxy: RefCounted, shown: int) -> bool:
	var among_few := shown <= _MAX_DETAILED or (proxy in chosen and chosen.size() <= _MAX_DETAILED)
	return among_few or _canvas.focus.includes(proxy.node)


func _handles(proxies: Array) -> PackedInt32Array:
	return PackedInt32Array(proxies.map(func(proxy: RefCounted) -> int: return proxy.handle))


func _add_canvas(viewport: Viewport, simulation: Steering_Simulation) -> void:
	_canvas = Steering_Canvas.new()
	# A paused game has no ticks, and that is when agents are easiest to point at.
	_canvas.focus.changed.connect(_on_focus_changed.bind(simulation.get_instance_id()))
	var layer := CanvasLayer.new()
	layer.name = "SteeringOverlay"
	layer.layer = 100
	layer.add_child(_canvas)
	viewport.add_child.call_deferred(layer, false, Node.INTERNAL_MODE_BACK)


func _on_focus_changed(simulation: int) -> void:
	refresh(instance_from_id(simulation))
