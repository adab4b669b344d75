extends RefCounted
## The polygons of a navigation mesh, in the arrays that Python takes. In 2D, y is 0 and z is Y.

const Messages := preload("../../bridge/messages.gd")
const Steering_Polygons := preload("polygons.gd")

var vertices := PackedVector3Array()
## Each polygon takes the next of these counts of indices.
var counts := PackedInt32Array()
var indices := PackedInt32Array()
## For each polygon, the number of its cell. Empty unless they come from tiles or a GridMap.
var parts := PackedInt32Array()


## [param mesh] is a NavigationMesh or a NavigationPolygon, and [param frame] a transform to match.
func add_mesh(mesh: Resource, frame: Variant) -> void:
	var first := vertices.size()
	var points: Variant = frame * mesh.get_vertices()
	if points is PackedVector3Array:
		vertices.append_array(points)
	else:
		for point: Vector2 in points:
			vertices.append(Vector3(point.x, 0.0, point.y))
	for number: int in mesh.get_polygon_count():
		var polygon: PackedInt32Array = mesh.get_polygon(number)
		counts.append(polygon.size())
		for index in polygon if first else PackedInt32Array():
			# A bad index must not come to mean a vertex of another mesh.
			indices.append(first + index if index >= 0 and index < points.size() else -1)
		if not first:
			indices.append_array(polygon)


## The same for one cell, which Godot treats as a region of its own.
func add_cell(mesh: Resource, frame: Variant) -> void:
	var part := counts.size()
	add_mesh(mesh, frame)
	for _polygon in counts.size() - part:
		parts.append(part)


func add_polygon(corners: PackedVector3Array) -> void:
	counts.append(corners.size())
	indices.append_array(range(vertices.size(), vertices.size() + corners.size()))
	vertices.append_array(corners)


func add_all(other: Steering_Polygons) -> void:
	for index in other.indices:
		indices.append(vertices.size() + index)
	counts.append_array(other.counts)
	vertices.append_array(other.vertices)


## The command that makes these polygons the region with this key. [param options] has keywords of
## the core's add_navigation_mesh().
func put(key: int, label: String, options: Dictionary, enabled := true) -> Array:
	var text := JSON.stringify(options, "", true, true)
	var message := Messages.put_region if enabled else Messages.stage_region
	return message.call(key, label, text, vertices, counts, indices, parts)


static func removal(key: int) -> Array:
	return Steering_Polygons.new().put(key, "", {})
