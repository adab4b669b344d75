@tool
@icon("../icons/tile_walls.svg")
class_name SteeringTileWalls
extends Node
## Makes tiles that have no collision into walls for agents.
##
## Make it a child of a [TileMapLayer]. A [SteeringObstacle2D] that uses the layer then takes the
## whole cell of each chosen tile for a wall. If [member tiles] and [member custom_data] are both
## empty, every tile is a wall.

const _Warnings := preload("../internal/obstacles/obstacle_warnings.gd")

## The atlas coordinates of the tiles that are walls. The TileMap panel shows them when you point at
## a tile.
@export var tiles: Array[Vector2i] = []:
	set(value):
		tiles = value
		_review()

## The tile set's source that [member tiles] are in. -1 means any source.
@export_range(-1, 32, 1, "or_greater") var source_id := -1:
	set(value):
		source_id = value
		_review()

## The name of a custom data layer of the tile set. A tile is a wall if its value there is on, or is
## not zero or empty.
@export var custom_data := "":
	set(value):
		custom_data = value
		_review()


func _get_configuration_warnings() -> PackedStringArray:
	return _Warnings.of_tile_walls(self)


func _review() -> void:
	if Engine.is_editor_hint():
		update_configuration_warnings()
