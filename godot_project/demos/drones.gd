extends Node3D
## Drones hunt the spark through a house. One that gets it starts again from the sky.

const _REACH := 0.7
const _BASE := AABB(Vector3(-14, 13, -1.5), Vector3(28, 2, 3))

var stings := 0

var _random := RandomNumberGenerator.new()

@onready var _spark: SteeringAgent3D = $Spark
@onready var _drones: SteeringCrowd3D = $Drones


func _ready() -> void:
	_random.seed = 1
	_spark.arrived.connect(_choose_room)
	_spark.unreachable.connect(_choose_room)
	_choose_room()


func _physics_process(_delta: float) -> void:
	for index in _drones.get_indices_within(_spark.position, _REACH):
		stings += 1
		var share := Vector3(_random.randf(), _random.randf(), _random.randf())
		_drones.set_positions([index], [_BASE.position + _BASE.size * share])
	$Hud.status = "%d stings" % stings
	_draw_route()


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseButton and event.pressed:
		var camera: Camera3D = $Camera3D
		var from := camera.project_ray_origin(event.position)
		var spot: Variant = Plane.PLANE_XY.intersects_ray(
			from, camera.project_ray_normal(event.position)
		)
		if spot != null:
			_spark.target_position = spot


## The spark never rests, so the hunt goes on without a player.
func _choose_room() -> void:
	var rooms := $Level/House.find_children("Room*")
	var others := rooms.filter(
		func(room: Node3D) -> bool: return room.global_position.distance_to(_spark.position) > 1.0
	)
	_spark.target_position = others[_random.randi() % others.size()].global_position


## Shows the way of the spark.
func _draw_route() -> void:
	var line: ImmediateMesh = $Route.mesh
	var corners := _spark.get_route()
	line.clear_surfaces()
	if corners:
		line.surface_begin(Mesh.PRIMITIVE_LINE_STRIP)
		for corner in PackedVector3Array([_spark.position]) + corners:
			line.surface_add_vertex(corner)
		line.surface_end()
