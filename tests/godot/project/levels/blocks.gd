extends Node3D
## The base of the random 3D levels. Their boxes become bodies, one trimesh, or one CSG tree.

enum Collision { BOXES, TRIMESH, CSG }

var _random: RandomNumberGenerator
var _collision: Collision
var _faces := PackedVector3Array()
var _csg: Node3D


func _init(random: RandomNumberGenerator) -> void:
	_random = random
	_collision = [Collision.BOXES, Collision.BOXES, Collision.TRIMESH, Collision.CSG][
		random.randi() % 4
	]
	if ClassDB.class_exists("CSGCombiner3D"):
		_csg = ClassDB.instantiate("CSGCombiner3D")
	elif _collision == Collision.CSG:
		_collision = Collision.BOXES


## Call this after the last box.
func _finish() -> void:
	if _csg:
		_csg.use_collision = true
		add_child(_csg)
	if _faces:
		var shape := ConcavePolygonShape3D.new()
		shape.set_faces(_faces)
		_add_body(shape, Transform3D.IDENTITY)


## [param top] is at the centre of the box's top face.
func _add_slab(top: Transform3D, size: Vector3) -> void:
	var frame := top.translated_local(Vector3.DOWN * size.y / 2.0)
	if _collision == Collision.CSG:
		var part: Node3D = ClassDB.instantiate("CSGBox3D")
		part.size = size
		part.transform = frame
		_csg.add_child(part)
	elif _collision == Collision.TRIMESH:
		var mesh := BoxMesh.new()
		mesh.size = size
		_faces.append_array(frame * mesh.get_faces())
	else:
		var shape := BoxShape3D.new()
		shape.size = size
		_add_body(shape, frame)


func _add_body(shape: Shape3D, frame: Transform3D) -> void:
	var collision := CollisionShape3D.new()
	collision.shape = shape
	var body := StaticBody3D.new()
	body.transform = frame
	body.add_child(collision)
	add_child(body)
