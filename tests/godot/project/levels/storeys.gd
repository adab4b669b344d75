extends "blocks.gd"
## A random 3D level: decks on a grid with pits between them, some with a second storey. Bridges,
## ramps and stairs without rails join them all. Lengths are in metres.
##
## The order of the random draws decides which level a seed gives.

const DECK := 10.0
const GAP := 8.0
const STOREY := 3.4
const MOST_RISE := 3.6
## Where across the gap a way lies. Ways to upper storeys keep to the other side.
const LANE := 2.6

## The centre of each deck's top.
var decks: Array[Vector3] = []


func _init(random: RandomNumberGenerator) -> void:
	super(random)
	position = Vector3(
		random.randf_range(-99, 99), random.randf_range(-9, 9), random.randf_range(-99, 99)
	)
	rotation.y = random.randf() * TAU if random.randf() < 0.5 else 0.0
	_lay_out(Vector2i(random.randi_range(2, 3), 2))
	_finish()


## Grows a tree of ways over the grid. The middle of each deck and the ends of the ways stay free.
func _lay_out(size: Vector2i) -> void:
	var heights: Dictionary[Vector2i, float] = {Vector2i.ZERO: 0.0}
	while heights.size() < size.x * size.y:
		var from: Vector2i = heights.keys()[_random.randi() % heights.size()]
		var to := from + _direction()
		if to not in heights and Rect2i(Vector2i.ZERO, size).has_point(to):
			var rise := _random.randf_range(-2.5, 2.5) if _random.randf() < 0.7 else 0.0
			heights[to] = heights[from] + rise
			_join(_centre(from, heights[from]), _centre(to, heights[to]), LANE)
	var crossed: Array[Vector2i] = []
	for cell in heights:
		_add_deck(_centre(cell, heights[cell]))
		for _attempt in 2:
			var next := cell + _direction()
			var top := heights[cell] + STOREY
			if (
				next in heights
				and absf(top - heights[next]) <= MOST_RISE
				and cell + next not in crossed
			):
				crossed.append(cell + next)
				_add_deck(_centre(cell, top))
				_join(_centre(cell, top), _centre(next, heights[next]), -LANE)
				break


func _direction() -> Vector2i:
	return [Vector2i.LEFT, Vector2i.RIGHT, Vector2i.UP, Vector2i.DOWN][_random.randi() % 4]


func _centre(cell: Vector2i, height: float) -> Vector3:
	return Vector3(cell.x * (DECK + GAP), height, cell.y * (DECK + GAP))


func _add_deck(centre: Vector3) -> void:
	decks.append(centre)
	_add_slab(Transform3D(Basis.IDENTITY, centre), Vector3(DECK, 0.3, DECK))
	if _random.randf() < 0.4:
		var kerb := _random.randf_range(0.1, 0.35)
		_add_slab(Transform3D(Basis.IDENTITY, centre + Vector3(3, kerb, 0)), Vector3(1.2, kerb, 6))
	if _random.randf() < 0.4:
		var turn := Basis(Vector3.UP, _random.randf() * TAU)
		_add_slab(Transform3D(turn, centre + Vector3(-3.6, 1.5, 0)), Vector3(1, 1.5, 1))


func _join(one: Vector3, other: Vector3, lane: float) -> void:
	var low := one if one.y <= other.y else other
	var high := other if one.y <= other.y else one
	var ahead := ((high - low) * Vector3(1, 0, 1)).normalized()
	var aside := Vector3(absf(ahead.z), 0, absf(ahead.x)) * lane
	var foot := low + ahead * DECK / 2.0 + aside
	var head := high - ahead * DECK / 2.0 + aside
	var width := _random.randf_range(1.6, 3.6)
	var rise := head.y - foot.y
	if rise < 0.5 or _random.randf() < 0.5:
		var slope := Transform3D(Basis.looking_at(head - foot), (foot + head) / 2.0)
		_add_slab(slope, Vector3(width, 0.2, foot.distance_to(head)))
		return
	var steps := ceili(rise / _random.randf_range(0.17, 0.35))
	var tread := minf(_random.randf_range(0.35, 0.8), GAP / steps)
	for index in steps:
		# The highest step is a landing that reaches to the deck.
		var depth := tread if index < steps - 1 else GAP - tread * index
		var top := (
			foot + ahead * (tread * index + depth / 2.0) + Vector3.UP * rise * (index + 1) / steps
		)
		_add_slab(Transform3D(Basis.looking_at(ahead), top), Vector3(width, 0.5, depth))
