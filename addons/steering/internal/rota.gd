extends RefCounted
## Takes turns at calling a method on things that can change without Godot telling anyone.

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


## Calls the next [param count] items, or more if each is to have a turn within [param lag] calls
## of this.
func turn(count: int, lag := INF) -> void:
	var size := _items.size()
	for _turn in mini(maxi(count, ceili(size / lag)), size):
		_next = (_next + 1) % size
		_items[_next].call(_method)
