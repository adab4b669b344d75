extends StaticBody3D
## A square of random hills, with a flat place for a house. Lengths are in metres.

const SIDE := 300
## The hills begin this far from the middle of the flat place, and are at their full height here.
const FLAT := 18.0
const FULL := 45.0

## The middle of the flat place.
var site: Vector3

var _waves: Vector2
var _height: float


func _init(random: RandomNumberGenerator) -> void:
	site = Vector3(random.randf_range(-90, 90), 0.0, random.randf_range(-90, 90))
	_waves = Vector2(random.randf_range(0.03, 0.09), random.randf_range(0.03, 0.09))
	_height = random.randf_range(2.0, 5.0)
	var heights := PackedFloat32Array()
	for z in SIDE + 1:
		for x in SIDE + 1:
			heights.append(ground_at(Vector3(x - SIDE / 2.0, 0.0, z - SIDE / 2.0)).y)
	var collision := CollisionShape3D.new()
	collision.shape = HeightMapShape3D.new()
	collision.shape.map_width = SIDE + 1
	collision.shape.map_depth = SIDE + 1
	collision.shape.map_data = heights
	add_child(collision)


## The ground over a point whose Y is 0.
func ground_at(point: Vector3) -> Vector3:
	var wave := sin(point.x * _waves.x) * cos(point.z * _waves.y)
	return point + Vector3.UP * _height * wave * smoothstep(FLAT, FULL, point.distance_to(site))
