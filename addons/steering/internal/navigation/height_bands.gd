extends RefCounted
## Divides a patch into bands of height, which are baked one by one.
##
## The baker has only so many layers. If one bake had to span a level and a body that is parked far
## below it, a layer would be thicker than a wall is high.

const Core := preload("../core_facts.gd")


## Returns the lowest and the highest point of each band, from below. The bands hold all of
## [param faces] that are no steeper than [param max_slope]. A band ends only under a gap of more
## than [param clearance], and only if it would otherwise be thicker than [param thickness].
static func of(
	faces: PackedVector3Array, max_slope: float, clearance: float, thickness: float
) -> PackedVector2Array:
	var bands := PackedVector2Array()
	for floors in _merged(_floors_in(faces, max_slope), clearance):
		if bands and floors.y - bands[-1].x <= thickness:
			bands[-1].y = floors.y
		elif floors.length() <= Core.MAX_COORDINATE:
			bands.append(floors)
	return bands


static func _floors_in(faces: PackedVector3Array, max_slope: float) -> PackedVector2Array:
	var spans := PackedVector2Array()
	for index in range(0, faces.size(), 3):
		var a := faces[index]
		var b := faces[index + 1]
		var c := faces[index + 2]
		if Plane(a, b, c).normal.y > maxf(cos(max_slope) - 1e-3, 0.0):
			spans.append(Vector2(a.min(b).min(c).y, a.max(b).max(c).y))
	return spans


static func _merged(spans: PackedVector2Array, gap: float) -> PackedVector2Array:
	spans.sort()
	var merged := PackedVector2Array()
	for span in spans:
		if merged and span.x <= merged[-1].y + gap:
			merged[-1].y = maxf(merged[-1].y, span.y)
		else:
			merged.append(span)
	return merged
