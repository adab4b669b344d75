@tool
extends EditorInspectorPlugin
## Offers to fit an agent to its body's collision shapes, for as long as it does not fit them.

const Catalog := preload("../catalog.gd")
const Edits := preload("../edits.gd")
const Steering_BodyFit := preload("../../internal/agents/body_fit.gd")


class Steering_Offer:
	extends VBoxContainer
	var _agent: Node
	var _label := Label.new()

	func _init(agent: Node) -> void:
		_agent = agent
		var editor_theme := EditorInterface.get_editor_theme()
		_label.autowrap_mode = TextServer.AUTOWRAP_WORD_SMART
		_label.add_theme_color_override(
			&"font_color", editor_theme.get_color(&"warning_color", &"Editor")
		)
		add_child(_label)
		var button := Button.new()
		button.text = "Fit to Body"
		button.icon = Catalog.editor_icon(
			&"CollisionShape3D" if agent is Node3D else &"CollisionShape2D"
		)
		button.tooltip_text = (
			"Puts the agent in the middle of the body's collision shapes, and gives it their radius."
			+ "\nIts children stay where they are."
		)
		button.pressed.connect(_fit)
		add_child(button)
		Edits.watch(_refresh)
		_refresh()

	func _refresh() -> void:
		_label.text = Steering_BodyFit.new(_agent).problem if is_instance_valid(_agent) else ""
		visible = not _label.text.is_empty()

	func _fit() -> void:
		var fit := Steering_BodyFit.new(_agent)
		if not fit.problem:
			return
		var history := EditorInterface.get_editor_undo_redo()
		history.create_action("Fit Agent to Body", UndoRedo.MERGE_DISABLE, _agent)
		_change(history, _agent, &"radius", fit.radius)
		if fit.shift:
			_change(history, _agent, &"position", _agent.position + fit.shift)
			_keep_children(history, fit.shift)
		history.commit_action()

	func _keep_children(history: EditorUndoRedoManager, shift: Variant) -> void:
		var frame: Variant = _agent.transform
		if not (frame.basis if _agent is Node3D else frame).determinant():
			return
		frame.origin *= 0.0
		var back: Variant = frame.affine_inverse() * shift
		for child in _agent.get_children():
			var follows := (
				child is Node3D if _agent is Node3D else child is Node2D or child is Control
			)
			if follows and not child.top_level:
				_change(history, child, &"position", child.position - back)

	func _change(
		history: EditorUndoRedoManager, node: Node, key: StringName, value: Variant
	) -> void:
		history.add_do_property(node, key, value)
		history.add_undo_property(node, key, node.get(key))


func _can_handle(object: Object) -> bool:
	return Catalog.is_agent(object)


func _parse_property(
	object: Object,
	_type: Variant.Type,
	name: String,
	_hint: PropertyHint,
	_hint_text: String,
	_usage: int,
	_wide: bool
) -> bool:
	if name == "radius":
		add_custom_control(Steering_Offer.new(object))
	return false
