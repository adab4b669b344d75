@tool
@icon("../icons/mixer.svg")
class_name SteeringMixer
extends Node
## Switches behaviours on and off, and sets their weights, for one agent or crowd.
##
## Make it a child of the agent or crowd. Other agents that share the behaviours do not change. It
## has two properties for each behaviour, such as [code]flee/enabled[/code] and
## [code]flee/weight[/code], which an [AnimationPlayer] or a [Tween] can animate.
##
## A behaviour's name is its [member Resource.resource_name] in snake case. If it has none, the name
## comes from its class: [code]avoid_agents[/code] for [SteeringAvoidAgents]. A second behaviour
## with the same name gets [code]_2[/code].

const _BehaviorNames := preload("../internal/agents/behavior_names.gd")
const _Checks := preload("../internal/checks.gd")
const _Core := preload("../internal/core_facts.gd")
const _Proxy := preload("../internal/agents/proxy.gd")

const _SETTINGS: Array[String] = ["enabled", "weight"]

var _overrides: Dictionary[String, Dictionary] = {}
## The parent's proxy, while the parent is an agent or a crowd.
## duplicate() gives a copy its script after its parent, and sends no notification then.
var _proxy: RefCounted = _Proxy.of(get_parent())
## The names that the inspector was last given.
var _shown := PackedStringArray()


func _notification(what: int) -> void:
	match what:
		NOTIFICATION_PARENTED, NOTIFICATION_ENTER_TREE:
			_proxy = _Proxy.of(get_parent())
			_hand_over(_overrides)
		NOTIFICATION_UNPARENTED:
			_hand_over({})
			_proxy = null
		NOTIFICATION_READY:
			set_process(Engine.is_editor_hint())
		NOTIFICATION_PROCESS:
			if Engine.is_editor_hint() and _names() != _shown:
				_shown = _names()
				notify_property_list_changed()
				update_configuration_warnings()


func _get_property_list() -> Array[Dictionary]:
	var found: Array[Dictionary] = []
	for behavior in _names():
		for setting: String in _SETTINGS if behavior else []:
			var stored: bool = setting in _overrides.get(behavior, {})
			var property := {
				"name": behavior.path_join(setting),
				"type": TYPE_BOOL,
				"usage": PROPERTY_USAGE_DEFAULT if stored else PROPERTY_USAGE_EDITOR,
			}
			if setting == "weight":
				property.type = TYPE_FLOAT
				property.hint = PROPERTY_HINT_RANGE
				property.hint_string = "0,4,0.001,or_greater"
			found.append(property)
	return found


func _get(property: StringName) -> Variant:
	var parts := _split(property)
	return _read(parts[0], parts[1]) if parts and parts[0] in _names() else null


func _set(property: StringName, value: Variant) -> bool:
	var parts := _split(property)
	if parts and typeof(value) not in [TYPE_BOOL, TYPE_INT, TYPE_FLOAT]:
		_Checks.refuse(self, property, "must be a number, true or false, got %s" % [value])
	elif parts and parts[1] == "weight":
		set_weight(parts[0], value)
	elif parts:
		set_enabled(parts[0], bool(value))
	return not parts.is_empty()


func _property_can_revert(property: StringName) -> bool:
	return _get(property) != null


func _property_get_revert(property: StringName) -> Variant:
	var parts := _split(property)
	return _shared(parts[0], parts[1]) if parts else null


func _get_configuration_warnings() -> PackedStringArray:
	if not _proxy:
		return ["This node does nothing here. Make it a child of a steering agent or crowd."]
	if not is_same(_proxy.overrides, _overrides):
		return ["The parent has another SteeringMixer, and only one is used. Remove one."]
	return []


## Switches a behaviour on or off for the parent alone.
func set_enabled(behavior: String, enabled: bool) -> void:
	_write(behavior, "enabled", enabled)


## Returns whether a behaviour is switched on for the parent.
func is_enabled(behavior: String) -> bool:
	return _knows(behavior) and _read(behavior, "enabled")


## Sets the weight of a behaviour for the parent alone.
func set_weight(behavior: String, weight: float) -> void:
	if _Checks.number(self, behavior + "/weight", weight, _Core.MIN_WEIGHT, _Core.MAX_WEIGHT):
		_write(behavior, "weight", weight)


## Returns the weight that a behaviour has for the parent.
func get_weight(behavior: String) -> float:
	return _read(behavior, "weight") if _knows(behavior) else 0.0


## Forgets all that was set here. The parent uses the behaviours' own values again.
func reset() -> void:
	_Proxy.Threads.lock.lock()
	_overrides.clear()
	_Proxy.Threads.lock.unlock()
	_hand_over(_overrides)


func _write(behavior: String, setting: String, value: Variant) -> void:
	# While a scene is being loaded, the parent's behaviours may not be there yet.
	if is_inside_tree() and not _knows(behavior):
		return
	_Proxy.Threads.lock.lock()
	var own: Dictionary = _overrides.get_or_add(behavior, {})
	var is_new: bool = setting not in own or own[setting] != value
	own[setting] = value
	# In the editor, that is how a value is reverted.
	if Engine.is_editor_hint() and is_inside_tree() and value == _shared(behavior, setting):
		own.erase(setting)
	_Proxy.Threads.lock.unlock()
	if is_new and _proxy:
		_proxy.mark(_Proxy.BEHAVIORS)


func _read(behavior: String, setting: String) -> Variant:
	_Proxy.Threads.lock.lock()
	var value: Variant = _overrides.get(behavior, {}).get(setting)
	_Proxy.Threads.lock.unlock()
	return _shared(behavior, setting) if value == null else value


func _shared(behavior: String, setting: String) -> Variant:
	var place := _names().find(behavior) if behavior else -1
	return _proxy.node._behaviors[place].get(setting) if place >= 0 else null


func _hand_over(overrides: Dictionary[String, Dictionary]) -> void:
	if _proxy and is_instance_valid(_proxy.node):
		_proxy.overrides = overrides
		_proxy.mark(_Proxy.BEHAVIORS)


func _knows(behavior: String) -> bool:
	var names := _names()
	if behavior and behavior in names:
		return true
	var cause := 'the parent has no behaviour "%s". It has: %s' % [behavior, ", ".join(names)]
	cause = cause if _proxy else "must be a child of a steering agent or crowd"
	push_error("%s: %s." % [_Checks.label(self), cause])
	return false


func _names() -> PackedStringArray:
	return _BehaviorNames.of(_proxy.node._behaviors if _proxy else [])


## Returns a property's behaviour and setting, or nothing if it is not one of ours.
static func _split(property: String) -> PackedStringArray:
	var parts := property.split("/")
	var is_ours := parts.size() == 2 and parts[0] != "metadata" and parts[1] in _SETTINGS
	return parts if is_ours else PackedStringArray()
