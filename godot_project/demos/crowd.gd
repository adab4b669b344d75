extends Node2D
## Shows the frame rate, which tells how many agents this machine can take, and makes some fish big.

const BIG_ONE_IN := 125
const GROWTH := 2.0

var _known_count := 0


func _process(_delta: float) -> void:
	$Hud.status = "%d fps" % Engine.get_frames_per_second()
	if $Crowd.count != _known_count:
		_known_count = $Crowd.count
		$Crowd/Gait.set_custom_data(range(0, _known_count, BIG_ONE_IN), [Vector2(GROWTH, 0.0)])
