extends RefCounted
## Takes turns at calling check() on things that can change without Godot telling anyone.

var _items := []
var _places: Dictionary[Object, int] = {}
var _next := 0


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


func size() -> int:
	return _items.size()


## Checks the next [param count] items, or all if there are fewer.
func turn(count: int) -> void:
	for _turn in mini(count, _items.size()):
		_next = (_next + 1) % _items.size()
		_items[_next].check()
