extends RefCounted
## One piece of a level's collision, in global coordinates. It never changes, so threads share it.

const Ground := preload("../ground.gd")
const Hull := preload("hull.gd")
const Steering_Solid := preload("solid.gd")

## A piece with more triangles than this is not searched for a deck.
const _SIMPLE_FACES := 32
const _ROUGH_FACES := 200
const _MOST_SLICES := 24
## Corners nearer to a plane than this share of the piece's size are on it.
const _FLAT := 1e-6

static var _lock := Mutex.new()

var bounds: AABB
## The bounds on the ground plane.
var area: Rect2
## The same for pieces that give the same walkable surface.
var digest := 0
## Whether it may be terrain: a height map, or a mesh with many sloping triangles.
var rough := false
## The obstacle's settings.
var step_height := 0.0
var max_slope := 0.0

var _faces := PackedVector3Array()
## Each entry is the triangles of a convex part.
var _hulls: Array[PackedVector3Array] = []
## If valid, this makes the triangles.
var _maker: Callable
## The answers of [method may_slope_between].
var _slopes: Dictionary[Vector2, bool] = {}
## If valid, this returns an angle that none of the maker's triangles is steeper than.
var _steepest: Callable
## What [method ceilings] has made, by its arguments. Many small patches share a solid.
var _ceilings: Dictionary[Vector3, PackedVector3Array] = {}


static func digests_of(solids: Array[Steering_Solid]) -> PackedInt64Array:
	var digests := PackedInt64Array()
	for solid in solids:
		digests.append(solid.digest)
	digests.sort()
	return digests


## Those of [param solids] whose areas reach into the rectangle between two corners.
static func within(
	solids: Array[Steering_Solid], low: Vector2, high: Vector2
) -> Array[Steering_Solid]:
	var near: Array[Steering_Solid] = []
	for solid in solids:
		if solid.area.end.max(low) == solid.area.end and solid.area.position.max(high) == high:
			near.append(solid)
	return near


## [param triangles] has three corners for each triangle, clockwise from outside.
func add(triangles: PackedVector3Array, convex: bool) -> void:
	_faces.append_array(triangles)
	if convex:
		_hulls.append(triangles)


## Call this after the last [method add]. Returns false if there is nothing to stand on or to hit.
func close() -> bool:
	if _faces.is_empty():
		return false
	var low := _faces[0]
	var high := low
	for corner in _faces:
		low = low.min(corner)
		high = high.max(corner)
	var slopes := 0
	for index in range(0, _faces.size() if _hulls.is_empty() else 0, 3):
		var upward := Plane(_faces[index], _faces[index + 1], _faces[index + 2]).normal.y
		slopes += int(upward > cos(max_slope) and upward < 1.0 - _FLAT)
		if slopes > _ROUGH_FACES:
			rough = true
			break
	return _describe(AABB(low, high - low), hash(_faces))


## For a piece whose triangles take long to make. [param maker] is called on the baker's threads.
func defer(maker: Callable, steepest: Callable, box: AABB, content: int) -> bool:
	_maker = maker
	_steepest = steepest
	rough = true
	return _describe(box, content)


func faces() -> PackedVector3Array:
	return _maker.call() if _maker.is_valid() else _faces


## The triangles among which walls may be. A height map has none.
func built_faces() -> PackedVector3Array:
	return _faces


## Whether a face may be steeper than one angle, and no steeper than the other.
func may_slope_between(least: float, most: float) -> bool:
	var key := Vector2(cos(most) - _FLAT, cos(least) + _FLAT)
	_lock.lock()
	var may: Variant = _slopes.get(key)
	_lock.unlock()
	if may == null:
		may = _steepest.is_valid() and _steepest.call() >= least
		for index in range(0, _faces.size(), 3):
			var upward := Plane(_faces[index], _faces[index + 1], _faces[index + 2]).normal.y
			if key.x <= upward and upward <= key.y:
				may = true
				break
		_lock.lock()
		_slopes[key] = may
		_lock.unlock()
	return may


