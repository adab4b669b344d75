@tool
extends RefCounted
## What a call into Python returns in place of a result, if it fails.

var message: String


func _init(text: String) -> void:
	message = text
