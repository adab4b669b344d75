extends RefCounted
## Says how a bake shares time with the game. What the main thread must do gets a slice of a frame.

const Bridge := preload("../../bridge/bridge.gd")
const GameApi := preload("../../bridge/game_api.gd")

## The microseconds of a slice while the game is being played.
const _SHORT := 4000
## While agents wait, a slice is as long as the rest of the frame, within these limits.
const _LONG := 25000
const _LONGEST := 100000

static var has_threads := OS.has_feature("threads")
## With no screen there is no frame to miss while a level is loaded.
static var ignores_clock := DisplayServer.get_name() == "headless" or OS.has_feature("movie")
## Whether Godot runs as fast as it can, and not in real time. Null until Python has been asked.
static var has_fixed_fps: Variant = null

static var _frame := -1
## When this frame's slices end: one for urgent work, and one for the rest.
static var _ends: Dictionary[bool, int] = {}
static var _last_work := 0


## Whether game time may run far ahead of the clock. A bake then takes a fixed number of ticks.
static func counts_ticks() -> bool:
	if ignores_clock and has_fixed_fps == null:
		has_fixed_fps = OS.has_feature("movie") or Bridge.result(GameApi.has_fixed_fps(), true)
	return ignores_clock and has_fixed_fps


static func is_sliced() -> bool:
	return not (has_threads or ignores_clock)


## Calls [param step] until it returns false, or this frame's slice is over. The ticks of one frame
## share the slice.
static func spend(step: Callable, urgent: bool) -> void:
	var now := Time.get_ticks_usec()
	if _frame != Engine.get_process_frames():
		_frame = Engine.get_process_frames()
		_ends.clear()
	var length := clampi(now - _last_work, _LONG, _LONGEST) if urgent else _SHORT
	var end: int = _ends.get_or_add(urgent, now + length)
	var has_more := true
	while has_more and now < end:
		has_more = step.call()
		now = Time.get_ticks_usec()
		_last_work = now
