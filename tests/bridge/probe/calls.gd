extends SceneTree
## Reports how the binding treats awkward calls, and the Python expressions in expressions.json.

const Bridge := preload("res://addons/steering/bridge/bridge.gd")


func _init() -> void:
	var report := {}
	for expression: String in JSON.parse_string(FileAccess.get_file_as_string("expressions.json")):
		report[expression] = _shown(Bridge.attempt("probe.evaluate", [expression]))
	for name: String in ["", "probe", "probe.throw", "..x", "nowhere.step", "probe.echo.__call__"]:
		report["name " + name] = _shown(Bridge.attempt(name))

	var cycle := []
	cycle.append(cycle)
	report.cycle = _shown(Bridge.attempt("probe.echo", [cycle]))
	cycle.clear()
	report.string_name = _shown(Bridge.attempt("probe.echo", [&"name"]))
	report.leading_mark = Bridge.attempt("probe.echo", [char(0xFEFF) + "a"]).length()

	var written := PackedFloat32Array([1, 2])
	var bystander := written.duplicate()
	Bridge.invoke("probe.evaluate", ["values[0].fill(7)", written])
	report.written = [Array(written), Array(bystander)]

	var lent := PackedInt64Array(range(1000))
	Bridge.invoke("probe.keep", [lent])
	lent.resize(1_000_000)
	lent.fill(-1)
	lent = PackedInt64Array()
	report.kept = Bridge.invoke("probe.evaluate", ["kept[0].sum()"])

	var sums := []
	sums.resize(64)
	var add := func(index: int) -> void:
		sums[index] = Bridge.invoke("probe.evaluate", ["sum(range(values[0]))", index])
	WorkerThreadPool.wait_for_group_task_completion(WorkerThreadPool.add_group_task(add, 64))
	report.threads = sums

	for _repeat in 3:
		report.raised = Bridge.invoke("probe.evaluate", ["1 / 0"])
	print("RESULT ", JSON.stringify(report))
	quit()


func _shown(answer: Variant) -> String:
	if answer is Bridge.Steering_Failure:
		return "failure: " + answer.message
	return var_to_str(answer)
