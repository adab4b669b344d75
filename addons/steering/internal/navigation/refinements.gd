extends RefCounted
## Asks Python where a level's patches need finer cells, and remembers that until they change.

const Bridge := preload("../../bridge/bridge.gd")
const GameApi := preload("../../bridge/game_api.gd")
const Messages := preload("../../bridge/messages.gd")
const Steering_Patch := preload("patch.gd")
const Steering_Solid := preload("solid.gd")

## How many numbers a plan has for each part.
const PART_SIZE := 5
## In steps, one question is about this many corners of triangles: about one furnished house.
const _CORNERS_AT_ONCE := 4000
## It is also about no more patches than this.
const _PATCHES_AT_ONCE := 24

## Whether to ask many small questions, and not one.
var in_steps := false

## Refinement messages, by the digests of a patch and of its surroundings.
var _known: Dictionary[Array, Array] = {}
## Those digests for the patches in question.
var _keys: Dictionary[Steering_Patch, Array] = {}


## How far from a patch the far side of a gap may be that concerns it.
static func reach(radius: float, cell: float) -> float:
	return 4.0 * radius + 5.0 * cell


## Returns the first plan that adds at most [param spare] cells to the last, which doors need.
static func best_plan(refinements: Array, spare: float) -> int:
	var totals := PackedFloat64Array()
	for refinement: Array in refinements:
		var costs: PackedFloat64Array = refinement[Messages.Refinement.COSTS]
		totals.resize(costs.size())
		for plan in costs.size():
			totals[plan] += costs[plan]
	for plan in totals.size():
		if totals[plan] <= totals[-1] + spare:
			return plan
	return 0


## The walls that shut narrow gaps. They get the obstacle's settings from [param like].
static func plugs(refinement: Array, like: Steering_Solid) -> Array[Steering_Solid]:
	var walls: Array[Steering_Solid] = []
	var corners: PackedVector3Array = refinement[Messages.Refinement.PLUGS]
	for index in range(0, corners.size(), 2):
		var low := corners[index]
		var high := corners[index + 1]
		var rise := Vector3.UP * (high.y - low.y)
		var wall := Steering_Solid.new()
		wall.step_height = like.step_height
		wall.max_slope = like.max_slope
		wall.add([low, low + rise, high, low, high, high - rise], false)
		if wall.close():
			walls.append(wall)
	return walls


## Returns the calls to make before [method answers]. The patches have the same size of body and of
## cell, and [param surroundings] has the solids round each.
func questions(surroundings: Dictionary[Steering_Patch, Array]) -> Array[Callable]:
	var calls: Array[Callable] = []
	var unknown: Array[Steering_Patch] = []
	var built: Dictionary[Steering_Solid, bool] = {}
	var corners := 0
	for patch in surroundings:
		var own: Array[Steering_Solid] = surroundings[patch].filter(_is_built)
		if own.is_empty():
			continue
		_keys[patch] = [patch.area, patch.cell, Steering_Solid.digests_of(own)]
		if _keys[patch] in _known:
			continue
		var more := _corners_of(own, built)
		# Patches that have most of their solids in common are asked about together.
		var is_full := corners > _CORNERS_AT_ONCE and 2 * more > _corners_of(own, {})
		if in_steps and (is_full or unknown.size() >= _PATCHES_AT_ONCE):
			calls.append(_ask.bind(unknown, built.keys()))
			unknown = []
			built = {}
			corners = 0
			more = _corners_of(own, built)
		unknown.append(patch)
		corners += more
		for solid in own:
			built[solid] = true
	if unknown:
		calls.append(_ask.bind(unknown, built.keys()))
	return calls


## Returns a Refinement message for each of those patches that has more than terrain round it.
func answers() -> Dictionary[Steering_Patch, Array]:
	var found: Dictionary[Steering_Patch, Array] = {}
	var kept: Dictionary[Array, Array] = {}
	for patch in _keys:
		if _keys[patch] in _known:
			found[patch] = _known[_keys[patch]]
			kept[_keys[patch]] = found[patch]
	_known = kept
	_keys.clear()
	return found


static func _corners_of(solids: Array[Steering_Solid], but: Dictionary) -> int:
	var count := 0
	for solid in solids:
		count += 0 if solid in but else solid.built_faces().size()
	return count


static func _is_built(solid: Steering_Solid) -> bool:
	return not solid.built_faces().is_empty()


func _ask(patches: Array[Steering_Patch], solids: Array[Steering_Solid]) -> void:
	var faces := PackedVector3Array()
	for solid in solids:
		faces.append_array(solid.built_faces())
	var squares := PackedFloat64Array()
	for patch in patches:
		squares.append_array([patch.area.position.x, patch.area.position.y, patch.area.size.x])
	var first := patches[0]
	var reply: Variant = GameApi.refine(faces, squares, first.radius, first.height, first.cell)
	var refinements: Array = Bridge.result(reply, [])
	for index in refinements.size():
		_known[_keys[patches[index]]] = refinements[index]
