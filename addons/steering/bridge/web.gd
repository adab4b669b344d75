@tool
extends RefCounted
## The way into Python in a browser. The page has started it before the game, in a memory of its
## own, so each call is copied there as bytes. [code]steering_bridge/web.py[/code] answers.

const _IS_LOADED := "typeof SteeringWeb == 'object'"
# The engine's file system is not public, and has another name in a minified template.
const _SHARE_FILES := "typeof FS == 'object' ? SteeringWeb.useFiles(FS) : ''"

static var _page: JavaScriptObject
static var _file: FileAccess
static var _lock := Mutex.new()


## Returns why Python does not run, or an empty string.
static func start() -> String:
	if not JavaScriptBridge.eval(_IS_LOADED, true):
		return "the Python runtime is missing, as the export ran without the Steering plugin"
	_page = JavaScriptBridge.get_interface("SteeringWeb")
	var problem: String = _page.problem
	if problem.is_empty():
		var path: Variant = JavaScriptBridge.eval(_SHARE_FILES)
		_file = FileAccess.open(path, FileAccess.READ_WRITE) if path else null
	return problem


## Returns a function's result, or its error as a StringName. What it writes into a packed array
## among its arguments is copied back.
static func invoke(name: String, arguments: Array) -> Variant:
	var message := var_to_bytes([name, arguments])
	if message.is_empty():
		return &"arrays are nested more than Godot can encode"
	_lock.lock()
	var reply := _send(message)
	_lock.unlock()
	if reply.is_empty():
		return StringName(_page.problem)
	var answer: Array = bytes_to_var(reply)
	for written: Array in answer[1]:
		_refill(arguments[written[0]], written[1])
	for line: Array in answer[2]:
		if line[1]:
			printerr(line[0])
		else:
			print(line[0])
	return answer[0]


static func _send(message: PackedByteArray) -> PackedByteArray:
	var reply: JavaScriptObject
	if _file:
		_file.seek(0)
		_file.store_buffer(message)
		_file.flush()
		reply = _page.callByFile(message.size())
	else:
		reply = _page.callByText(message.size(), Marshalls.raw_to_base64(message))
	return JavaScriptBridge.js_buffer_to_packed_byte_array(reply) if reply else PackedByteArray()


static func _refill(array: Variant, bytes: PackedByteArray) -> void:
	array.clear()
	match typeof(array):
		TYPE_PACKED_BYTE_ARRAY:
			array.append_array(bytes)
		TYPE_PACKED_INT32_ARRAY:
			array.append_array(bytes.to_int32_array())
		TYPE_PACKED_INT64_ARRAY:
			array.append_array(bytes.to_int64_array())
		TYPE_PACKED_FLOAT32_ARRAY:
			array.append_array(bytes.to_float32_array())
		TYPE_PACKED_FLOAT64_ARRAY:
			array.append_array(bytes.to_float64_array())
		TYPE_PACKED_VECTOR2_ARRAY:
			array.append_array(bytes.to_vector2_array())
		TYPE_PACKED_VECTOR3_ARRAY:
			array.append_array(bytes.to_vector3_array())
