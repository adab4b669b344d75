extends RefCounted
## Keeps the walkable surface of a 3D level baked, for each size of agent that is in it.
##
## A part that is being moved leaves the bake, and its body becomes a platform. It returns at rest.

## Emitted after each bake, and when the level gets its first part or loses its last.
signal changed

const Bridge := preload("../../bridge/bridge.gd")
const Messages := preload("../../bridge/messages.gd")
const Pacing := preload("pacing.gd")
const Steering_Bake := preload("bake.gd")
const Steering_BodySize := preload("body_size.gd")
const Steering_CommandBuffer := preload("../simulation/command_buffer.gd")
const Steering_LevelPart := preload("level_part.gd")
const Steering_Patch := preload("patch.gd")
const Steering_Plan := preload("plan.gd")
const Steering_Platform := preload("platform.gd")
const Steering_Polygons := preload("polygons.gd")

## A part that has not moved for this many ticks is at rest.
const _REST_TICKS := 15
## Where ticks are counted, a bake is taken this many ticks after it began, however long it needs.
const _BAKE_TICKS := 10
## So many patches are kept after their use, for doors and lifts that come back.
const _SPARE_PATCHES := 128
## The core is sent about so many polygons ahead in a tick. Each patch counts as some more.
const _STAGED_PER_TICK := 1200
const _PATCH_OVERHEAD := 300
const _TOO_TALL := (
	"The level's floors near (X, Z) = %s rise too far without a break, so agents may misjudge "
	+ "steps and walls there. Load fewer floors at a time, or bake navigation regions."
)

var sizes: Dictionary[Array, Steering_BodySize] = {}
## Whether more parts are about to be added, so that a bake would be in vain.
var expects_parts := false

var _commands: Steering_CommandBuffer
var _parts: Dictionary[Steering_LevelPart, bool] = {}
## How many parts each obstacle has.
var _obstacles: Dictionary[Node, int] = {}
## The parts that have moved, and are not yet back in the bake.
var _loose: Dictionary[Steering_LevelPart, bool] = {}
var _platforms: Dictionary[int, Steering_Platform] = {}
## Baked patches by their digests, from the one that was used longest ago.
var _known: Dictionary[Array, Steering_Patch] = {}
## The versions of the parts that the core's surface was made from and that are still there.
var _delivered: Dictionary[Steering_LevelPart, int] = {}
## Those of them that are yet to be told so.
var _unmarked: Array[Steering_LevelPart] = []
var _stale := false
var _tick := 0
var _last_key := 0
## Whether the platforms may have other parts or sizes than at their last update.
var _regroups := false
# The bake that is under way, its plan, and when it began.
var _bake: Steering_Bake
var _plan: Steering_Plan
var _began := 0
## Whether the core is being sent a bake over several frames.
var _is_sending := false
## The platforms that have begun to move, while the level has not been baked without them yet.
var _new_platforms: Array[Steering_Platform] = []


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


## Whether new parts may be read over several frames. The game then runs on a surface without them.
func may_read_later() -> bool:
	return not (_delivered.is_empty() or Pacing.counts_ticks())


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
	_regroups = _regroups or part in _loose
	if part not in _parts:
		_parts[part] = true
		_obstacles[part.obstacle] = _obstacles.get(part.obstacle, 0) + 1
		if _parts.size() == 1:
			changed.emit()


## The quick form of [method put], for a part that was moving and has only moved on.
func keep_moving(part: Steering_LevelPart) -> void:
	part.version += 1
	part.moved_at = _tick


func erase(part: Steering_LevelPart) -> void:
	if _parts.erase(part):
		_obstacles[part.obstacle] -= 1
		if not _obstacles[part.obstacle]:
			_obstacles.erase(part.obstacle)
		_regroups = _loose.erase(part) or _regroups
		_delivered.erase(part)
		if _plan:
			_plan.versions.erase(part)
		part.moving = false
		_stale = true
		if _parts.is_empty():
			changed.emit()


func size_for(key: Array) -> Steering_BodySize:
	if key not in sizes:
		sizes[key] = Steering_BodySize.new(key)
		_regroups = true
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
	_regroups = true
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
	while _unmarked:
		_mark_baked(_unmarked.pop_back())
	if _loose or _platforms:
		_update_platforms()
	_is_sending = _is_sending and _commands.has_posted()
	var is_first := _delivered.is_empty()
	wait = wait or (Pacing.ignores_clock and is_first)
	if _new_platforms and not wait:
		# Riders must change to a platform before it has left them behind.
		wait = Pacing.counts_ticks() or _may_have_riders()
	if _bake and not wait and not Pacing.counts_ticks():
		Pacing.spend(_bake.advance, is_first)
	if _bake and (wait or _is_due(is_first)):
		_deliver(wait or is_first or Pacing.counts_ticks())
		_is_sending = is_first and Pacing.is_sliced() and _commands.has_posted()
	if _stale and not _bake and (wait or is_first or not expects_parts):
		_begin(wait or _delivered.is_empty())
		if wait:
			_deliver(true)
	if wait:
		_is_sending = false
	if not (_stale or _bake):
		_new_platforms.clear()
	return not (_is_sending or (_bake and _delivered.is_empty() and _plan.has_parts))


