@tool
extends EditorInspectorPlugin
## Offers to start a polygon for an obstacle that has no points yet.

const Catalog := preload("../catalog.gd")
const Edits := preload("../edits.gd")


func _can_handle(object: Object) -> bool:
	return Catalog.has_outline(object)


func _parse_property(
	object: Object,
	_type: Variant.Type,
	name: String,
	_hint: PropertyHint,
	_hint_text: String,
	_usage: int,
	_wide: bool
) -> bool:
	if (
		name == "polygon"
		and object.polygon.is_empty()
		and object._actual_shape() != SteeringObstacle2D.Shape.LEVEL
	):
		var button := Button.new()
		button.text = "Create Points"
		button.icon = EditorInterface.get_editor_theme().get_icon(&"Edit", &"EditorIcons")
		button.tooltip_text = "Starts an outline whose points you can drag in the viewport."
		button.pressed.connect(_create_points.bind(object))
		add_custom_control(button)
	return false


func _create_points(obstacle: Node) -> void:
	var half: Vector2 = obstacle.size / 2.0
	var points: PackedVector2Array = [-half, half * Vector2(1, -1), half, half * Vector2(-1, 1)]
	if obstacle.shape == SteeringObstacle2D.Shape.WALL:
		points = [Vector2(-obstacle.size.x, 0.0), Vector2(obstacle.size.x, 0.0)]
	Edits.change(obstacle, "Create Obstacle Points", &"polygon", points)
