@tool
extends "every_setting.gd"


func play():
	await open("every_setting")
	seen.settings = settings_of(root)
	await open("fuzzy")
	var controller = root.get_node("Agent").behaviors[0].controller
	seen.is_baked = controller._is_baked()
	seen.surface = Array(controller._surface)
	await select(root.get_node("Agent"))
	seen.has_presets = []
	for enabled in [false, true]:
		EditorInterface.set_plugin_enabled("steering", enabled)
		await select(root)
		await select(root.get_node("Agent"))
		seen.has_presets.append(button("Preset") != null)
	# The editor now quits in the middle of a bake.
	EditorInterface.edit_resource(controller)
	await frames()
	controller.rules = {"PB": {"ZE": "PM"}}
	await frames()
