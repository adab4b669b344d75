extends RefCounted
## A square of a level's walkable surface, for one size of agent.

const HeightBands := preload("height_bands.gd")
const Steering_Polygons := preload("polygons.gd")
const Steering_Solid := preload("solid.gd")

## The baker's cells are this many times lower than an agent's radius, if the level allows.
const _LAYERS_PER_RADIUS := 20.0
## Heights are sampled this many radii apart, but no closer than the baker's usual 6 cells.
const _SAMPLE_RADII := 1.3
## The baker counts heights with 13 bits.
const _MOST_LAYERS := 8000.0
## It loses floors beyond the 62nd above each other, and its time grows with their square.
const _MOST_FLOORS := 24.0
## It counts the room above a floor with 8 bits.
const _MOST_HEADROOM := 250.0
## Layers thicker than this share of an agent's radius mistake steps for walls, and walls for steps.
const _COARSE := 0.5
## The baker rounds some lengths to whole cells, and warns unless they almost are.
const _NUDGE := 2e-6
## Cells within which a corner is on the side of a patch.
const _ON_SIDE := 1e-3
## An outline is straightened by one cell, or up to this share of the radius. A slanting wall keeps
## the teeth of a saw unless that is about 1.3 cells.
const _STRAIGHTEN := 0.22

var area: Rect2
var solids: Array[Steering_Solid]
var radius: float
var height: float
## The bodies' own limit, where that makes a difference. Elsewhere they share the patch with others.
var max_slope := INF
## The side of one of the baker's cells.
var cell: float
## How many cells the baker takes off the ground along each wall and ledge.
var inset: int
## What Solid.deck() gave, if that is all there is. The patch then needs no baker.
var deck := []
## Null until it is baked.
var polygons: Steering_Polygons
## Whether its floors span too great a height, without a break, to be baked well.
var is_coarse := false


## The same for patches that give the same polygons.
func digest() -> Array:
	return [area, radius, height, cell, inset, max_slope, Steering_Solid.digests_of(solids)]


## Any thread may call this.
func bake() -> void:
	var found := Steering_Polygons.new()
	if deck:
		_cut_deck(found, deck[0], deck[1])
	else:
		_ask_baker(found)
	polygons = found


func _cut_deck(into: Steering_Polygons, plane: Plane, outline: PackedVector2Array) -> void:
	var across := Vector2(area.size.x, 0.0)
	var kept: PackedVector2Array = [
		area.position, area.position + across, area.end, area.end - across
	]
	var turn := -1.0 if Geometry2D.is_polygon_clockwise(outline) else 1.0
	for index in outline.size():
		var outward := outline[index - 1].direction_to(outline[index]).orthogonal() * turn
		kept = _clipped(kept, outward, outward.dot(outline[index]) - radius)
	var corners := PackedVector3Array()
	for point in kept:
		var corner := Vector3(point.x, 0.0, point.y)
		corner.y = -plane.distance_to(corner) / plane.normal.y
		corners.append(corner)
	if corners.size() > 2:
		into.add_polygon(corners)


func _ask_baker(into: Steering_Polygons) -> void:
	var whole := Vector2(INF, -INF)
	var widest := solids[0]
	for solid in solids:
		whole = Vector2(minf(whole.x, solid.bounds.position.y), maxf(whole.y, solid.bounds.end.y))
		widest = solid if solid.area.get_area() > widest.area.get_area() else widest
	var finest := maxf(radius, cell) / _LAYERS_PER_RADIUS
	var thickness := minf(finest * _MOST_LAYERS - height, _MOST_FLOORS * (height + radius))
	var bands: PackedVector2Array = [whole]
	if whole.y - whole.x > thickness:
		var faces := PackedVector3Array()
		for solid in solids:
			faces.append_array(solid.faces())
		bands = HeightBands.of(faces, widest.max_slope, height + radius, thickness)
	for band in bands:
		var layer := maxf(finest, (band.y - band.x + height) / _MOST_LAYERS)
		is_coarse = is_coarse or layer > _COARSE * maxf(radius, cell)
		_bake_band(into, band, layer, _settings(widest, layer))


