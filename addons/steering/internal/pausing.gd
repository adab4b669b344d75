extends RefCounted
## Tells a node that is disabled from one that is only paused.


## Whether [member Node.process_mode] switches the node off.
static func is_disabled(node: Node) -> bool:
	while node.process_mode == Node.PROCESS_MODE_INHERIT and node.get_parent():
		node = node.get_parent()
	return node.process_mode == Node.PROCESS_MODE_DISABLED
