@tool
extends RefCounted
## A line or a ring that the viewports draw, with its label.

const Rings := preload("../../internal/debug/rings.gd")
const Units := preload("../units.gd")
const Steering_Figure := preload("figure.gd")

## The radius on the screen up to which a ring's own points look round, in pixels.
const _RING_PIXELS := 300.0

var points: PackedVector2Array
var color: Color
var filled := false
var label := ""
## In 3D, the heights between which it stands. NAN puts it flat at the height of its node.
var bottom := NAN
var top := NAN
## For a ring. The radius of any other figure is 0.
var center := Vector2.ZERO
var radius := 0.0


func _init(line: PackedVector2Array, tint: Color, name := "") -> void:
	points = line
	color = tint
	label = name


static func ring(middle: Vector2, size: float, tint: Color, name := "") -> Steering_Figure:
	var figure := Steering_Figure.new(Rings.points(middle, size, _RING_PIXELS), tint, name)
	figure.center = middle
	figure.radius = size
	return figure


## The label, and for a ring its radius.
func caption(node: Node) -> String:
	return "%s %s" % [label, Units.length_text(node, radius)] if radius > 0.0 else label
