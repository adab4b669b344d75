@tool
extends StaticBody2D
## Paints the rectangles of this body as earth with grass on top. One-way platforms are paler.

const _EARTH := Color("3b465e")
const _GRASS := Color("4a8f6c")


func _draw() -> void:
	for collision: CollisionShape2D in get_children():
		var area := collision.transform * collision.shape.get_rect()
		draw_rect(area, Color(_EARTH, 0.4 if collision.one_way_collision else 1.0))
		draw_rect(Rect2(area.position, Vector2(area.size.x, 6.0)), _GRASS)