## [param band] has the least and the greatest height of its floors.
func _bake_band(into: Steering_Polygons, band: Vector2, layer: float, mesh: NavigationMesh) -> void:
	var faces := PackedVector3Array()
	for solid in solids:
		if solid.bounds.end.y >= band.x and solid.bounds.position.y <= band.y + height:
			faces.append_array(
				solid.faces() + solid.ceilings(height, band.x, band.y + 2.0 * height)
			)
	if faces.is_empty():
		return
	var source := NavigationMeshSourceGeometryData3D.new()
	# The baker works in cells from the patch's corner, so its lengths are exact wherever that is.
	var corner := Vector3(area.position.x, 0.0, area.position.y)
	# Floors at round heights then lie in the middle of a layer.
	corner.y = (floorf(band.x / layer) - 1.5) * layer
	var frame := Transform3D(Basis.from_scale(Vector3.ONE * cell), corner)
	var from_corner := Transform3D(Basis.IDENTITY, -corner) * faces
	source.add_faces(from_corner, Transform3D(frame.basis.inverse(), Vector3.ZERO))
	var side := roundf(area.size.x / cell) + 2.0 * mesh.border_size
	mesh.filter_baking_aabb = AABB(
		Vector3(-mesh.border_size, 0.0, -mesh.border_size),
		Vector3(side, (band.y - corner.y + height) / cell, side)
	)
	NavigationServer3D.bake_from_source_geometry_data(mesh, source)
	# The baker rounds a floor up to the next layer, and adds one more.
	mesh.vertices = _placed(mesh.vertices, frame.translated(Vector3.DOWN * 1.5 * layer))
	into.add_mesh(mesh, Transform3D.IDENTITY)


## Corners on the patch's sides are put exactly there. A route could get lost in the least crack.
func _placed(corners: PackedVector3Array, frame: Transform3D) -> PackedVector3Array:
	var placed := frame * corners
	var last := roundf(area.size.x / cell) - _ON_SIDE
	for index in corners.size():
		if corners[index].x > last:
			placed[index].x = area.end.x
		if corners[index].z > last:
			placed[index].z = area.end.y
	return placed


func _settings(ground: Steering_Solid, layer: float) -> NavigationMesh:
	var mesh := NavigationMesh.new()
	mesh.cell_size = 1.0
	mesh.cell_height = layer / cell
	mesh.agent_radius = inset
	mesh.border_size = mesh.agent_radius + 3.0
	var headroom := clampf(floorf(height / layer) - 1.0, 3.0, _MOST_HEADROOM)
	mesh.agent_height = headroom * mesh.cell_height * (1.0 - _NUDGE)
	# To the baker, a slope is a flight of steps that are one cell deep.
	var riser := cell * tan(minf(ground.max_slope, PI / 3.0)) + layer
	var climb := minf(maxf(ground.step_height, riser), height / 2.0)
	mesh.agent_max_climb = (
		maxf(floorf(climb / layer + 0.01), 1.0) * mesh.cell_height * (1.0 + _NUDGE)
	)
	mesh.agent_max_slope = clampf(rad_to_deg(minf(ground.max_slope, max_slope)), 0.1, 89.9)
	mesh.filter_low_hanging_obstacles = true
	mesh.filter_walkable_low_height_spans = true
	mesh.region_min_size = 0.0
	mesh.edge_max_error = clampf(_STRAIGHTEN * radius / cell, 1.0, 1.3)
	mesh.detail_sample_distance = maxf(_SAMPLE_RADII * radius / cell, 6.0)
	mesh.detail_sample_max_error = 5.0
	return mesh


## The part of a convex polygon that reaches at most [param limit] along [param outward].
static func _clipped(
	polygon: PackedVector2Array, outward: Vector2, limit: float
) -> PackedVector2Array:
	var kept := PackedVector2Array()
	for index in polygon.size():
		var before := polygon[index - 1].dot(outward) - limit
		var now := polygon[index].dot(outward) - limit
		if before * now < 0.0:
			kept.append(polygon[index - 1].lerp(polygon[index], before / (before - now)))
		if now <= 0.0:
			kept.append(polygon[index])
	return kept
