extends RefCounted
## Describes the walls of a target that is a static body or an obstacle.

const Ground := preload("../ground.gd")
const Level := preload("../obstacles/level.gd")
const Outlines := preload("../obstacles/outlines.gd")
const Shapes3D := preload("../obstacles/shapes_3d.gd")

## Of a body that has no obstacle, every side that is higher and steeper than this is a wall.
const _STEP := 0.05
const _SLOPE := PI / 4.0


static func is_one(node: Node) -> bool:
	return node is StaticBody2D or node is StaticBody3D or _is_obstacle(node) or Level.is_csg(node)


## The shapes in global coordinates, as [method Outlines.of] gives them.
static func shapes_of(building: Node) -> Array:
	var shapes := []
	var source := Level.source_of(building) if _is_obstacle(building) else building
	for obstacle: Node in [building] + building.get_children():
		if _is_obstacle(obstacle) and not Level.source_of(obstacle):
			shapes.append_array(Outlines.of(obstacle, obstacle))
	for part: Node in Level.parts_of(source, building is Node3D) if source else []:
		if part is TileMapLayer or (not Level.is_built(part) and part.disabled):
			continue
		shapes.append_array(
			Shapes3D.walls_of(part, _STEP, _SLOPE) if part is Node3D else Outlines.of(part, null)
		)
	return shapes


static func _is_obstacle(node: Node) -> bool:
	return node is SteeringObstacle2D or node is SteeringObstacle3D