func _is_due(is_first: bool) -> bool:
	if Pacing.counts_ticks():
		return _tick >= _began + _BAKE_TICKS
	return _bake.is_done() and (is_first or not (_stage_some() or _remember()))


## Sends the core a few of the new patches ahead. Returns false if none was left.
func _stage_some() -> bool:
	var work := 0
	while _plan.unsent and work < _STAGED_PER_TICK:
		var count := _post_next(false)
		work += count + _PATCH_OVERHEAD if count else 0
	return work > 0


func _may_have_riders() -> bool:
	var points := PackedVector3Array()
	for size: Steering_BodySize in sizes.values():
		for proxy in size.users:
			# Only the core knows where a crowd's agents are, and it may not have them yet.
			if proxy.node is not SteeringAgent3D:
				return true
			points.append_array(proxy.spots())
	return _new_platforms.any(func(each: RefCounted) -> bool: return each.covers(points))


func _update_platforms() -> void:
	for part in _loose:
		if part.moving and _tick - part.moved_at > _REST_TICKS:
			part.moving = false
			_stale = true
	if _regroups:
		_group_parts()
	for platform: Steering_Platform in _platforms.values():
		if _regroups or not platform.follow(_commands):
			if platform.update(sizes.values(), _commands, _new_key, _tick):
				_new_platforms.append(platform)
	_regroups = false


## Gives each body that has loose parts a platform, and takes the others away.
func _group_parts() -> void:
	for platform: Steering_Platform in _platforms.values():
		platform.parts.clear()
	for part in _loose:
		var body := part.body().get_instance_id()
		if body not in _platforms:
			_platforms[body] = Steering_Platform.new()
		_platforms[body].parts.append(part)
	for body: int in _platforms.keys():
		if _platforms[body].parts.is_empty():
			_platforms[body].drop(_commands)
			_platforms.erase(body)


func _begin(urgent: bool) -> void:
	_stale = false
	_began = _tick
	var in_steps := not (Pacing.has_threads and (urgent or Pacing.counts_ticks()))
	_plan = Steering_Plan.new(_parts, sizes.values(), _known, in_steps)
	# A size that nobody has any more is not worth baking again.
	for key: Array in sizes.keys():
		if sizes[key].users.is_empty():
			_regroups = sizes.erase(key)
	_bake = Steering_Bake.new(_plan, urgent, in_steps and not Pacing.counts_ticks())


## Unless it is [param at_once], the walls that stood in for new parts go in the next tick.
func _deliver(at_once: bool) -> void:
	_bake.finish()
	_bake = null
	_remember()
	_send()
	_delivered = _plan.versions
	for part in _plan.changed:
		if part in _loose or at_once:
			_mark_baked(part)
		else:
			_unmarked.append(part)
	_plan = null
	if _platforms:
		_update_platforms()
	changed.emit()


func _mark_baked(part: Steering_LevelPart) -> void:
	if part.version == _delivered.get(part):
		part.baked = true
		_regroups = _loose.erase(part) or _regroups


## Keeps the plan's patches for later bakes. Returns false if that had been done.
func _remember() -> bool:
	if _plan.is_remembered:
		return false
	_plan.is_remembered = true
	var in_use := 0
	for patches: Dictionary in _plan.patches.values():
		in_use += patches.size()
		for digest: Array in patches:
			var patch: Steering_Patch = patches[digest]
			patch.solids = []
			if patch.is_coarse:
				Bridge.report(_TOO_TALL % patch.area.get_center().round(), true)
			_known.erase(digest)
			_known[digest] = patch
	for digest: Array in _known.keys().slice(0, maxi(_known.size() - in_use - _SPARE_PATCHES, 0)):
		_known.erase(digest)
	return true


## Changes the core's surface to that of the plan, all in one tick.
func _send() -> void:
	for size in _plan.patches:
		size.ready = true
		for digest: Array in _plan.outdated[size]:
			_commands.post(Steering_Polygons.removal(size.sent[digest]))
			size.sent.erase(digest)
		if size.staged:
			_commands.post(Messages.enable_regions(size.staged.values()))
			size.sent.merge(size.staged)
			size.staged.clear()
	while _plan.unsent:
		_post_next(true)


## Sends the core the plan's next patch. Returns how many polygons that has.
func _post_next(enabled: bool) -> int:
	var next: Array = _plan.unsent.pop_back()
	var size: Steering_BodySize = next[0]
	var patch: Steering_Patch = _plan.patches[size][next[1]]
	if patch.polygons.counts:
		var key := _new_key()
		(size.sent if enabled else size.staged)[next[1]] = key
		_commands.post(patch.polygons.put(key, "The level", size.options(patch.area), enabled))
	return patch.polygons.counts.size()


func _new_key() -> int:
	_last_key += 1
	return _last_key
