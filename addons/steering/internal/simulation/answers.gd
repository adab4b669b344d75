extends RefCounted
## Keeps Python's answers to one question about agent nodes, until the next exchange.
##
## A game asks about the same agents on every frame. So the first question after an exchange fetches
## the answers for all who were asked about before it, in one call.

const Bridge := preload("../../bridge/bridge.gd")

var _fetch: Callable
var _known: Dictionary[int, Variant] = {}
## The handles that have been asked about since the first of the known answers was fetched.
var _asked: Dictionary[int, bool] = {}


## [param fetch] takes a world's id and handles, and returns an answer for each.
func _init(fetch: Callable) -> void:
	_fetch = fetch


func find(world_id: int, handle: int, fallback: Variant) -> Variant:
	if handle not in _known:
		var handles: PackedInt32Array = [handle]
		if not _known:
			_asked.erase(handle)
			handles.append_array(_asked.keys())
			_asked.clear()
		var answers: Variant = Bridge.result(_fetch.call(world_id, handles), [])
		for index: int in answers.size():
			_known[handles[index]] = answers[index]
	_asked[handle] = true
	return _known.get(handle, fallback)


func forget() -> void:
	_known.clear()
