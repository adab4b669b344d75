extends RefCounted
## Holds events until all nodes have moved, and then has the nodes emit them.

const Messages := preload("../../bridge/messages.gd")
const Steering_Proxy := preload("../agents/proxy.gd")

## The events that wait, as three arrays of the same length.
var proxies: Array[Steering_Proxy] = []

var _names := PackedStringArray()
var _details := []


## [param details] is the whole Events message for a crowd. For an agent node it is its waypoint, or
## its link's key and ends.
func add(proxy: Steering_Proxy, event: String, details: Variant = 0) -> void:
	proxies.append(proxy)
	_names.append(event)
	_details.append(details)


## Takes the Events messages from Python. Their handles are looked up now, because a signal's
## handler may free an agent, and its handle may then go to another.
func add_all(messages: Array, owners: Array[RefCounted]) -> void:
	for events: Array in messages:
		var event: String = events[Messages.Events.NAME]
		var crowd: int = events[Messages.Events.CROWD]
		if crowd != Messages.NOBODY:
			if owners[crowd] is Steering_Proxy:
				add(owners[crowd], event, events)
			continue
		var handles: PackedInt32Array = events[Messages.Events.WHO]
		var details: PackedInt64Array = events[Messages.Events.DETAILS]
		var ends: PackedVector3Array = events[Messages.Events.ENDS]
		for index in handles.size():
			var proxy := owners[handles[index]] as Steering_Proxy
			if proxy:
				proxies.append(proxy)
				_names.append(event)
				_details.append(
					(
						[details[index], ends[2 * index], ends[2 * index + 1]]
						if ends
						else details[index]
					)
				)


## Empties the queue first, because a signal's handler may cause more events.
func deliver() -> void:
	var receivers := proxies
	var names := _names
	var details := _details
	proxies = []
	_names = PackedStringArray()
	_details = []
	for index in receivers.size():
		receivers[index].receive(names[index], details[index])
