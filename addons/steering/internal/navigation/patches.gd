extends RefCounted
## Divides a level into patches, so that they bake in parallel and a change touches few of them.
##
## Squares are halved until they are small enough for the baker. One that has nothing but a plain
## floor in it stays whole, so a huge floor costs no more than a small one.

const Steering_Patch := preload("patch.gd")
const Steering_Solid := preload("solid.gd")

## The side of a patch, in the baker's cells.
const _CELLS := 128
## The share of that side for rough ground. Fitting its heights is slow in a large patch.
const _ROUGH_SIDE := 0.5
## A level that needs more patches than this gets larger cells. The finest allow fewer.
const _MOST := 200
const _MOST_FINEST := 48
## An agent's radius in cells, from the finest. With halves, walls are as often too near as too far.
const _FINENESS: Array[float] = [8.5, 4.5, 3.5, 2.5, 1.5]

var _radius: float
var _height: float
var _max_slope: float
var _cell: float
var _found: Array[Steering_Patch] = []
var _to_bake := 0.0
var _most := 0
var _decks: Dictionary[Steering_Solid, Array] = {}


func _init(radius: float, height: float, max_slope: float) -> void:
	_radius = radius
	_height = height
	_max_slope = max_slope


## The patches lie on a grid through [param origin].
func cover(solids: Array[Steering_Solid], origin := Vector2.ZERO) -> Array[Steering_Patch]:
	if solids.is_empty():
		return []
	var area := solids[0].area
	for solid in solids:
		area = area.merge(solid.area)
	var attempt := 0
	while attempt == 0 or _to_bake > _most:
		_most = _MOST if attempt else _MOST_FINEST
		var beyond := maxi(attempt + 1 - _FINENESS.size(), 0)
		_cell = _radius / _FINENESS[attempt - beyond] * pow(1.5, beyond)
		_found = []
		_to_bake = 0.0
		# Walls at round coordinates then lie in the middle of a cell.
		_cover(area, origin + Vector2.ONE * _cell / 2.0, solids)
		attempt += 1
	return _found


func _cover(area: Rect2, origin: Vector2, solids: Array[Steering_Solid]) -> void:
	var side := 1.0
	while side * _CELLS * _cell < maxf(area.size.x, area.size.y):
		side *= 2.0
	var first := ((area.position - origin) / (side * _CELLS * _cell)).floor() * side
	_quarter(origin, first, side, solids)


## [param first] and [param side] count in patches of the usual size.
func _quarter(origin: Vector2, first: Vector2, side: float, solids: Array[Steering_Solid]) -> void:
	for step: Vector2 in [Vector2.ZERO, Vector2.RIGHT, Vector2.DOWN, Vector2.ONE]:
		var corner := first + step * side
		var area := Rect2(origin + corner * _CELLS * _cell, Vector2.ONE * side * _CELLS * _cell)
		# A square may reach to a body far away. Its own end would then be rounded by many metres.
		var border := Vector2.ONE * (_radius + 3.0 * _cell)
		var low := area.position - border
		var high := origin + (corner + Vector2.ONE * side) * _CELLS * _cell + border
		var near: Array[Steering_Solid] = []
		for solid in solids:
			if solid.area.end.max(low) == solid.area.end and solid.area.position.max(high) == high:
				near.append(solid)
		if near.is_empty() or _to_bake > _most:
			continue
		var deck := _deck_of(near[0]) if near.size() == 1 else []
		if deck or side <= (_ROUGH_SIDE if near.any(_is_rough) else 1.0):
			_add(area, near, deck)
			_to_bake += 0.0 if deck else side * side
		else:
			_quarter(origin, corner, side / 2.0, near)


func _add(area: Rect2, solids: Array[Steering_Solid], deck: Array) -> void:
	if deck and deck[0].normal.angle_to(Vector3.UP) > _max_slope:
		return
	var patch := Steering_Patch.new()
	if not deck and _has_steep_ground(solids):
		patch.max_slope = _max_slope
	patch.area = area
	patch.solids = solids
	patch.radius = _radius
	patch.height = _height
	patch.cell = _cell
	patch.deck = deck
	_found.append(patch)


## Whether there may be ground that the obstacles allow, and that is too steep for these bodies.
func _has_steep_ground(solids: Array[Steering_Solid]) -> bool:
	var allowed := 0.0
	for solid in solids:
		allowed = maxf(allowed, solid.max_slope)
	for solid in solids:
		if _max_slope < allowed and solid.may_slope_between(_max_slope, allowed):
			return true
	return false


func _is_rough(solid: Steering_Solid) -> bool:
	return solid.rough


func _deck_of(solid: Steering_Solid) -> Array:
	if solid not in _decks:
		_decks[solid] = solid.deck()
	return _decks[solid]
