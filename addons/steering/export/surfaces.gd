@tool
extends RefCounted
## Bakes the fuzzy controllers that the inspector never saw, such as those written by a script or
## merged by hand. They would work in the editor, which can bake, and fail in the game.

const EditorApi := preload("../editor/editor_api.gd")
const Messages := preload("../bridge/messages.gd")
const Steering_Failure := preload("../bridge/failure.gd")
const CONTROLLER_SCRIPT := "/behaviors/fuzzy_controller.gd"


## Whether any scene or resource below a folder holds a controller. Looking at each resource makes
## Godot load all of them, which projects without one are spared.
static func are_used(folder: EditorFileSystemDirectory) -> bool:
	for index in folder.get_file_count():
		var path := folder.get_file_path(index)
		if path.get_extension() in ["tscn", "scn", "tres", "res"]:
			if CONTROLLER_SCRIPT in " ".join(ResourceLoader.get_dependencies(path)):
				return true
	for index in folder.get_subdir_count():
		if are_used(folder.get_subdir(index)):
			return true
	return false


## Whether this is a controller that a game could not use as it is.
static func lacks_surface(resource: Resource) -> bool:
	return (
		resource is SteeringFuzzyController
		and not resource._is_baked()
		and resource._definition() != SteeringFuzzyController.new()._definition()
	)


## Stores the controller's surface in it. Returns why that failed, or an empty string.
static func bake(controller: SteeringFuzzyController) -> String:
	var definition := controller._definition()
	var answer: Variant = EditorApi.bake(definition)
	if answer is Steering_Failure:
		return answer.message
	controller._store_surface(
		answer[Messages.Baked.SURFACE], answer[Messages.Baked.COLUMNS], definition
	)
	return ""
