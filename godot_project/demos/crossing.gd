extends Node2D
## Sends each ring of people back across once all of them have arrived.

var crossings := 0


func _physics_process(_delta: float) -> void:
	for ring: Node2D in [$Avoiding, $Sidestepping]:
		var people := ring.find_children("*", "SteeringAgent2D", false)
		if people.all(func(person: SteeringAgent2D) -> bool: return person.has_arrived()):
			for person: SteeringAgent2D in people:
				person.target_position = 2.0 * ring.global_position - person.target_position
			crossings += 1
			$Hud.status = "%d crossings" % crossings
