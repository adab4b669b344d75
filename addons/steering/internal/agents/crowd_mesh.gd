@tool
extends RefCounted
## What a crowd draws for each agent when it was given no mesh.


## A quad for a 2D crowd's texture, and otherwise an arrowhead the size of the body.
static func default_for(crowd: Node) -> Mesh:
	var radius: float = crowd.radius
	var arrays := []
	arrays.resize(Mesh.ARRAY_MAX)
	if crowd is Node3D:
		return _dart(radius)
	if crowd.texture:
		var uvs: PackedVector2Array = [Vector2.ZERO, Vector2.RIGHT, Vector2.ONE, Vector2.DOWN]
		var size: Vector2 = crowd.texture.get_size()
		arrays[Mesh.ARRAY_VERTEX] = Transform2D(0.0, size, 0.0, -size / 2.0) * uvs
		arrays[Mesh.ARRAY_TEX_UV] = uvs
	else:
		var outline: PackedVector2Array = [
			Vector2.RIGHT, Vector2(-0.75, 0.65), Vector2(-0.4, 0.0), Vector2(-0.75, -0.65)
		]
		arrays[Mesh.ARRAY_VERTEX] = Transform2D.IDENTITY.scaled(Vector2.ONE * radius) * outline
	arrays[Mesh.ARRAY_INDEX] = PackedInt32Array([0, 1, 2, 0, 2, 3])
	var mesh := ArrayMesh.new()
	mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays)
	return mesh


static func _dart(radius: float) -> Mesh:
	var nose := Vector3.FORWARD
	var left := Vector3(-0.65, 0.0, 0.75)
	var right := Vector3(0.65, 0.0, 0.75)
	var top := Vector3(0.0, 0.8, 0.4)
	var material := StandardMaterial3D.new()
	material.vertex_color_use_as_albedo = true
	material.vertex_color_is_srgb = true
	var surface := SurfaceTool.new()
	surface.begin(Mesh.PRIMITIVE_TRIANGLES)
	surface.set_smooth_group(-1)
	surface.set_material(material)
	for corner: Vector3 in [nose, top, left, nose, right, top, left, top, right]:
		surface.add_vertex(corner * radius)
	surface.generate_normals()
	return surface.commit()
