extends RefCounted
## The agents that share one baked surface: they have about the same size, and the same mask, and
## can climb the same slopes.

const Messages := preload("../../bridge/messages.gd")
const Steering_LevelPart := preload("level_part.gd")
const Steering_Patches := preload("patches.gd")
const Steering_Refinements := preload("refinements.gd")
const Steering_Solid := preload("solid.gd")

## Sizes are rounded to this many steps for each doubling, which changes them by at most 4.4%.
const _STEPS := 8.0
## Slopes are rounded down to this.
const _SLOPE_STEP := deg_to_rad(0.5)
## move_and_slide() takes a slope for a floor up to this far beyond floor_max_angle.
const _FLOOR_SLACK := 0.01
## Patches may miss each other by so many radii, or by this share of their rounded coordinates.
const _MARGIN := 0.02
const _ROUNDING := 4e-7

var radius: float
var height: float
var mask: int
## The steepest slope that their bodies can climb. An obstacle's own limit holds too.
var max_slope := INF
## The core's navigation map. It depends on nothing but the size, because snapshots hold it.
var map: int
## The proxies of the agents and crowds that have this size.
var users: Dictionary[RefCounted, bool] = {}
## Whether the core has this size's surface.
var ready := false
## The core's key for each patch that it has, by the patch's digest.
var sent: Dictionary[Array, int] = {}
## The same for those that it has been sent ahead, and does not use yet.
var staged: Dictionary[Array, int] = {}
## Where the level needs finer cells for this size.
var refinements := Steering_Refinements.new()


func _init(key: Array) -> void:
	radius = pow(2.0, key[0] / _STEPS)
	height = pow(2.0, key[1] / _STEPS)
	mask = key[2]
	if key.size() > 3:
		max_slope = key[3] * _SLOPE_STEP
	map = Messages.REGIONS_MAP + 1 + (hash(key) & 0x3FFFFFFF)


## [param node] is an agent or a crowd, or a dictionary with the same keys.
static func key_of(node: Variant) -> Array:
	var steps := _STEPS / log(2.0)
	var key := [roundi(log(node.radius) * steps), roundi(log(node.height) * steps), node.mask]
	var slope := slope_of(node)
	return key + [floori(slope / _SLOPE_STEP)] if slope < PI / 2.0 else key


## The steepest slope that move_and_slide() lets an agent's body walk up.
static func slope_of(node: Variant) -> float:
	var body: CharacterBody3D = (
		node.get_parent() as CharacterBody3D if node is SteeringAgent3D else null
	)
	if body and body.motion_mode == body.MOTION_MODE_GROUNDED and body.floor_block_on_wall:
		return maxf(body.floor_max_angle, 0.0) + _FLOOR_SLACK
	return INF


## Reads the parts now. What it returns is yet to be advanced.
func patches_of(
	parts: Array[Steering_LevelPart], known := refinements, origin := Vector2.ZERO
) -> Steering_Patches:
	var solids: Array[Steering_Solid] = []
	for part in parts:
		if part.obstacle.layer & mask:
			solids.append_array(part.solids())
	return patches_over(solids, known, origin)


func patches_over(
	solids: Array[Steering_Solid], known := refinements, origin := Vector2.ZERO
) -> Steering_Patches:
	var patches := Steering_Patches.new(radius, height, max_slope)
	patches.begin(solids, known, origin)
	return patches


## Keywords of the core's add_navigation_mesh(), for a patch or a platform. Patches meet exactly,
## but each has its own heights, which differ on stairs. Floors are at least a body's height apart.
func options(area := Rect2()) -> Dictionary:
	return {
		"navigation_map": map,
		"navigation_layers": 0xFFFFFFFF,
		"margin": maxf(_MARGIN * radius, _ROUNDING * area.position.length()),
		"step_height": height / 2.0,
	}
