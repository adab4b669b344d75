extends "blocks.gd"
## A random house with two floors, turned at random. Lengths are in metres.
##
## Rooms lie in two rows, along +X. A hall along -X has the front door, and straight or spiral
## stairs. Furniture leaves a way from the middle of each room to its doors, and may leave any gap
## elsewhere. The order of the random draws decides which house a seed gives.

const STOREY := 2.8
const STEPS := 16
const STAIR_WIDTH := 1.0
const TREAD := 0.27
## The radius of the pillar of spiral stairs.
const NEWEL := 0.15
const WALL := 0.15
const SLAB := 0.2
const DOOR_HEIGHT := 2.05
const DOOR_WIDTH := 0.9
## The share of the doors that are only a tenth wider than the agents.
const TIGHT_DOORS := 0.15
## A table, a wardrobe, a bed and a chest.
const FURNITURE := [
	Vector3(1.4, 0.75, 0.8), Vector3(1.2, 2.0, 0.6), Vector3(2.0, 0.55, 0.9), Vector3(0.6, 0.9, 0.5)
]
## Furniture keeps this far from the middle of a room, and from the ways to its doors.
const FREE_MIDDLE := 1.1
const FREE_WAY := 0.45

## The middle of each room, for each floor.
var rooms: Array[PackedVector3Array] = []

var _radius: float
var _room: Vector2
var _columns: int
var _hall: float
## For each room, the points just inside its doors.
var _doorways: Dictionary[Vector3, Array] = {}


## [param radius] is that of the agents.
func _init(random: RandomNumberGenerator, radius: float) -> void:
	super(random)
	_radius = radius
	rotation.y = random.randf() * TAU
	_room = Vector2(random.randf_range(3.6, 5.0), random.randf_range(3.8, 5.0))
	_columns = random.randi_range(2, 3)
	var is_spiral := random.randf() < 0.5
	_hall = random.randf_range(3.9, 4.6) if is_spiral else random.randf_range(2.6, 3.4)
	var whole := Rect2(-_hall, -_room.y, _hall + _columns * _room.x, 2.0 * _room.y).grow(WALL / 2.0)
	_add_floor(whole, 0.0)
	_add_floor_round(whole, _add_spiral_stairs() if is_spiral else _add_straight_stairs())
	_add_floor(whole, 2.0 * STOREY)
	for storey in 2:
		_add_storey(storey * STOREY)
	_finish()


func _add_storey(y: float) -> void:
	rooms.append(PackedVector3Array())
	var length := _columns * _room.x
	var depth := Vector3.BACK * _room.y
	var west := Vector3(-_hall, y, 0)
	var east := Vector3(length, y, 0)
	_add_wall(west - depth, west + depth, false)
	_add_wall(east - depth, east + depth, false)
	_add_wall(west + depth, east + depth, false)
	_add_wall(west - depth, Vector3(0, y, 0) - depth, y == 0.0)
	_add_wall(Vector3(0, y, 0) - depth, east - depth, false)
	for column in _columns:
		var corner := Vector3(column * _room.x, y, 0)
		for row: float in [-0.5, 0.5]:
			rooms[-1].append(corner + Vector3.RIGHT * _room.x / 2.0 + depth * row)
			_doorways[rooms[-1][-1]] = []
		# Two of the three walls have a door, or all of them. So each room has a way to the hall.
		var shut := _random.randi() % 4
		var ends := [corner - depth, corner + depth, corner + Vector3.RIGHT * _room.x]
		for index in ends.size():
			_add_wall(corner, ends[index], index != shut)
	for middle in rooms[-1]:
		for _piece in _random.randi_range(1, 4):
			_furnish(middle)


func _add_wall(from: Vector3, to: Vector3, has_door: bool) -> void:
	var along := from.direction_to(to)
	if not has_door:
		_add_panel(from - along * WALL / 2.0, to + along * WALL / 2.0, 0.0)
		return
	var half := 1.1 * _radius if _random.randf() < TIGHT_DOORS else DOOR_WIDTH / 2.0
	var door := from + along * _random.randf_range(0.7, from.distance_to(to) - 0.7)
	_add_panel(from - along * WALL / 2.0, door - along * half, 0.0)
	_add_panel(door - along * half, door + along * half, DOOR_HEIGHT)
	_add_panel(door + along * half, to + along * WALL / 2.0, 0.0)
	for side: float in [-1.0, 1.0]:
		var inside := door + along.cross(Vector3.UP) * side * 0.6
		for middle: Vector3 in rooms[-1]:
			var offset := (inside - middle).abs()
			if offset.x < _room.x / 2.0 and offset.z < _room.y / 2.0:
				_doorways[middle].append(inside)


