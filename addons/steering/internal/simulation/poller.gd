extends RefCounted
## Calls a method on a few objects at a time, so that checking all of them is spread over ticks.

var _method: StringName
var _items := []
var _places: Dictionary[Object, int] = {}
var _next := 0


func _init(method: StringName) -> void:
	_method = method


func add(item: Object) -> void:
	if item not in _places:
		_places[item] = _items.size()
		_items.append(item)


func erase(item: Object) -> void:
	if item not in _places:
		return
	var last: Object = _items.back()
	_items[_places[item]] = last
	_places[last] = _places[item]
	_items.pop_back()
	_places.erase(item)


## Calls the method on the next [param count] items. It takes more if that is needed to reach every
## item within [param lag] polls.
func poll(count: int, lag := INF) -> void:
	var size := _items.size()
	for _turn in mini(maxi(count, ceili(size / lag)), size):
		_next = (_next + 1) % size
		_items[_next].call(_method)
