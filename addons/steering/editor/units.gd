@tool
extends RefCounted
## Chooses between pixels and metres. A behaviour cannot, since it may serve 2D and 3D agents alike.

## How the hint of such a setting names its unit.
const EITHER := "px|m"
## Sliders reach less far in metres, by this factor.
const _PIXELS_PER_METRE := 32.0


static func of(node: Node) -> String:
	return "m" if node is Node3D else "px"


## A length as a label shows it.
static func length_text(node: Node, length: float) -> String:
	var digits := 0 if length >= 100.0 else 1 if length >= 10.0 else 2
	return "%s %s" % [String.num(length, digits).trim_suffix(".0"), of(node)]


## A setting's hint for [param node]. Without a node, it has no unit.
static func hint_for(node: Node, hint: PropertyHint, text: String) -> String:
	var parts := text.split(",")
	if not node:
		return ",".join(Array(parts).filter(func(part: String) -> bool: return EITHER not in part))
	if node is Node3D and hint == PROPERTY_HINT_RANGE:
		parts[1] = str(parts[1].to_float() / _PIXELS_PER_METRE)
		if parts[0].to_float() < 0.0:
			parts[0] = str(parts[0].to_float() / _PIXELS_PER_METRE)
	return ",".join(parts).replace(EITHER, of(node))
