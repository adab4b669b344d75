@tool
extends EditorProperty
## Edits a distance for which 0 means automatic. At 0 it shows "auto" and the value in effect.

const Automatic := preload("../automatic.gd")
const Edits := preload("../edits.gd")

var _node: Node
var _slider := EditorSpinSlider.new()
## Covers the slider while there is no agent to work the value out for.
var _no_value := Label.new()


## [param node] is the agent or crowd, if one is known. [param hint] is that of a range.
func _init(node: Node, hint: String) -> void:
	_node = node
	_slider.suffix = hint.get_slice("suffix:", 1) if "suffix:" in hint else ""
	_slider.max_value = hint.get_slice(",", 1).to_float()
	_slider.step = hint.get_slice(",", 2).to_float()
	_slider.allow_greater = true
	_slider.flat = true
	_slider.value_changed.connect(
		func(value: float) -> void: emit_changed(get_edited_property(), value)
	)
	_no_value.text = "auto"
	_slider.add_child(_no_value, false, INTERNAL_MODE_FRONT)
	add_child(_slider)
	add_focusable(_slider)


func _ready() -> void:
	# The slider draws its label half transparent.
	var color := Color(get_theme_color(&"accent_color", &"Editor"), 2.0)
	_slider.add_theme_color_override(&"label_color", color)
	# The value depends on the agent and on other settings.
	Edits.watch(_update_property)


func _set_read_only(locked: bool) -> void:
	_slider.read_only = locked


func _update_property() -> void:
	var behavior := get_edited_object() as SteeringBehavior
	if not behavior:
		return
	var value: float = behavior.get(get_edited_property())
	var is_auto := value == 0.0
	var has_value := not is_auto or is_instance_valid(_node)
	if is_auto and has_value:
		value = _rounded(Automatic.values(behavior, _node)[get_edited_property()])
	_slider.set_value_no_signal(value)
	_slider.label = "auto" if is_auto else ""
	_slider.self_modulate.a = 1.0 if has_value else 0.0
	_no_value.visible = not has_value
	_slider.queue_redraw()


## Keeps four digits, which is what fits beside "auto".
func _rounded(value: float) -> float:
	return snappedf(value, pow(10.0, mini(0, str(int(value)).length() - 4)))
