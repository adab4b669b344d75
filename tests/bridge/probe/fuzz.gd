extends SceneTree
## Sends random values of every variant type to Python and back. Arguments: seed, rounds.

const Bridge := preload("res://addons/steering/bridge/bridge.gd")
const NUMBERS_ARRAYS := [
	TYPE_PACKED_BYTE_ARRAY,
	TYPE_PACKED_INT32_ARRAY,
	TYPE_PACKED_INT64_ARRAY,
	TYPE_PACKED_FLOAT32_ARRAY,
	TYPE_PACKED_FLOAT64_ARRAY,
	TYPE_PACKED_VECTOR2_ARRAY,
	TYPE_PACKED_VECTOR3_ARRAY,
]
const ODD_LETTERS := [0x1, 0xA, 0xD, 0x7F, 0x80, 0x7FF, 0xFEFF, 0xFFFD, 0xFFFF, 0x10000, 0x10FFFF]

var _carried := [TYPE_NIL, TYPE_BOOL, TYPE_INT, TYPE_FLOAT, TYPE_STRING] + NUMBERS_ARRAYS
var _random := RandomNumberGenerator.new()
var _first_refused := ""


func _init() -> void:
	_random.seed = int(OS.get_cmdline_user_args()[0])
	var rounds := int(OS.get_cmdline_user_args()[1])
	var report := {"echoed": 0, "refused": 0, "wrong": []}
	_play(200, report)
	var blocks: int = Bridge.invoke("probe.blocks")
	var memory := OS.get_static_memory_usage()
	_play(rounds, report)
	report.python_growth = Bridge.invoke("probe.blocks") - blocks
	report.godot_growth = OS.get_static_memory_usage() - memory
	print("RESULT ", JSON.stringify(report))
	quit()


func _play(rounds: int, report: Dictionary) -> void:
	for _round in rounds:
		_first_refused = ""
		var value: Variant = _value(0)
		var before := var_to_bytes(value)
		var answer: Variant = Bridge.attempt("probe.echo", [value])
		var right: bool
		if answer is Bridge.Steering_Failure:
			report.refused += 1
			right = answer.message.contains("type %s cannot" % _first_refused)
		else:
			report.echoed += 1
			right = _first_refused.is_empty() and var_to_bytes(answer) == before
		if not (right and var_to_bytes(value) == before) and report.wrong.size() < 5:
			report.wrong.append(before.hex_encode())


func _value(depth: int) -> Variant:
	var type: int = _carried[_random.randi() % _carried.size()]
	if _random.randf() < 0.1:
		type = _random.randi() % TYPE_MAX
	if type in [TYPE_ARRAY, TYPE_STRING_NAME] or _random.randf() < 0.4 - 0.1 * depth:
		return range(_random.randi() % 6).map(
			func(_index: int) -> Variant: return _value(depth + 1)
		)
	if type in NUMBERS_ARRAYS:
		return _packed(type)
	if type == TYPE_STRING:
		return _text()
	if type == TYPE_INT:
		return _bytes(8).decode_s64(0)
	if type == TYPE_FLOAT:
		return [_bytes(8).decode_double(0), INF, -0.0, NAN][_random.randi() % 4]
	return _other(type)


func _other(type: int) -> Variant:
	if type not in _carried and _first_refused.is_empty():
		_first_refused = type_string(type)
	# For a browser Godot encodes the values, and writes an Object that is null as a plain null.
	if type == TYPE_OBJECT and OS.has_feature("web"):
		return self
	return type_convert(_random.randi() % 2, type)


func _packed(type: int) -> Variant:
	# 24 bytes hold a whole number of elements of every type.
	var bytes := _bytes(24 * [0, 1, _random.randi() % 20][_random.randi() % 3])
	var conversions := [
		bytes.duplicate,
		bytes.to_int32_array,
		bytes.to_int64_array,
		bytes.to_float32_array,
		bytes.to_float64_array,
		bytes.to_vector2_array,
		bytes.to_vector3_array,
	]
	return conversions[NUMBERS_ARRAYS.find(type)].call()


func _bytes(count: int) -> PackedByteArray:
	return PackedByteArray(range(count).map(func(_index: int) -> int: return _random.randi() % 256))


func _text() -> String:
	var text := ""
	for _index in _random.randi() % 8:
		var odd: int = ODD_LETTERS[_random.randi() % ODD_LETTERS.size()]
		text += char(odd if _random.randf() < 0.5 else _random.randi_range(1, 0xD7FF))
	return text
