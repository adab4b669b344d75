@tool
extends TextureRect
## A baked surface as a picture, laid out like the rule grid. The tooltip reads a value off it.

const Sets := preload("sets.gd")

const _HEIGHT := 90.0
const _PIXELS := Vector2i(181, 61)

var _surface := PackedFloat32Array()
var _columns := 0


func _init() -> void:
	expand_mode = EXPAND_IGNORE_SIZE
	texture_filter = TEXTURE_FILTER_LINEAR
	custom_minimum_size.y = _HEIGHT * EditorInterface.get_editor_scale()


func _get_tooltip(at: Vector2) -> String:
	if not texture:
		return ""
	var share := (at / size).clampf(0.0, 1.0)
	var values := [share.y * 100.0, lerpf(-90.0, 90.0, share.x), _turn_at(share)]
	return "Distance %d%%, angle %d°: turn %.1f°" % values


func present(surface: PackedFloat32Array, columns: int) -> void:
	if surface == _surface or columns < 2 or surface.size() < 2 * columns:
		return
	_surface = surface
	_columns = columns
	var image := Image.create_empty(_PIXELS.x, _PIXELS.y, false, Image.FORMAT_RGB8)
	var last := Vector2(_PIXELS - Vector2i.ONE)
	for y in _PIXELS.y:
		for x in _PIXELS.x:
			image.set_pixel(x, y, Sets.color_of_turn(_turn_at(Vector2(x, y) / last)))
	texture = ImageTexture.create_from_image(image)


func _turn_at(share: Vector2) -> float:
	var rows := floori(_surface.size() / float(_columns))
	return _surface[roundi(share.y * (rows - 1)) * _columns + roundi(share.x * (_columns - 1))]
