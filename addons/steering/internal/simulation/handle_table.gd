extends RefCounted
## Gives each agent node, crowd and moving target a handle: the number that Python knows it by.
##
## A handle is used again only after Python has heard of its removal, because the message that
## removes it may still mention its last owner.

const Steering_CommandBuffer := preload("command_buffer.gd")

## The proxy or marker that has each handle, or null.
var owners: Array[RefCounted] = []
## The instance id of each owner's node. Sights report those, and do not see a 0.
var nodes := PackedInt64Array()
## Handles that were given up, and whose removal is not yet in the command buffer.
var released: Array[int] = []

var _removing: Array[int] = []
var _free: Array[int] = []


func claim(owner: RefCounted) -> int:
	var handle: int = _free.pop_back() if _free else owners.size()
	if handle == owners.size():
		owners.append(null)
		nodes.append(0)
	owners[handle] = owner
	nodes[handle] = owner.node.get_instance_id()
	return handle


func release(handle: int) -> void:
	owners[handle] = null
	released.append(handle)


func write_removals(commands: Steering_CommandBuffer) -> void:
	for handle in released:
		commands.remove(handle)
	_removing.append_array(released)
	released.clear()


## Call this when the command buffer has been sent.
func recycle() -> void:
	_free.append_array(_removing)
	_removing.clear()
