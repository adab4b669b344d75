@tool
extends RefCounted
## Gives each behaviour of a list the name by which a SteeringMixer knows it.


## Returns a name for each entry, which is empty for an empty entry. A second "flee" is "flee_2".
static func of(behaviors: Array) -> PackedStringArray:
	var names := PackedStringArray()
	for behavior: SteeringBehavior in behaviors:
		var stem := _stem(behavior) if behavior else ""
		var name := stem
		var number := 1
		while name and name in names:
			number += 1
			name = "%s_%d" % [stem, number]
		names.append(name)
	return names


static func _stem(behavior: SteeringBehavior) -> String:
	var script: Script = behavior.get_script()
	var title := behavior.resource_name
	title = title if title else String(script.get_global_name()).trim_prefix("Steering")
	title = title if title else script.resource_path.get_file().get_basename()
	return title.to_snake_case().validate_node_name() if title else "behavior"
