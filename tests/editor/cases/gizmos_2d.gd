@tool
extends "case.gd"

var _canvas: Control


func play():
	await new_scene("gizmos_2d", Node2D.new())
	EditorInterface.set_main_screen_editor("2D")
	var main := EditorInterface.get_editor_main_screen()
	_canvas = main.find_children("*", "CanvasItemEditorViewport", true, false)[0]
	await _outline()
	await _sizes()
	await _agent()
	var curve := Curve2D.new()
	curve.add_point(Vector2(10, 20))
	curve.add_point(Vector2(110, 20))
	var values := {"curve": curve, "width": 30.0, "position": Vector2(5, 5)}
	seen.path = figures(add(SteeringPath2D.new(), "Path", values), false)
	await select(root)
	save()


func _outline():
	var values := {"position": Vector2(200, 150), "rotation": PI / 2.0, "scale": Vector2(2, 2)}
	var wall = add(SteeringObstacle2D.new(), "Wall", values)
	await select(wall)
	button("Create Points").pressed.emit()
	await frames()
	seen.created = pairs(wall.polygon)
	seen.outline = figures(wall, false)
	await _drag(wall.to_global(Vector2(32, 32)), wall.to_global(Vector2(50, 45)))
	seen.dragged = pairs(wall.polygon)
	await undo()
	seen.undone = pairs(wall.polygon)
	await redo()
	seen.redone = pairs(wall.polygon)
	await _drag(wall.to_global(Vector2(0, -32)), wall.to_global(Vector2(0, -50)))
	seen.inserted = pairs(wall.polygon)
	await click(_canvas, _shown(wall.to_global(wall.polygon[0])), true)
	await move(_canvas, _shown(wall.position))
	seen.held = pairs(wall.polygon)
	await click(_canvas, _shown(wall.position), true, MOUSE_BUTTON_RIGHT)
	await click(_canvas, _shown(wall.position), false, MOUSE_BUTTON_RIGHT)
	await click(_canvas, _shown(wall.position), false)
	seen.cancelled = pairs(wall.polygon)
	seen.counts = []
	for attempt in 3:
		for pressed in [true, false]:
			await click(
				_canvas, _shown(wall.to_global(wall.polygon[0])), pressed, MOUSE_BUTTON_RIGHT
			)
		seen.counts.append(wall.polygon.size())
	seen.stayed = pairs([wall.position])


func _sizes():
	var rock = add(SteeringObstacle2D.new(), "Rock", {"position": Vector2(120, 90)})
	await select(rock)
	await _drag(Vector2(152, 90), Vector2(150, 130))
	seen.radius = rock.radius
	rock.shape = SteeringObstacle2D.Shape.RECTANGLE
	await _drag(Vector2(152, 122), Vector2(170, 110))
	seen.size = pairs([rock.size])[0]


func _agent():
	var behaviors := list([SteeringWander.new(), SteeringFlocking.new(), SteeringContainment.new()])
	behaviors[0].radius = 20.0
	behaviors[0].offset = 50.0
	behaviors[1].radius = 90.0
	behaviors[2].front_distance = 70.0
	var values := {"position": Vector2(300, 200), "rotation": PI / 2.0, "behaviors": behaviors}
	var agent = add(SteeringAgent2D.new(), "Agent", values)
	agent.target_position = Vector2(100, 250)
	await select(agent)
	seen.selected = figures(agent)
	seen.unselected = figures(agent, false)
	await _drag(agent.target_position, Vector2(140, 220))
	seen.target = pairs([agent.target_position])[0]


func _shown(point):
	return root.get_viewport_transform() * point


func _drag(from, to):
	await drag(_canvas, _shown(from), _shown(to))
