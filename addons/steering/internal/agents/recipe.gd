extends RefCounted
## Describes a list of behaviours to Python, as it applies to one agent or crowd.
##
## The text is a JSON list with a pair for each behaviour: its settings, which all of its users
## share, and the slots and assets that its references come to for this user.

const Asset := preload("asset.gd")
const Ground := preload("../ground.gd")
const Member := preload("member.gd")

const _OFF := {"enabled": false}

var text := "[]"
## The resources and watches whose change makes the text stale.
var sources: Array[Object] = []
## The behaviours that are written in GDScript, by their place in the text.
var scripts: Dictionary[int, SteeringScriptBehavior] = {}
## The path that is followed, if any.
var path: Asset
var has_assets := false
## The SteeringNavigate that is switched on, if any.
var navigator: SteeringBehavior


## [param route] has settings that replace those of SteeringNavigate.
func _init(member: Member, behaviors: Array, route: Dictionary) -> void:
	var items := PackedStringArray()
	for behavior: SteeringBehavior in behaviors:
		if not behavior:
			continue
		sources.append(behavior)
		var references := {}
		var kinds := behavior._references()
		for key: String in kinds:
			if not _resolve(member, key, kinds[key], behavior.get(key), references):
				references.merge(_OFF)
		if behavior is SteeringScriptBehavior:
			scripts[items.size()] = behavior
		elif behavior._type() == "navigate" and behavior.enabled:
			navigator = behavior
			references.merge(route, true)
		items.append(
			"[%s,%s]" % [behavior._text(), Ground.json(references) if references else "{}"]
		)
	text = "[%s]" % ",".join(items)


## Stands for the behaviours and what they refer to, whichever slots and keys those have now.
func digest() -> String:
	var parts := []
	for source in sources:
		if source is SteeringBehavior:
			parts.append(source._text())
		elif source is Asset:
			parts.append(source.digest)
		else:
			parts.append(source.node.get_path() if source.slot >= 0 else ^"")
	return str(parts).md5_text()


## Puts the names of GDScript behaviours, which the core does not know, into its explanation.
func name_scripts(entries: Array) -> Array:
	for place in scripts:
		var script: Script = scripts[place].get_script()
		var title := String(script.get_global_name()).to_snake_case()
		title = title if title else script.resource_path.get_file().get_basename()
		if title and place < entries.size():
			entries[place].type = title
	return entries


## Returns false if the behaviour refers to something that is not there, and so must do nothing.
func _resolve(member: Member, key: String, kind: String, value: Variant, into: Dictionary) -> bool:
	var source: Object = value if kind == "table" else null
	if value is NodePath and not value.is_empty():
		source = member.find(value)
	elif kind == "path":
		source = member.node.path if is_instance_valid(member.node.path) else null
	elif not source:
		return true
	if kind == "target":
		var target := member.stand_in_for(source)
		if target:
			sources.append(target)
		if target and target.slot >= 0:
			into[key] = target.slot
	elif kind == "table" or source is Path2D or source is Path3D:
		var asset := member.simulation.watches.asset(source, member.simulation)
		sources.append(asset)
		has_assets = true
		if asset.usable:
			into[key] = str(asset.key)
		if kind == "path" and not path:
			path = asset
	return key in into
