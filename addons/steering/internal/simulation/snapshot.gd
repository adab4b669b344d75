extends RefCounted
## Saves and restores simulations together with what their nodes know.
##
## The format is the magic word, a 32-bit version, a SHA-256 of the rest, and a Variant without
## objects. Nodes are named by their paths, so a snapshot also fits a scene that was loaded again.
## The keys of its dictionaries are part of the format; "slot" holds a handle.

const Bridge := preload("../../bridge/bridge.gd")
const Fields := preload("../fields.gd")
const GameApi := preload("../../bridge/game_api.gd")
const Messages := preload("../../bridge/messages.gd")
const Steering_Marker := preload("../agents/marker.gd")
const Steering_Proxy := preload("../agents/proxy.gd")
const Steering_Simulation := preload("simulation.gd")

const _MAGIC := "STEERING"
const _VERSION := 1
const _DIGEST_AT := 12
const _BODY_AT := 44


## Returns an empty array if Python cannot take one.
static func take(simulations: Array[RefCounted]) -> PackedByteArray:
	var parts := []
	for simulation: Steering_Simulation in simulations:
		var part := _take(simulation)
		if part.core == null:
			return PackedByteArray()
		parts.append(part)
	var body := var_to_bytes(parts)
	var data := _MAGIC.to_ascii_buffer()
	data.resize(_DIGEST_AT)
	data.encode_u32(_MAGIC.length(), _VERSION)
	return data + _digest(body) + body


## Returns why the snapshot was refused, or an empty string.
static func restore(simulations: Array[RefCounted], data: PackedByteArray) -> String:
	if data.size() <= _BODY_AT or data.slice(0, _MAGIC.length()) != _MAGIC.to_ascii_buffer():
		return "this is not a steering snapshot"
	var version := data.decode_u32(_MAGIC.length())
	if version > _VERSION:
		return "the snapshot has format %d, and this release reads up to %d" % [version, _VERSION]
	var body := data.slice(_BODY_AT)
	if version < 1 or _digest(body) != data.slice(_DIGEST_AT, _BODY_AT):
		return "the snapshot is damaged"
	var parts: Variant = bytes_to_var(body)
	if parts is not Array or parts.size() != simulations.size():
		return "the snapshot is damaged"
	for index in simulations.size():
		var problem := _restore(simulations[index], parts[index])
		# The ground of a size is part of the core's state, so the sizes must be those of that time.
		if not problem and _restore_sizes(simulations[index], parts[index]):
			problem = _restore(simulations[index], parts[index])
		if problem:
			return problem
	return ""


static func _take(simulation: Steering_Simulation) -> Dictionary:
	simulation.flush(true)
	var members := {}
	var markers := {}
	for owner in simulation.handles.owners:
		if owner is Steering_Marker:
			markers[str(owner.node.get_path())] = owner.handle
		elif owner is Steering_Proxy and owner in simulation.present:
			members[str(owner.node.get_path())] = _save(owner)
	var core: Variant = Bridge.result(GameApi.snapshot(simulation.world_id))
	var sizes := simulation.navigation.surface.sizes.keys()
	return {
		"members": members,
		"markers": markers,
		"core": core,
		"sizes": sizes,
		"orders": simulation.orders.save(simulation),
		"sights": simulation.sights.save(simulation),
	}


static func _save(proxy: Steering_Proxy) -> Dictionary:
	var node := proxy.node
	var target: Variant = node.target_position if node.use_target_position else null
	if node.target and node.target.is_inside_tree():
		target = node.target.get_path()
	return {
		"crowd": proxy in proxy.simulation.crowds,
		"slot": proxy.handle,
		"row": proxy.row,
		"settings": Fields.core_settings(node),
		"target": target,
		"behaviors": proxy.behavior_list.digest(),
		"state": proxy.save(),
		"footing": proxy.footing.save(),
	}


static func _restore(simulation: Steering_Simulation, part: Dictionary) -> String:
	simulation.flush(true)
	var found: Dictionary[RefCounted, Dictionary] = {}
	for proxy: Steering_Proxy in simulation.present:
		var saved: Dictionary = part.members.get(str(proxy.node.get_path()), {})
		if saved and proxy.handle >= 0 and saved.crowd == (proxy in simulation.crowds):
			found[proxy] = saved
	for path: String in part.markers:
		var node := simulation.tree.root.get_node_or_null(path)
		if node is Node2D or node is Node3D:
			found[simulation.changes.watches.marker(node, simulation)] = {
				"slot": part.markers[path]
			}
	simulation.flush()
	var pairs := PackedInt32Array()
	for owner in found:
		if owner.handle >= 0:
			pairs.append_array([found[owner].slot, owner.handle])
	var newcomers: Array[Steering_Proxy] = []
	for proxy: Steering_Proxy in simulation.present:
		if proxy not in found and proxy.handle >= 0 and not proxy.node.is_queued_for_deletion():
			newcomers.append(proxy)
			pairs.append_array([Messages.NOBODY, proxy.handle])
	var problem := simulation.restore(part.core, pairs)
	if problem:
		return problem
	for marker: Steering_Marker in simulation.changes.watches.markers.values():
		if marker in found and marker.handle >= 0:
			marker.restored(simulation)
		else:
			marker.drop(simulation)
	var orders := simulation.orders.put_aside(simulation)
	for owner in found:
		if owner is Steering_Proxy:
			_load(owner, found[owner])
	simulation.orders.load(simulation, part.get("orders", []), orders)
	for proxy in newcomers:
		proxy.footing.resend(proxy)
		proxy.mark(Steering_Proxy.TARGET)
		proxy.resend_behaviors()
	simulation.sights.restore(simulation, part.get("sights", {}))
	return ""


## Returns whether the level's surface has changed. Older snapshots do not list their sizes.
static func _restore_sizes(simulation: Steering_Simulation, part: Dictionary) -> bool:
	var surface := simulation.navigation.surface
	var before := surface.sizes.values()
	if not surface.has_parts():
		return false
	simulation.settle()
	return (
		surface.keep_only(part.get("sizes", surface.sizes.keys()))
		or surface.sizes.values() != before
	)


static func _load(proxy: Steering_Proxy, saved: Dictionary) -> void:
	var node := proxy.node
	for key: String in saved.settings:
		if node.get(key) != saved.settings[key]:
			node.set(key, saved.settings[key])
	node.clear_target()
	if saved.target is NodePath:
		node.target = node.get_node_or_null(saved.target)
	elif saved.target != null:
		node.target_position = saved.target
	proxy.row = saved.row
	proxy.footing.load(saved.get("footing", []))
	proxy.restored(saved.state)
	if saved.behaviors != proxy.behavior_list.digest():
		proxy.resend_behaviors()


static func _digest(data: PackedByteArray) -> PackedByteArray:
	var hashing := HashingContext.new()
	hashing.start(HashingContext.HASH_SHA256)
	hashing.update(data)
	return hashing.finish()
