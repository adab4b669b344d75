extends RefCounted
## Keeps the walkable surface of a 3D level baked, for each size of agent that is in it.
##
## A part that is being moved leaves the bake, and its body becomes a platform. It returns at rest.

## Emitted after each bake, and when the level gets its first part or loses its last.
signal changed

const Bridge := preload("../../bridge/bridge.gd")
const Pacing := preload("pacing.gd")
const Steering_Bake := preload("bake.gd")
const Steering_BodySize := preload("body_size.gd")
const Steering_CommandBuffer := preload("../simulation/command_buffer.gd")
const Steering_LevelPart := preload("level_part.gd")
const Steering_Patch := preload("patch.gd")
const Steering_Patches := preload("patches.gd")
const Steering_Platform := preload("platform.gd")
const Steering_Polygons := preload("polygons.gd")

## A part that has not moved for this many ticks is at rest.
const _REST_TICKS := 15
## Without a screen, a bake is taken this many ticks after it began, however long it needs.
const _BAKE_TICKS := 10
## So many patches are kept after their use, for doors and lifts that come back.
const _SPARE_PATCHES := 128
const _TOO_TALL := (
	"The level's floors near (X, Z) = %s rise too far without a break, so agents may misjudge "
	+ "steps and walls there. Load fewer floors at a time, or bake navigation regions."
)

var sizes: Dictionary[Array, Steering_BodySize] = {}

var _commands: Steering_CommandBuffer
var _parts: Dictionary[Steering_LevelPart, bool] = {}
## How many parts each obstacle has.
var _obstacles: Dictionary[Node, int] = {}
## The parts that have moved, and are not yet back in the bake.
var _loose: Dictionary[Steering_LevelPart, bool] = {}
var _platforms: Dictionary[int, Steering_Platform] = {}
## Baked patches by their digests, from the one that was used longest ago.
var _known: Dictionary[Array, Steering_Patch] = {}
## The parts that the core's surface was made from and that are still there.
var _delivered: Dictionary[Steering_LevelPart, bool] = {}
var _stale := false
var _tick := 0
var _last_key := 0
# The bake that is under way: when it began, each part's version then, and each size's patches.
var _bake: Steering_Bake
var _began := 0
var _versions: Dictionary[Steering_LevelPart, int] = {}
var _plans: Dictionary[Steering_BodySize, Dictionary] = {}
## Whether the core is being sent a bake over several frames.
var _is_sending := false
## Whether a platform has begun to move, and the level has not been baked without it yet.
var _has_new_platform := false


func _init(commands: Steering_CommandBuffer) -> void:
	_commands = commands


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE and _bake:
		_bake.stop()


## Ends the bake's threads. A later update still gets the whole surface.
func stop_baking() -> void:
	if _bake:
		_bake.stop()


func has_parts() -> bool:
	return not _parts.is_empty()


## The highest step of the obstacles that an agent with this mask notices.
func step_height(mask: int) -> float:
	var highest := 0.0
	for obstacle in _obstacles:
		if obstacle.layer & mask:
			highest = maxf(highest, obstacle.step_height)
	return highest


## Adds a part, or notes its change.
func put(part: Steering_LevelPart, only_moved: bool) -> void:
	part.version += 1
	part.edits += int(not only_moved)
	# Nobody walks before the first bake, so its walls need not stand in.
	part.baked = _delivered.is_empty() and not part.moving and not only_moved
	_stale = _stale or not part.moving
	if only_moved and sizes:
		# A static body that is moved once has only been put somewhere else.
		if part.body() is AnimatableBody3D or _tick - part.moved_at <= _REST_TICKS:
			part.moving = true
			part.baked = false
			_loose[part] = true
		part.moved_at = _tick
	if part not in _parts:
		_parts[part] = true
		_obstacles[part.obstacle] = _obstacles.get(part.obstacle, 0) + 1
		if _parts.size() == 1:
			changed.emit()


func erase(part: Steering_LevelPart) -> void:
	if _parts.erase(part):
		_obstacles[part.obstacle] -= 1
		if not _obstacles[part.obstacle]:
			_obstacles.erase(part.obstacle)
		_loose.erase(part)
		_delivered.erase(part)
		part.moving = false
		_stale = true
		if _parts.is_empty():
			changed.emit()


func size_for(key: Array) -> Steering_BodySize:
	if key not in sizes:
		sizes[key] = Steering_BodySize.new(key)
		_stale = true
	return sizes[key]


## The same for a body of any kind. One that can climb less will do, if that saves a bake.
func size_like(key: Array) -> Steering_BodySize:
	for other: Array in [] if key in sizes else sizes.keys():
		if other.slice(0, key.size()) == key:
			return sizes[other]
	return size_for(key)


## Bakes the sizes with these keys, and drops the others that nobody has. Returns false if that
## changes nothing.
func keep_only(keys: Array) -> bool:
	var others := sizes.keys().filter(func(key: Array) -> bool: return key not in keys)
	if sizes.has_all(keys) and others.all(func(key: Array) -> bool: return sizes[key].users.size()):
		return false
	var kept: Dictionary[Array, Steering_BodySize] = {}
	for key: Array in keys:
		kept[key] = size_for(key)
		kept[key].users[self] = true
	_stale = true
	update(true, false)
	kept.merge(sizes)
	sizes = kept
	for size: Steering_BodySize in kept.values():
		size.users.erase(self)
	return true


