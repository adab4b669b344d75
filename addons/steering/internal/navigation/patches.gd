extends RefCounted
## Divides a level into patches, so that they bake in parallel and a change touches few of them.
##
## Squares are halved until they are small enough for the baker. One that has nothing but a plain
## floor in it stays whole, so a huge floor costs no more than a small one. A large level has large
## cells, so squares with doors or stairs in them are then divided further, and baked more finely.

const Messages := preload("../../bridge/messages.gd")
const Steering_Patch := preload("patch.gd")
const Steering_Refinements := preload("refinements.gd")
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
## A cell's size has so many bits after its first. The sides of patches are then not rounded.
const _CELL_BITS := 7.0
## Finer cells than the doors need may add this share of the level's cost, or else so many patches.
const _SPARE_SHARE := 0.4
const _SPARE_PATCHES := 12.0

## Complete once [method advance] has returned false.
var found: Array[Steering_Patch] = []

var _radius: float
var _height: float
var _max_slope: float
var _cell: float
var _steps: Array[Callable] = []
var _has_questions := false
var _to_bake := 0.0
var _most := 0
## For each patch that needs the baker, the solids that may make a gap in it or next to it.
var _surroundings: Dictionary[Steering_Patch, Array] = {}
var _decks: Dictionary[Steering_Solid, Array] = {}


func _init(radius: float, height: float, max_slope: float) -> void:
	_radius = radius
	_height = height
	_max_slope = max_slope


## Sets the task for [method advance]. The patches will lie on a grid through [param origin].
func begin(
	solids: Array[Steering_Solid], refinements: Steering_Refinements, origin: Vector2
) -> void:
	if solids:
		_steps = [_divide.bind(solids, origin), _question.bind(refinements)]


## Does the next step. Returns false if none was left.
func advance() -> bool:
	if _steps.is_empty():
		return false
	_steps.pop_front().call()
	return true


## Whether the next step calls Python. Any thread may do the others.
func asks_next() -> bool:
	return _has_questions and _steps.size() > 1


func _divide(solids: Array[Steering_Solid], origin: Vector2) -> void:
	var area := solids[0].area
	for solid in solids:
		area = area.merge(solid.area)
	var attempt := 0
	while attempt == 0 or _to_bake > _most:
		_most = _MOST if attempt else _MOST_FINEST
		var beyond := maxi(attempt + 1 - _FINENESS.size(), 0)
		_cell = _radius / _FINENESS[attempt - beyond] * pow(1.5, beyond)
		_cell = snappedf(_cell, pow(2.0, floorf(log(_cell) / log(2.0)) - _CELL_BITS))
		found = []
		_surroundings = {}
		_to_bake = 0.0
		# Walls at round coordinates then lie in the middle of a cell.
		_cover(area, origin.snappedf(_cell) + Vector2.ONE * _cell / 2.0, solids)
		attempt += 1


func _question(refinements: Steering_Refinements) -> void:
	_steps = refinements.questions(_surroundings)
	_has_questions = true
	_steps.append(_refine.bind(refinements))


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
		var start := origin + corner * _CELLS * _cell
		# A square may reach to a body far away. Its own end would then be rounded by many metres.
		var end := origin + (corner + Vector2.ONE * side) * _CELLS * _cell
		var reach := Vector2.ONE * Steering_Refinements.reach(_radius, _cell)
		var around := Steering_Solid.within(solids, start - reach, end + reach)
		var near := _near(around, start, end, _cell)
		if near.is_empty() or _to_bake > _most:
			continue
		var deck := _deck_of(near[0]) if near.size() == 1 else []
		if deck:
			start = start.max((near[0].area.position - reach).snappedf(_cell))
			end = end.min((near[0].area.end + reach).snappedf(_cell))
		if deck or side <= (_ROUGH_SIDE if near.any(_is_rough) else 1.0):
			# A wall takes the whole cell that it is in, which on average adds half a cell.
			_add(Rect2(start, end - start), near, _cell, floori(_radius / _cell))
			if not deck:
				_to_bake += side * side
				_surroundings[found[-1]] = around
		else:
			_quarter(origin, corner, side / 2.0, around)


## Replaces patches by their parts, in the finest plan for which there is time.
func _refine(asked: Steering_Refinements) -> void:
	var refinements := asked.answers()
	var spare := maxf(_SPARE_SHARE * _to_bake, _SPARE_PATCHES) * _CELLS * _CELLS
	var plan := Steering_Refinements.best_plan(refinements.values(), spare)
	var coarse := found
	found = []
	for patch in coarse:
		if patch not in refinements:
			found.append(patch)
			continue
		var refinement := refinements[patch]
		var solids := patch.solids + Steering_Refinements.plugs(refinement, patch.solids[0])
		var parts: PackedFloat64Array = refinement[Messages.Refinement.PLANS][plan]
		for first in range(0, parts.size(), Steering_Refinements.PART_SIZE):
			var corner := Vector2(parts[first], parts[first + 1]) * patch.area.size
			var area := Rect2(patch.area.position + corner, patch.area.size * parts[first + 2])
			var cell := area.size.x / parts[first + 3]
			var near := _near(solids, area.position, area.end, cell)
			if near:
				_add(area, near, cell, int(parts[first + 4]))


## The solids that the baker needs for the square between two corners.
func _near(
	solids: Array[Steering_Solid], low: Vector2, high: Vector2, cell: float
) -> Array[Steering_Solid]:
	var border := Vector2.ONE * (_radius + 3.0 * cell)
	return Steering_Solid.within(solids, low - border, high + border)


func _add(area: Rect2, solids: Array[Steering_Solid], cell: float, inset: int) -> void:
	var deck := _deck_of(solids[0]) if solids.size() == 1 else []
	if deck and deck[0].normal.angle_to(Vector3.UP) > _max_slope:
		return
	var patch := Steering_Patch.new()
	if not deck and _has_steep_ground(solids):
		patch.max_slope = _max_slope
	patch.area = area
	patch.solids = solids
	patch.radius = _radius
	patch.height = _height
	patch.cell = cell
	patch.inset = inset
	patch.deck = deck
	found.append(patch)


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
