extends RefCounted
## Asks Python where a level's patches need finer cells, and remembers that until they change.

const Bridge := preload("../../bridge/bridge.gd")
const GameApi := preload("../../bridge/game_api.gd")
const Messages := preload("../../bridge/messages.gd")
const Steering_Patch := preload("patch.gd")
const Steering_Solid := preload("solid.gd")

## How many numbers a plan has for each part.
const PART_SIZE := 5

## Refinement messages, by the digests of a patch and of its surroundings.
var _known: Dictionary[Array, Array] = {}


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


## Returns a Refinement message for each patch that has more than terrain round it. The patches
## have the same size of body and of cell, and [param surroundings] has the solids round each.
func of(surroundings: Dictionary[Steering_Patch, Array]) -> Dictionary[Steering_Patch, Array]:
	var keys: Dictionary[Steering_Patch, Array] = {}
	var unknown: Array[Steering_Patch] = []
	var built: Dictionary[Steering_Solid, bool] = {}
	for patch in surroundings:
		var own: Array[Steering_Solid] = surroundings[patch].filter(_is_built)
		if own:
			keys[patch] = [patch.area, patch.cell, Steering_Solid.digests_of(own)]
			if keys[patch] not in _known:
				unknown.append(patch)
				for solid in own:
					built[solid] = true
	var answers := _ask(unknown, built.keys()) if unknown else []
	for index in answers.size():
		_known[keys[unknown[index]]] = answers[index]
	var found: Dictionary[Steering_Patch, Array] = {}
	var kept: Dictionary[Array, Array] = {}
	for patch in keys:
		if keys[patch] in _known:
			found[patch] = _known[keys[patch]]
			kept[keys[patch]] = found[patch]
	_known = kept
	return found


static func _is_built(solid: Steering_Solid) -> bool:
	return not solid.built_faces().is_empty()


static func _ask(patches: Array[Steering_Patch], solids: Array[Steering_Solid]) -> Array:
	var faces := PackedVector3Array()
	for solid in solids:
		faces.append_array(solid.built_faces())
	var squares := PackedFloat64Array()
	for patch in patches:
		squares.append_array([patch.area.position.x, patch.area.position.y, patch.area.size.x])
	var first := patches[0]
	return Bridge.result(GameApi.refine(faces, squares, first.radius, first.height, first.cell), [])