## A piece of wall, from [param bottom] over the floor to the ceiling.
func _add_panel(from: Vector3, to: Vector3, bottom: float) -> void:
	var top := (from + to) / 2.0 + Vector3.UP * (STOREY - SLAB)
	var size := Vector3(WALL, STOREY - SLAB - bottom, from.distance_to(to))
	_add_slab(Transform3D(Basis.looking_at(to - from), top), size)


func _add_floor(area: Rect2, y: float, thickness := SLAB) -> void:
	var top := Vector3(area.get_center().x, y, area.get_center().y)
	_add_slab(Transform3D(Basis.IDENTITY, top), Vector3(area.size.x, thickness, area.size.y))


## Adds the upper floor.
func _add_floor_round(whole: Rect2, hole: Rect2) -> void:
	var band := Rect2(whole.position.x, hole.position.y, whole.size.x, hole.size.y)
	_add_floor(whole.grow_side(SIDE_BOTTOM, hole.position.y - whole.end.y), STOREY)
	_add_floor(whole.grow_side(SIDE_TOP, whole.position.y - hole.end.y), STOREY)
	_add_floor(band.grow_side(SIDE_RIGHT, hole.position.x - whole.end.x), STOREY)
	_add_floor(band.grow_side(SIDE_LEFT, whole.position.x - hole.end.x), STOREY)


## Adds stairs along the hall's outer wall. Returns the hole that they need in the upper floor.
func _add_straight_stairs() -> Rect2:
	var run := TREAD * (STEPS - 1)
	var hole := Rect2(WALL / 2.0 - _hall, -run / 2.0, STAIR_WIDTH, run)
	var is_solid := _random.randf() < 0.5
	var has_rail := _random.randf() < 0.5
	for index in STEPS - 1:
		var y := STOREY * (index + 1) / STEPS
		var tread := Rect2(
			hole.position + Vector2.DOWN * TREAD * index, Vector2(STAIR_WIDTH, TREAD)
		)
		_add_floor(tread, y, y if is_solid else 0.05)
		if has_rail:
			_add_floor(Rect2(tread.end.x, tread.position.y, 0.05, TREAD), y + 0.9, 0.9)
	return hole


## The same for stairs that make three quarters of a turn, to either hand, and end at a landing.
func _add_spiral_stairs() -> Rect2:
	var outer := NEWEL + STAIR_WIDTH
	var centre := Vector2(WALL / 2.0 + outer - _hall, 0.0)
	var hand := 1.0 if _random.randf() < 0.5 else -1.0
	var turn := 0.75 * TAU / (STEPS - 1) * hand
	for index in STEPS - 1:
		var points := PackedVector3Array()
		var from := Vector2.DOWN.rotated(turn * index) * hand
		for corner: Vector2 in [Vector2.ZERO, from * outer, from.rotated(turn) * outer]:
			for y: float in [STOREY * index / STEPS, STOREY * (index + 1) / STEPS]:
				points.append(Vector3(corner.x, y, corner.y))
		var step := ConvexPolygonShape3D.new()
		step.points = points
		_add_body(step, Transform3D(Basis.IDENTITY, Vector3(centre.x, 0.0, centre.y)))
	var newel := CylinderShape3D.new()
	newel.radius = NEWEL
	newel.height = STOREY + 1.0
	_add_body(newel, Transform3D(Basis.IDENTITY, Vector3(centre.x, newel.height / 2.0, centre.y)))
	_add_floor(Rect2(centre, Vector2(outer, outer * hand)).abs(), STOREY)
	return Rect2(centre, Vector2.ZERO).grow(outer)


func _furnish(middle: Vector3) -> void:
	var size: Vector3 = FURNITURE[_random.randi() % FURNITURE.size()]
	for _attempt in 20:
		var spot := Vector3(_room.x * _random.randf(), 0.0, _room.y * _random.randf())
		spot += middle - Vector3(_room.x, 0.0, _room.y) / 2.0
		var turn := _random.randf() * TAU if _random.randf() < 0.3 else _random.randi() % 2 * PI / 2
		var frame := Transform3D(Basis(Vector3.UP, turn), spot)
		if _fits(frame, size, middle):
			_add_slab(frame.translated(Vector3.UP * size.y), size)
			return


func _fits(frame: Transform3D, size: Vector3, middle: Vector3) -> bool:
	var box := AABB(-size / 2.0, size)
	var space := Vector3(_room.x, STOREY, _room.y)
	var room := AABB(middle - space / 2.0, space)
	var local := frame.affine_inverse()
	var from := local * middle
	var free := from.clamp(box.position, box.end).distance_to(from)
	if free < FREE_MIDDLE or not room.encloses(frame * box):
		return false
	for doorway: Vector3 in _doorways[middle]:
		if box.grow(FREE_WAY).intersects_segment(from, local * doorway) != null:
			return false
	return true
