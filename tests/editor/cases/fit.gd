@tool
extends "inspector_case.gd"
## Fits agents to their bodies with the inspector's button.


func play() -> void:
	await new_scene("fit_2d", Node2D.new())
	var floating := {"motion_mode": CharacterBody2D.MOTION_MODE_FLOATING, "scale": Vector2(2, 2)}
	var body: Node = add(CharacterBody2D.new(), "Body", floating)
	var feet := {"shape": CircleShape2D.new(), "position": Vector2(0, 12)}
	var shape: Node = add(CollisionShape2D.new(), "Shape", feet, body)
	var agent := await _agent(SteeringAgent2D.new(), Sprite2D.new(), body)
	seen["2d"] = await _fit(agent)
	await redo()
	await select(shape)
	var shown := {}
	var note := func(node: Node) -> void:
		if node == agent:
			shown.count = agent._get_configuration_warnings().size()
	get_tree().node_configuration_warning_changed.connect(note)
	var history := EditorInterface.get_editor_undo_redo()
	history.create_action("Grow", UndoRedo.MERGE_DISABLE, shape)
	history.add_do_property(shape.shape, &"radius", 30.0)
	history.add_undo_property(shape.shape, &"radius", 10.0)
	history.commit_action()
	await frames()
	seen.counts = [shown.get("count")]
	await undo()
	seen.counts.append(shown.get("count"))
	get_tree().node_configuration_warning_changed.disconnect(note)
	save()

	await new_scene("fit_3d", CharacterBody3D.new())
	var capsule := {"shape": CapsuleShape3D.new(), "position": Vector3(0, 1, 0)}
	capsule.shape.radius = 0.25
	add(CollisionShape3D.new(), "Shape", capsule)
	seen["3d"] = await _fit(await _agent(SteeringAgent3D.new(), MeshInstance3D.new(), root))
	save()


func _agent(agent: Node, picture: Node, body: Node) -> Node:
	add(agent, "Agent", {"behaviors": list([SteeringWander.new()])}, body)
	add(picture, "Picture", {}, agent)
	await select(agent)
	return agent


## What is seen before the click, after it, and after undo.
func _fit(agent: Node) -> Array:
	var states := [_state(agent)]
	await press(button("Fit to Body"))
	states.append(_state(agent))
	await undo()
	return states + [_state(agent)]


func _state(agent: Node) -> Dictionary:
	return {
		"warnings": agent._get_configuration_warnings(),
		"offered": button("Fit to Body").is_visible_in_tree(),
		"radius": agent.radius,
		"spots": pairs([agent.global_position, agent.get_child(0).global_position]),
	}
