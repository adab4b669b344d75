@tool
extends RefCounted
## Reads a controller's sets for drawing. They may be anything, since they are edited freely.

const _TURN_COLORS: Array[Color] = [
	Color("b85bd6"), Color("6f63d2"), Color("27496d"), Color("2fa88a"), Color("f2cf4a")
]


## The names of the sets that are 3 or 4 numbers, from left to right.
static func names(sets: Dictionary) -> Array:
	var found := sets.keys().filter(func(name: Variant) -> bool: return _is_shape(sets[name]))
	found.sort_custom(func(a: Variant, b: Variant) -> bool: return peak(sets[a]) < peak(sets[b]))
	return found


## Where the set is fully true. For a shoulder that runs out to the end, that is where it begins.
static func peak(points: Variant) -> float:
	if points[0] == points[1]:
		return points[-2]
	if points[-1] == points[-2]:
		return points[1]
	return (points[1] + points[-2]) / 2.0


## The colour of a turn in degrees, which the curves, the rules and the surface share.
static func color_of_turn(turn: float) -> Color:
	var place := clampf(turn / 180.0 + 0.5, 0.0, 1.0) * (_TURN_COLORS.size() - 1)
	var index := mini(floori(place), _TURN_COLORS.size() - 2)
	return _TURN_COLORS[index].lerp(_TURN_COLORS[index + 1], place - index)


static func _is_shape(points: Variant) -> bool:
	if typeof(points) < TYPE_ARRAY or points.size() not in [3, 4]:
		return false
	for point: Variant in points:
		if not (point is float or point is int) or not is_finite(point):
			return false
	return true
