@tool
extends RefCounted
## Makes circles that look round at any size, for the overlay and the editor's gizmos.

## How far a side may lie from the true circle, in pixels.
const _SAG := 0.1
const _FEWEST := 16
const _MOST := 512


## A closed line. [param pixels] is the radius on the screen, which decides how many sides it has.
static func points(center: Vector2, radius: float, pixels: float) -> PackedVector2Array:
	var wanted := PI * sqrt(pixels / (2.0 * _SAG)) if is_finite(pixels) else 0.0
	# With a multiple of four, the ring has a point at its top.
	var sides := 4 * ceili(clampf(wanted, _FEWEST, _MOST) / 4.0)
	var ring := PackedVector2Array()
	for index in sides:
		ring.append(center + Vector2.from_angle(TAU * index / sides) * radius)
	ring.append(ring[0])
	return ring
