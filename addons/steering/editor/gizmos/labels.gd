@tool
extends RefCounted
## Writes the names of figures over a viewport, each where it can be seen. An instance is one frame.

const _FONT_SIZE := 12.0
## Leaves room for the rulers and the viewport's own buttons.
const _MARGIN := Vector2(16.0, 48.0)

var _canvas: Control
var _taken: Array[Rect2] = []


func _init(canvas: Control) -> void:
	_canvas = canvas


## Names a closed figure at its highest point in view, and a line at its end. The points are on the
## screen.
func write(text: String, points: PackedVector2Array, color: Color) -> void:
	var scale := EditorInterface.get_editor_scale()
	var font := _canvas.get_theme_default_font()
	var size := roundi(_FONT_SIZE * scale)
	var extent := font.get_string_size(text, HORIZONTAL_ALIGNMENT_LEFT, -1, size)
	var closed := points[0] == points[-1]
	var shift := Vector2(-extent.x / 2.0 if closed else 8.0 * scale, -extent.y - 2.0 * scale)
	var view := Rect2(_MARGIN * scale, (_canvas.size - _MARGIN * scale).maxf(0.0))
	var spots := Array(points) if closed else [points[-1]]
	spots.sort_custom(func(one: Vector2, other: Vector2) -> bool: return one.y < other.y)
	if not closed:
		spots.append_array([points[-1] + Vector2(0.0, extent.y), points[0].lerp(points[-1], 0.5)])
	for spot: Vector2 in spots:
		var box := Rect2((spot + shift).round(), extent)
		if spot.is_finite() and view.encloses(box) and not _taken.any(box.intersects):
			_taken.append(box)
			var start := box.position + Vector2(0.0, font.get_ascent(size))
			_canvas.draw_string_outline(font, start, text, 0, -1, size, 5, Color(0, 0, 0, 0.8))
			_canvas.draw_string(font, start, text, 0, -1, size, Color(color.lightened(0.3), 1.0))
			return