## The baker takes every shape for hollow, and would find rooms inside large ones. So from
## [param bottom] to [param top], convex parts get ceilings that leave an agent too little room.
func ceilings(height: float, bottom: float, top: float) -> PackedVector3Array:
	var key := Vector3(height, maxf(bottom, bounds.position.y), minf(top, bounds.end.y))
	_lock.lock()
	var all: Variant = _ceilings.get(key)
	_lock.unlock()
	if all == null:
		all = _make_ceilings(height, key.y, key.z)
		_lock.lock()
		_ceilings[key] = all
		_lock.unlock()
	return all


## If all that can be walked on is one convex polygon with nothing above it, returns its plane and
## its outline on the ground plane. Otherwise returns an empty array.
func deck() -> Array:
	if _faces.is_empty() or _faces.size() > 3 * _SIMPLE_FACES:
		return []
	var plane := Plane()
	var corners := PackedVector2Array()
	var covered := 0.0
	var tolerance := _FLAT * bounds.abs().end.abs().max(bounds.position.abs()).length()
	for index in range(0, _faces.size(), 3):
		var face := _faces.slice(index, index + 3)
		var own := Plane(face[0], face[1], face[2])
		if own.normal.y > maxf(cos(max_slope) - 1e-6, 1e-3):
			plane = plane if corners else own
			if face.size() != _count_on(plane, face, tolerance):
				return []
			corners.append_array(Ground.flat_points(face))
			covered += absf((corners[-1] - corners[-3]).cross(corners[-2] - corners[-3]))
	for corner in _faces:
		if plane.distance_to(corner) > tolerance:
			return []
	var outline := Geometry2D.convex_hull(corners).slice(1)
	var whole := 0.0
	for index in range(2, outline.size()):
		whole += absf((outline[index] - outline[0]).cross(outline[index - 1] - outline[0]))
	return [plane, outline] if whole > 0.0 and is_equal_approx(covered, whole) else []


func _make_ceilings(height: float, bottom: float, top: float) -> PackedVector3Array:
	var all := PackedVector3Array()
	for hull in _hulls:
		var low := INF
		var high := -INF
		for corner in hull:
			low = minf(low, corner.y)
			high = maxf(high, corner.y)
		low = maxf(low, bottom)
		high = minf(high, top)
		var slices := mini(ceili((high - low) / (0.8 * height)), _MOST_SLICES)
		for slice in range(1, slices):
			all.append_array(_ceiling(hull, lerpf(low, high, float(slice) / slices)))
	return all


func _describe(box: AABB, content: int) -> bool:
	bounds = box
	area = Rect2(Ground.flat(box.position), Ground.flat(box.size))
	digest = hash([content, step_height, max_slope]) << 31 ^ hash(box)
	return box.is_finite()


static func _count_on(plane: Plane, points: PackedVector3Array, tolerance: float) -> int:
	var count := 0
	for point in points:
		count += int(plane.has_point(point, tolerance))
	return count


## The cut through a convex part at a height, facing down.
static func _ceiling(hull: PackedVector3Array, level: float) -> PackedVector3Array:
	var cuts := PackedVector2Array()
	for index in hull.size():
		var from := hull[index]
		var to := hull[index + 1 if index % 3 < 2 else index - 2]
		if from.y < level and to.y >= level:
			cuts.append(Ground.flat(from.lerp(to, inverse_lerp(from.y, to.y, level))))
	var fan := Hull.fan(Ground.lift_points(Geometry2D.convex_hull(cuts).slice(1), level))
	for index in range(0, fan.size(), 3):
		if Plane(fan[index], fan[index + 1], fan[index + 2]).normal.y > 0.0:
			var second := fan[index + 1]
			fan[index + 1] = fan[index + 2]
			fan[index + 2] = second
	return fan
