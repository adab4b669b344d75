extends SceneTree
## Plays a demo without a window, and prints what happened.
##
## [code]godot --headless --fixed-fps 60 -s res://headless_demo.gd -- [DEMO] [SECONDS][/code]

const Demos := preload("shared/demos.gd")

const _EVENTS: Array[StringName] = [
	&"arrived", &"waypoint_reached", &"path_finished", &"stuck", &"unreachable"
]
const _REPORTS := 5

var _agents_and_crowds: Array[Node] = []
var _events: Dictionary[StringName, int] = {}


func _initialize() -> void:
	var arguments := OS.get_cmdline_user_args()
	var demo := arguments[0] if arguments else "armies"
	var seconds := arguments[1].to_float() if arguments.size() > 1 else 20.0
	if demo not in Demos.TITLES:
		printerr('There is no demo "%s". Choose from %s.' % [demo, ", ".join(Demos.TITLES.keys())])
		quit(2)
	elif not (seconds > 0.0 and is_finite(seconds)):
		printerr('The seconds must be a number above 0, not "%s".' % arguments[1])
		quit(2)
	else:
		_play.call_deferred(demo, seconds)


func _play(demo: String, seconds: float) -> void:
	var scene: Node = load(Demos.path_of(demo)).instantiate()
	root.add_child(scene)
	var hud: Hud = scene.get_node("Hud")
	_agents_and_crowds = scene.find_children("*", "", true, false).filter(
		func(node: Node) -> bool: return "behaviors" in node
	)
	for node in _agents_and_crowds:
		for event in _EVENTS:
			node.connect(event, func(details: Variant = null) -> void: _count(event, details))
	await physics_frame
	print("%s: %s" % [Demos.TITLES[demo], hud.caption])
	var moved := false
	for report in _REPORTS:
		for tick in ceili(seconds / _REPORTS * Engine.physics_ticks_per_second):
			await physics_frame
		var moving := _speeds().filter(func(speed: float) -> bool: return speed > 0.01).size()
		moved = moved or moving > 0
		var time := seconds * (report + 1) / _REPORTS
		print("%5.1f s  %d of %d agents moving  %s" % [time, moving, _speeds().size(), hud.status])
	for event in _events:
		print("%s: %d" % [event, _events[event]])
	if not moved and _events.is_empty():
		printerr("Nothing moved.")
	quit(0 if moved or _events else 1)


func _speeds() -> Array[float]:
	var speeds: Array[float] = []
	for node in _agents_and_crowds:
		var is_crowd := node is SteeringCrowd2D
		var velocities: Array = (
			Array(node.get_velocities(node.get_indices())) if is_crowd else [node.velocity]
		)
		for velocity: Variant in velocities:
			speeds.append(velocity.length())
	return speeds


## A crowd's signals carry the indices of all agents that the event is about.
func _count(event: StringName, details: Variant) -> void:
	_events[event] = _events.get(event, 0) + (details.size() if details is PackedInt32Array else 1)
