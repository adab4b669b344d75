extends RefCounted
## Sends a path or a table to Python once, however many agents use it, and again when it changes.

signal changed

## How a path is read: as a line on the ground, as one with heights, or as the points of a patrol.
enum Steering_Form { LINE, LINE_IN_AIR, POINTS }

const Curves := preload("curves.gd")
const Messages := preload("../../bridge/messages.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

var key := 0
## False while the source is freed, outside the tree or empty.
var usable := false
## For each point of a path as the core has it, the index of the curve's point there, or -1.
var waypoints := PackedInt32Array()

## A hash of what was last sent, which is the same in every run.
var digest := 0

var _source: Object
var _form: Steering_Form
var _curve: Resource
var _seen := []
var _stale := true


func _init(source: Object, own_key: int, form: Steering_Form) -> void:
	_source = source
	key = own_key
	_form = form
	if source is Resource:
		source.changed.connect(_on_changed)


func poll(simulation: Steering_Simulation) -> void:
	var alive := is_instance_valid(_source)
	if not (alive and _source is Resource):
		var now: Array = Curves.state_of(_source) if alive and _source.is_inside_tree() else []
		if now != _seen:
			_seen = now
			_stale = true
			_watch(_source.curve if now else null)
	if not _stale:
		return
	_stale = false
	var description := []
	if _seen:
		waypoints.clear()
		if _form == Steering_Form.POINTS:
			description = Curves.describe_points(_source, waypoints)
		else:
			description = Curves.describe(_source, waypoints, _form == Steering_Form.LINE_IN_AIR)
	elif alive and _source is Resource:
		description = _source._describe()
	usable = not description.is_empty()
	# Snapshots store this hash, which leaves out the kind and the label.
	digest = hash(description.slice(Messages.Asset.OPTIONS))
	if usable:
		simulation.commands.post(Messages.put_asset(key, description))
	changed.emit()


func drop(simulation: Steering_Simulation) -> void:
	simulation.commands.post(Messages.forget_asset(key))


func _watch(curve: Resource) -> void:
	if curve != _curve:
		if _curve:
			_curve.changed.disconnect(_on_changed)
		if curve:
			curve.changed.connect(_on_changed)
		_curve = curve


func _on_changed() -> void:
	_stale = true
