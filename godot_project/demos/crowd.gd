extends Node2D
## Shows the frame rate, which tells how many agents this machine can take.


func _process(_delta: float) -> void:
	$Hud.status = "%d fps" % Engine.get_frames_per_second()
