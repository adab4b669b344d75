extends RefCounted
## Reads the navigation polygons of the nodes that give some to Godot's NavigationServer.

const Steering_Collider := preload("../obstacles/collider.gd")
const Steering_Polygons := preload("polygons.gd")
const Steering_TileData := preload("../obstacles/tile_data.gd")


static func is_region(node: Node) -> bool:
	return node is NavigationRegion2D or node is NavigationRegion3D


static func is_source(node: Node, spatial: bool) -> bool:
	if spatial:
		return node is NavigationRegion3D or node.is_class("GridMap")
	return node is NavigationRegion2D or node is TileMapLayer


## Whether a script changes the tiles' data for the server, where nobody else can read it.
static func is_hidden(node: Node) -> bool:
	return node is TileMapLayer and Steering_TileData.changer_of(node) != null


## Whether a node gives its polygons to this navigation map.
static func is_on(node: Node, map: RID) -> bool:
	var own: RID = node.get_navigation_map()
	if own.is_valid() and own != map:
		return false
	if node is TileMapLayer:
		var has_layers: bool = node.tile_set and node.tile_set.get_navigation_layers_count()
		return has_layers and node.enabled and node.navigation_enabled
	return is_region(node) or node.bake_navigation


## The resource that holds a node's polygons.
static func resource_of(node: Node) -> Resource:
	if is_region(node):
		return node.navigation_mesh if node is Node3D else node.navigation_polygon
	return node.tile_set if node is TileMapLayer else node.mesh_library


static func hash_cells(node: Node) -> int:
	return hash(node.tile_map_data) if node is TileMapLayer else Steering_Collider.hash_grid(node)


## Returns the polygons in global coordinates, by the navigation layers that they are on.
static func of(node: Node) -> Dictionary[int, Steering_Polygons]:
	var found: Dictionary[int, Steering_Polygons] = {}
	if is_region(node):
		found[node.navigation_layers] = Steering_Polygons.new()
		found[node.navigation_layers].add_mesh(resource_of(node), node.global_transform)
	elif node is TileMapLayer:
		_read_tiles(node, found)
	else:
		_read_grid(node, found)
	return found


static func _read_tiles(layer: TileMapLayer, into: Dictionary[int, Steering_Polygons]) -> void:
	for cell in layer.get_used_cells():
		var data := Steering_TileData.stored(layer, cell)
		for index in layer.tile_set.get_navigation_layers_count() if data else 0:
			var mesh := data.get_navigation_polygon(
				index,
				layer.is_cell_flipped_h(cell),
				layer.is_cell_flipped_v(cell),
				layer.is_cell_transposed(cell)
			)
			var frame := layer.global_transform.translated_local(layer.map_to_local(cell))
			_add_cell(into, layer.tile_set.get_navigation_layer_layers(index), mesh, frame)


static func _read_grid(grid: Node3D, into: Dictionary[int, Steering_Polygons]) -> void:
	var library: MeshLibrary = grid.mesh_library
	var items := library.get_item_list()
	for cell: Vector3i in grid.get_used_cells():
		var item: int = grid.get_cell_item(cell)
		if item in items:
			var frame := Steering_Collider.cell_frame(grid, cell)
			frame *= library.get_item_navigation_mesh_transform(item)
			var layers := library.get_item_navigation_layers(item)
			_add_cell(into, layers, library.get_item_navigation_mesh(item), frame)


static func _add_cell(
	into: Dictionary[int, Steering_Polygons], layers: int, mesh: Resource, frame: Variant
) -> void:
	if mesh:
		if layers not in into:
			into[layers] = Steering_Polygons.new()
		into[layers].add_cell(mesh, frame)
