@tool
extends RefCounted
## Makes changes that the editor can undo.

const Catalog := preload("catalog.gd")

const _TARGETS: Array[String] = ["target", "use_target_position"]


## Sets a property as one step of the history, unless it has that value already.
static func change(
	object: Object,
	title: String,
	property: StringName,
	value: Variant,
	merge := UndoRedo.MERGE_DISABLE
) -> void:
	if value == object.get(property):
		return
	var history := EditorInterface.get_editor_undo_redo()
	history.create_action(title, merge, object)
	history.add_do_property(object, property, value)
	history.add_undo_property(object, property, object.get(property))
	history.commit_action()


## Calls a method after each edit, undo and redo, for as long as its object lives.
static func watch(method: Callable) -> void:
	var history := EditorInterface.get_editor_undo_redo()
	history.history_changed.connect(method, CONNECT_DEFERRED)
	history.version_changed.connect(method, CONNECT_DEFERRED)


## A hook for the inspector. Each kind of target replaces the other, so undo must bring both back.
static func remember_target(
	history: Object, object: Object, property: String, _value: Variant
) -> void:
	if property in _TARGETS and Catalog.has_behaviors(object):
		for other in _TARGETS:
			history.add_undo_property(object, other, object.get(other))
