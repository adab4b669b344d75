extends "../suite.gd"
## Behaviours that a game writes in GDScript or Python.

const Wind := preload("../behaviors/wind.gd")
const DRIFT := "res://behaviors/drift.py"
const START := Vector2(130, 70)
const HEADER := "from steering.behaviors import CustomBehavior\nclass Own(CustomBehavior):\n"


func test_gdscript_forces_are_weighed_like_any_other() -> void:
	var strong: Resource = with(Wind.new(), {"weight": 2.0})
	var cross: Resource = with(Wind.new(), {"force": Vector2(0, -60)})
	var unit: SteeringAgent2D = agent(START, [strong, cross])
	var spatial: Node = agent(Vector3.ONE, [with(Wind.new(), {"force": Vector3(6, 0, -3)})])
	await ticks(10)
	near(unit.velocity, Vector2(40, 10), 0.01)
	near(spatial.velocity, Vector3(1, 0, -0.5), 0.001)
	same(unit.explain()[1].type, "wind")


func test_a_gdscript_error_is_shown_once_and_the_rest_goes_on() -> void:
	var wind := Wind.new()
	var units := [agent(START, [wind]), agent(-START, [wind])]
	var other: SteeringAgent2D = cruiser(Vector2(0, 500), Vector2(60, 0))
	await ticks(5)
	wind.broken = true
	await ticks(10)
	one_error("wind.gd:8")
	same(units[0].explain()[0].force, Vector2.ZERO)
	near(other.position.x, 15.0, 0.01)


func test_a_gdscript_force_must_be_a_finite_vector() -> void:
	var unit: SteeringAgent2D = agent(START, [with(Wind.new(), {"force": Vector2(NAN, 1)})])
	await ticks(5)
	var line := ":7" if (Wind as Script).has_source_code() else ""
	one_error("wind.gd%s: _steer() must return a finite Vector2" % line)
	same(unit.position, START)


func test_a_python_behaviour_runs_with_live_settings() -> void:
	var gentle := _python(DRIFT)
	var units := [agent(START, [gentle]), agent(-START, [_python(DRIFT, {"push": 120})])]
	await ticks(10)
	near(units[0].velocity, Vector2(20, 10), 0.01)
	near(units[1].velocity, Vector2(40, 20), 0.01)
	gentle.settings["push"] = 180.0
	await ticks(10)
	near(units[0].velocity, Vector2(80, 40), 0.01)


func test_a_python_file_is_read_however_it_was_saved() -> void:
	var text := FileAccess.get_file_as_string(DRIFT).replace("\n", "\r\n")
	var forms := [
		PackedByteArray([0xEF, 0xBB, 0xBF]) + text.to_utf8_buffer(),
		PackedByteArray([0xFF, 0xFE]) + text.to_utf16_buffer(),
		("# coding: latin-1\n" + text + "'").to_ascii_buffer() + PackedByteArray([0xE9, 0x27]),
	]
	for form: PackedByteArray in forms:
		FileAccess.open("user://saved.py", FileAccess.WRITE).store_buffer(form)
		var unit: SteeringAgent2D = agent(START, [_python("user://saved.py")])
		await ticks(10)
		near(unit.velocity, Vector2(20, 10), 0.01)
		unit.free()


func test_a_python_error_is_shown_once_with_file_and_line() -> void:
	var file := _write("broken", FileAccess.get_file_as_string(DRIFT))
	var unit: SteeringAgent2D = walker(START, Vector2(300, 200))
	unit.behaviors.append(_python(file, {"broken": true}))
	await wait_for(unit.arrived)
	one_error("broken.py:13: RuntimeError: out of order")


func test_each_mistake_in_python_is_named() -> void:
	var steer := HEADER + "  def steer(self, agents, dt):\n    "
	var cases := {
		"missing.py: there is no such Python file": _python("res://missing.py"),
		"a.py:2: SyntaxError": _python(_write("a", "x = 1\ndef (")),
		"b.py:1: SystemExit": _python(_write("b", "raise SystemExit")),
		"c.py: defines no subclass": _python(_write("c", "x = 1")),
		"d.py:3: ValueError: steer() must return shape": _python(_write("d", steer + "pass")),
		"must return finite": _python(_write("e", steer + "return [[1e999, 0]]")),
		'unknown setting "psh"; did you mean "push"?': _python(DRIFT, {"psh": 1}),
		"drift.py: push: must be at least 0": _python(DRIFT, {"push": -1}),
		"push: must be a single value": _python(DRIFT, {"push": Vector2.ONE}),
		'unknown class "Drif"': with(_python(DRIFT), {"python_class": "Drif"}),
	}
	for message: String in cases:
		var unit: SteeringAgent2D = cruiser(START, Vector2(60, 0), {"velocity": Vector2.ZERO})
		unit.behaviors.push_front(cases[message])
		await ticks(4)
		one_error(message)
		above(unit.velocity.x, 20.0)
		unit.free()


func _python(file: String, settings := {}) -> SteeringPythonBehavior:
	var behavior: SteeringPythonBehavior = with(SteeringPythonBehavior.new(), {"file": file})
	behavior.settings.assign(settings)
	return behavior


func _write(stem: String, source: String) -> String:
	var path := "user://%s.py" % stem
	FileAccess.open(path, FileAccess.WRITE).store_string(source)
	return path
