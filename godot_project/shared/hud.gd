class_name Hud
extends CanvasLayer
## The menu, the caption and the controls round each demo.

const Demos := preload("demos.gd")

@export var caption := ""
## The world whose debug drawing the Forces button switches.
@export var world: SteeringWorld

## A few words on how the demo is going.
var status := "":
	set(value):
		status = value
		%Status.text = value


func _ready() -> void:
	# It is saved hidden, or it would cover the level in the editor.
	show()
	%Caption.text = caption
	%Restart.pressed.connect(get_tree().reload_current_scene, CONNECT_DEFERRED)
	%Forces.visible = world != null
	if world:
		%Forces.button_pressed = world.debug_draw
		%Forces.toggled.connect(func(on: bool) -> void: world.debug_draw = on)
	var menu := ButtonGroup.new()
	for demo: String in Demos.TITLES:
		var button := _button(Demos.TITLES[demo], menu, %Menu)
		button.alignment = HORIZONTAL_ALIGNMENT_LEFT
		button.theme_type_variation = &"MenuEntry"
		button.size_flags_vertical = Control.SIZE_EXPAND_FILL
		button.button_pressed = Demos.path_of(demo) == owner.scene_file_path
		button.pressed.connect(_open.bind(demo), CONNECT_DEFERRED)
	for child in get_children():
		if child is Knob:
			_add_control(child)


func _open(demo: String) -> void:
	get_tree().change_scene_to_file(Demos.path_of(demo))


func _add_control(knob: Knob) -> void:
	var box := VBoxContainer.new()
	var label := Label.new()
	label.text = knob.name
	label.theme_type_variation = &"KnobLabel"
	box.add_child(label)
	box.add_child(_switch(knob) if knob.options else _slider(knob, label))
	%Knobs.add_child(box)


func _switch(knob: Knob) -> Control:
	var row := HBoxContainer.new()
	var choices := ButtonGroup.new()
	for index in knob.options.size():
		var button := _button(knob.options[index], choices, row)
		button.button_pressed = index == int(knob.get_value())
		button.pressed.connect(knob.set_value.bind(index))
	return row


func _slider(knob: Knob, label: Label) -> Control:
	var slider := HSlider.new()
	slider.custom_minimum_size = Vector2(160.0, 26.0)
	slider.focus_mode = Control.FOCUS_NONE
	slider.step = knob.step
	slider.max_value = knob.high
	slider.min_value = knob.low
	slider.value = knob.get_value()
	var show_value := func(value: float) -> void:
		label.text = "%s  %s" % [knob.name, String.num(value, 2).trim_suffix(".0")]
	show_value.call(slider.value)
	slider.value_changed.connect(show_value)
	slider.value_changed.connect(knob.set_value)
	return slider


func _button(text: String, choices: ButtonGroup, parent: Control) -> Button:
	var button := Button.new()
	button.text = text
	button.toggle_mode = true
	button.button_group = choices
	button.focus_mode = Control.FOCUS_NONE
	parent.add_child(button)
	return button
