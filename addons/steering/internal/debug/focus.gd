extends Node
## Follows the pointer, to know which agent it is over and which one was clicked last.
##
## It only watches. The game gets every event as it would without the overlay.

signal changed

const Ground := preload("../ground.gd")
const Steering_Pen := preload("pen.gd")

## An agent that is smaller on the screen can still be pointed at from this far, in pixels.
const _REACH := 10.0

## The nodes to choose from. Some may have been freed.
var agents := []

# Instance ids, or 0.
var _hovered := 0
var _selected := 0
var _pointer := Vector2.INF


func _input(event: InputEvent) -> void:
	if event is InputEventMouse:
		_pointer = event.position
	if event is InputEventMouseButton and event.pressed and event.button_index == MOUSE_BUTTON_LEFT:
		var clicked := _under_pointer()
		_selected = 0 if clicked == _selected else clicked
		changed.emit()


func _notification(what: int) -> void:
	if what == NOTIFICATION_WM_MOUSE_EXIT:
		_pointer = Vector2.INF


func _process(_delta: float) -> void:
	var now := _under_pointer()
	if now != _hovered:
		_hovered = now
		changed.emit()


func includes(agent: Node) -> bool:
	return agent.get_instance_id() in [_hovered, _selected]


func _under_pointer() -> int:
	var best := 0
	var least := INF
	for agent: Variant in agents if _pointer.is_finite() else []:
		if Steering_Pen.can_draw(get_parent(), agent):
			var pen := Steering_Pen.new(get_parent(), agent)
			var center := Ground.position_of(agent)
			var distance := pen.project(center).distance_to(_pointer)
			if distance < least and distance < maxf(_REACH, pen.pixels(center, agent.radius)):
				least = distance
				best = agent.get_instance_id()
	return best