## While a size is being baked, its agents walk on the surface of the size that is most like it.
func stand_in_for(size: Steering_BodySize) -> Steering_BodySize:
	var best := size
	var least := INF
	for other: Steering_BodySize in [] if size.ready else sizes.values():
		if other.ready and other.mask == size.mask and absf(other.radius - size.radius) < least:
			least = absf(other.radius - size.radius)
			best = other
	return best


## Starts and ends bakes. With [param wait], the core's surface is up to date afterwards. Returns
## false while the level has none yet, or only a part, so that agents would walk off its ledges.
func update(wait: bool, time_passes: bool) -> bool:
	_tick += int(time_passes)
	if _loose or _platforms:
		_has_new_platform = _update_platforms() or _has_new_platform
	_is_sending = _is_sending and _commands.has_posted()
	var is_first := _delivered.is_empty()
	wait = wait or (Pacing.ignores_clock and is_first)
	if _has_new_platform and not wait:
		# Riders must change to a platform before it has left them behind.
		wait = not (Pacing.is_sliced() and (is_first or _is_sending)) or _may_have_riders()
	if _bake and not wait and Pacing.is_sliced():
		Pacing.spend(_bake.advance, is_first)
	if _bake and (wait or _is_due()):
		_deliver()
		_is_sending = Pacing.is_sliced() and _commands.has_posted()
	if _stale and not _bake:
		_begin(wait or _delivered.is_empty())
		if wait:
			_deliver()
	if wait:
		_has_new_platform = false
		_is_sending = false
	return not (_is_sending or (_bake and _delivered.is_empty() and _versions))


func _is_due() -> bool:
	return _tick >= _began + _BAKE_TICKS if Pacing.ignores_clock else _bake.is_done()


func _may_have_riders() -> bool:
	var points := PackedVector3Array()
	for size: Steering_BodySize in sizes.values():
		for proxy in size.users:
			# Only the core knows where a crowd's agents are, and it may not have them yet.
			if proxy.node is not SteeringAgent3D:
				return true
			points.append_array(proxy.spots())
	return _platforms.values().any(func(each: RefCounted) -> bool: return each.covers(points))


func _update_platforms() -> bool:
	for platform: Steering_Platform in _platforms.values():
		platform.parts.clear()
	for part in _loose:
		if part.moving and _tick - part.moved_at > _REST_TICKS:
			part.moving = false
			_stale = true
		var body := part.body().get_instance_id()
		if body not in _platforms:
			_platforms[body] = Steering_Platform.new()
		_platforms[body].parts.append(part)
	var has_begun := false
	for body: int in _platforms.keys():
		if _platforms[body].parts:
			has_begun = _platforms[body].update(sizes.values(), _commands, _new_key) or has_begun
		else:
			_platforms[body].drop(_commands)
			_platforms.erase(body)
	return has_begun


func _begin(urgent: bool) -> void:
	_stale = false
	_began = _tick
	var still: Array[Steering_LevelPart] = []
	for part in _parts:
		if not part.moving:
			still.append(part)
			_versions[part] = part.version
	var coverings: Dictionary[Steering_BodySize, Steering_Patches] = {}
	for size: Steering_BodySize in sizes.values():
		_plans[size] = {}
		# A size that nobody has any more is not worth baking again.
		if size.users:
			coverings[size] = size.patches_of(still)
		else:
			sizes.erase(sizes.find_key(size))
	_bake = Steering_Bake.new(_plan.bind(coverings), urgent)


## Does a step of finding the patches. After the last, returns those that must be baked.
func _plan(coverings: Dictionary[Steering_BodySize, Steering_Patches]) -> Variant:
	if coverings.values().any(func(each: Steering_Patches) -> bool: return each.advance()):
		return null
	var unbaked: Dictionary[Array, Steering_Patch] = {}
	for size in coverings:
		for patch in coverings[size].found:
			var digest := patch.digest()
			_plans[size][digest] = (
				_known[digest] if digest in _known else unbaked.get_or_add(digest, patch)
			)
	return unbaked.values()


func _deliver() -> void:
	_bake.finish()
	_bake = null
	var in_use := 0
	for size in _plans:
		_send(size, _plans[size])
		in_use += _plans[size].size()
	for digest: Array in _known.keys().slice(0, maxi(_known.size() - in_use - _SPARE_PATCHES, 0)):
		_known.erase(digest)
	_delivered.clear()
	for part in _versions:
		if part in _parts:
			_delivered[part] = true
			if part.version == _versions[part]:
				part.baked = true
				_loose.erase(part)
	_versions.clear()
	_plans.clear()
	if _platforms:
		_update_platforms()
	changed.emit()


func _send(size: Steering_BodySize, patches: Dictionary) -> void:
	size.ready = true
	for digest: Array in size.sent.keys():
		if digest not in patches:
			_commands.post(Steering_Polygons.removal(size.sent[digest]))
			size.sent.erase(digest)
	for digest: Array in patches:
		var patch: Steering_Patch = patches[digest]
		patch.solids = []
		if patch.is_coarse:
			Bridge.report(_TOO_TALL % patch.area.get_center().round(), true)
		_known.erase(digest)
		_known[digest] = patch
		if digest not in size.sent and patch.polygons.counts:
			size.sent[digest] = _new_key()
			var options := size.options(patch.area)
			_commands.post(patch.polygons.put(size.sent[digest], "The level", options))


func _new_key() -> int:
	_last_key += 1
	return _last_key
