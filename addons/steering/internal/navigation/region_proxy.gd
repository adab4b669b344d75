extends RefCounted
## Keeps the core's copy of a NavigationRegion, or of the navigation of a TileMapLayer or GridMap.

const Checks := preload("../checks.gd")
const Core := preload("../core_facts.gd")
const Ground := preload("../ground.gd")
const Messages := preload("../../bridge/messages.gd")
const RegionMeshes := preload("region_meshes.gd")
const Steering_CommandBuffer := preload("../simulation/command_buffer.gd")
const Steering_Polygons := preload("polygons.gd")

## Cells are hashed to find changes: this many for each tick, on average.
const _CELLS_PER_TICK := 250.0
const _LONGEST_WAIT := 29

var _node: Node
var _commands: Steering_CommandBuffer
## The core's key for each mesh that the node gave, by its navigation layers.
var _keys: Dictionary[int, int] = {}
var _resource: Resource
var _edits := 0
var _cells := 0
var _wait := 0
var _content := []
var _settings := []
var _described_at: Variant
var _seen_at: Variant


func _init(node: Node, commands: Steering_CommandBuffer) -> void:
	_node = node
	_commands = commands


## Godot allows costs that the core does not, such as 0.
static func cost_of(travel_cost: float) -> float:
	return clampf(travel_cost, Core.MIN_COST, Core.MAX_COST)


func has_polygons() -> bool:
	return not _keys.is_empty()


## Passes on how the node has moved. Returns false if that needs a poll, as it does for a new one.
func follow() -> bool:
	var frame: Variant = _node.global_transform
	if frame != _seen_at and not (_content and _send_motion(frame)):
		return false
	_seen_at = frame
	return true


## [param map] is the world's navigation map, and [param margin] that map's for joining edges.
func poll(map: RID, margin: float, thorough: bool) -> void:
	var is_region := RegionMeshes.is_region(_node)
	if is_region and not _node.use_edge_connections:
		margin /= 100.0
	var content := _content_now(margin, thorough) if RegionMeshes.is_on(_node, map) else []
	var frame: Variant = _node.global_transform
	if content != _content or (frame != _seen_at and not _send_motion(frame)):
		_content = content
		_describe(margin)
	_seen_at = frame
	if is_region:
		_send_settings()


func drop() -> void:
	for key: int in _keys.values():
		_commands.post(Steering_Polygons.removal(key))
	_keys.clear()
	_settings = []


func _content_now(margin: float, thorough: bool) -> Array:
	var resource := RegionMeshes.resource_of(_node)
	if resource != _resource:
		if _resource:
			_resource.changed.disconnect(_on_changed)
		if resource:
			resource.changed.connect(_on_changed)
		_resource = resource
		_edits += 1
	_wait -= 1
	if RegionMeshes.is_region(_node):
		# A mesh that is being baked is written by another thread.
		if _node.is_baking():
			return _content
		return [_edits, margin, resource.get_polygon_count()] if resource else []
	if _wait < 0 or thorough:
		_wait = mini(int(_node.get_used_cells().size() / _CELLS_PER_TICK), _LONGEST_WAIT)
		_cells = RegionMeshes.hash_cells(_node)
	return [_edits, margin, _cells] if resource else []


func _describe(margin: float) -> void:
	drop()
	_described_at = _node.global_transform
	var meshes: Dictionary = RegionMeshes.of(_node) if _content else {}
	for layers: int in meshes:
		var polygons: Steering_Polygons = meshes[layers]
		if polygons.counts:
			_keys[layers] = polygons.get_instance_id()
			var options := {
				"navigation_map": Messages.REGIONS_MAP,
				"navigation_layers": layers,
				"margin": margin
			}
			_commands.post(polygons.put(_keys[layers], Checks.label(_node), options))


func _send_motion(frame: Variant) -> bool:
	var motion := Ground.motion_between(_described_at, frame) if _content else PackedFloat64Array()
	for key: int in _keys.values() if motion else []:
		_commands.region_motions[key] = motion
	return not motion.is_empty() or _content.is_empty()


func _send_settings() -> void:
	var now := [_node.enabled, _node.navigation_layers, _node.travel_cost, _node.enter_cost]
	# Unlike other numbers, one that is not a number differs from itself, so hashes are compared.
	if hash(now) != hash(_settings):
		_settings = now
		for key: int in _keys.values():
			_commands.post(Messages.set_region(key, now[0], now[1], cost_of(now[2]), now[3]))


func _on_changed() -> void:
	_edits += 1
