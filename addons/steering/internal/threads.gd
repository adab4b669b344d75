@tool
extends RefCounted
## Lets nodes in process thread groups use the addon.
##
## Godot runs such groups at the same time as each other, but never during a physics_frame signal or
## a main thread's callback. So a tick needs no lock. Only what game code calls does.

## Guards all that the nodes of a simulation share.
static var lock := Mutex.new()

static var _has_threads := OS.has_feature("threads")


## Whether the caller may touch every node, which a thread or a thread group may not.
static func is_main() -> bool:
	if _has_threads:
		return OS.get_thread_caller_id() == OS.get_main_thread_id()
	# An engine without threads runs the groups on the main one, and has no way to ask for that.
	# But in a group it queues this call, and the queue then holds the argument.
	var tree := Engine.get_main_loop() as SceneTree
	if not tree or not tree.root or not tree.root.is_inside_tree():
		return true
	var token := RefCounted.new()
	var holders := token.get_reference_count()
	tree.root.call_thread_safe(&"get_meta", &"_steering_none", token)
	return token.get_reference_count() == holders


## Calls [param action] while no other thread group is in the addon. The main thread takes no lock,
## because there an action may emit signals, whose handlers may wait for threads.
static func alone(action: Callable) -> Variant:
	if OS.get_thread_caller_id() == OS.get_main_thread_id():
		return action.call()
	lock.lock()
	var result: Variant = action.call()
	lock.unlock()
	return result
