extends RefCounted
## Saves and restores simulations together with what their nodes know.
##
## The format is the magic word, a 32-bit version, a SHA-256 of the rest, and a Variant without
## objects. Nodes are named by their paths, so a snapshot also fits a scene that was loaded again.

const Core := preload("core_facts.gd")
const Marker := preload("agents/marker.gd")
const Member := preload("agents/member.gd")
const Simulation := preload("simulation.gd")

const _MAGIC := "STEERING"
const _VERSION := 1
const _DIGEST_AT := 12
const _BODY_AT := 44


## Returns an empty array if Python cannot take one.
static func take(simulations: Array[Simulation]) -> PackedByteArray:
	var parts := []
	for simulation in simulations:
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
static func restore(simulations: Array[Simulation], data: PackedByteArray) -> String:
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
		if problem:
			return problem
	return ""


static func _take(simulation: Simulation) -> Dictionary:
	simulation.flush(true)
	var members := {}
	var markers := {}
	for occupant in simulation.slots:
		if occupant is Marker:
			markers[str(occupant.node.get_path())] = occupant.slot
		elif occupant is Member and occupant in simulation.present:
			members[str(occupant.node.get_path())] = _save(occupant)
	return {"members": members, "markers": markers, "core": simulation.ask("snapshot")}


static func _save(member: Member) -> Dictionary:
	var node := member.node
	var settings := {}
	for key in Core.ROW:
		if key in node:
			settings[key] = node.get(key)
	var target: Variant = node.target_position if node.use_target_position else null
	if node.target and node.target.is_inside_tree():
		target = node.target.get_path()
	return {
		"crowd": member in member.simulation.crowds,
		"slot": member.slot,
		"row": member.row,
		"settings": settings,
		"target": target,
		"behaviors": member.recipe.digest(),
		"state": member.save(),
	}


static func _restore(simulation: Simulation, part: Dictionary) -> String:
	simulation.flush(true)
	var found: Dictionary[RefCounted, Dictionary] = {}
	for member: Member in simulation.present:
		var saved: Dictionary = part.members.get(str(member.node.get_path()), {})
		if saved and member.slot >= 0 and saved.crowd == (member in simulation.crowds):
			found[member] = saved
	for path: String in part.markers:
		var node := simulation.tree.root.get_node_or_null(path)
		if node is Node2D or node is Node3D:
			found[simulation.watches.marker(node, simulation)] = {"slot": part.markers[path]}
	simulation.flush()
	var pairs := PackedInt32Array()
	for occupant in found:
		if occupant.slot >= 0:
			pairs.append_array([found[occupant].slot, occupant.slot])
	var newcomers: Array[Member] = []
	for member: Member in simulation.present:
		if member not in found and member.slot >= 0 and not member.node.is_queued_for_deletion():
			newcomers.append(member)
			pairs.append_array([-1, member.slot])
	var problem := simulation.restore(part.core, pairs)
	if problem:
		return problem
	for marker: Marker in simulation.watches.markers.values():
		if marker in found and marker.slot >= 0:
			marker.restored(simulation)
		else:
			marker.drop(simulation)
	for occupant in found:
		if occupant is Member:
			_load(occupant, found[occupant])
	for member in newcomers:
		member.mark(Member.TARGET)
		member.resend_behaviors()
	return ""


static func _load(member: Member, saved: Dictionary) -> void:
	var node := member.node
	for key: String in saved.settings:
		if node.get(key) != saved.settings[key]:
			node.set(key, saved.settings[key])
	node.clear_target()
	if saved.target is NodePath:
		node.target = node.get_node_or_null(saved.target)
	elif saved.target != null:
		node.target_position = saved.target
	member.row = saved.row
	member.restored(saved.state)
	if saved.behaviors != member.recipe.digest():
		member.resend_behaviors()


static func _digest(data: PackedByteArray) -> PackedByteArray:
	var hashing := HashingContext.new()
	hashing.start(HashingContext.HASH_SHA256)
	hashing.update(data)
	return hashing.finish()
