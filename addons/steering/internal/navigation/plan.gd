extends RefCounted
## Finds, a step at a time, which patches each size needs of a level, and which of those are new.
##
## The steps that read the scene or call Python need the main thread. Any thread may do the others.

const Steering_BodySize := preload("body_size.gd")
const Steering_LevelPart := preload("level_part.gd")
const Steering_Patch := preload("patch.gd")
const Steering_Patches := preload("patches.gd")
const Steering_Solid := preload("solid.gd")

## A step goes through so many parts whose solids are known, or reads one.
const _PARTS_AT_ONCE := 200

## Whether the level had any part that stood still.
var has_parts: bool
## The version of each part when it was read.
var versions: Dictionary[Steering_LevelPart, int] = {}
## Those of the parts that have changed since the last bake, or may have.
var changed: Array[Steering_LevelPart] = []
## Each size's patches, by their digests. A size that nobody has gets none.
var patches: Dictionary[Steering_BodySize, Dictionary] = {}
var unbaked: Array[Steering_Patch] = []
## A size and a digest for each patch that the core does not have, from the last.
var unsent: Array[Array] = []
## For each size, the digests of the patches that the core has and no longer needs.
var outdated: Dictionary[Steering_BodySize, Array] = {}
## Whether the patches have been added to those that are known.
var is_remembered := false

var _level: Dictionary[Steering_LevelPart, bool]
var _known: Dictionary[Array, Steering_Patch]
var _parts: Array[Steering_LevelPart]
var _next := 0
var _solids: Dictionary[Steering_BodySize, Array] = {}
var _coverings: Dictionary[Steering_BodySize, Steering_Patches] = {}
## Those that have steps left.
var _open: Array[Steering_Patches] = []
var _is_read := false
var _is_complete := false


## [param level] has the parts, and loses those that leave. [param known] has baked patches by their
## digests, and must stay as it is.
func _init(
	level: Dictionary[Steering_LevelPart, bool],
	sizes: Array[Steering_BodySize],
	known: Dictionary[Array, Steering_Patch],
	in_steps: bool
) -> void:
	_level = level
	_known = known
	_parts = level.keys()
	has_parts = _parts.any(func(part: Steering_LevelPart) -> bool: return not part.moving)
	for size in sizes:
		patches[size] = {}
		size.refinements.in_steps = in_steps
		if size.users:
			_solids[size] = [] as Array[Steering_Solid]


func is_complete() -> bool:
	return _is_complete


func needs_main_thread() -> bool:
	return not _is_read or (not _open.is_empty() and _open[0].asks_next())


func advance() -> void:
	if not _is_read:
		_read_some()
	elif _open.is_empty():
		_sort_patches()
	elif not _open[0].advance():
		_open.pop_front()


func _read_some() -> void:
	var end := mini(_next + _PARTS_AT_ONCE, _parts.size())
	while _next < end:
		var part := _parts[_next]
		_next += 1
		if part.moving or part not in _level:
			continue
		end = end if part.is_read() else _next
		versions[part] = part.version
		if not part.baked or part.version > 1:
			changed.append(part)
		for size in _solids:
			if part.obstacle.layer & size.mask:
				_solids[size].append_array(part.solids())
	if _next == _parts.size():
		_is_read = true
		for size in _solids:
			_coverings[size] = size.patches_over(_solids[size])
		_open.assign(_coverings.values())


func _sort_patches() -> void:
	var fresh: Dictionary[Array, Steering_Patch] = {}
	for size in _coverings:
		for patch in _coverings[size].found:
			var digest := patch.digest()
			if digest not in size.sent and digest not in patches[size]:
				unsent.append([size, digest])
			patches[size][digest] = (
				_known[digest] if digest in _known else fresh.get_or_add(digest, patch)
			)
	for size in patches:
		var is_outdated := func(digest: Array) -> bool: return digest not in patches[size]
		outdated[size] = size.sent.keys().filter(is_outdated)
	unsent.reverse()
	unbaked = fresh.values()
	_coverings.clear()
	_is_complete = true
