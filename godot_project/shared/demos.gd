extends RefCounted
## The gallery's scenes, in the order of the menu.

const TITLES := {
	"flock": "Flock",
	"basics": "Seek and flee",
	"paths": "Path following",
	"room": "Fuzzy room",
	"doorway": "Doorway",
	"crossing": "Crossing",
	"armies": "Armies",
	"formations": "Formations",
	"traffic": "Town traffic",
	"football": "Football",
	"hiding": "Hide and seek",
	"maze": "Maze",
	"currents": "Currents",
	"dungeon": "Tile-map dungeon",
	"platforms": "Platform chase",
	"plaza": "3D plaza",
	"murmuration": "Murmuration",
	"drones": "Drones indoors",
	"crowd": "Huge crowd",
	"stealth": "Game: stealth",
	"horde": "Game: horde",
	"towers": "Game: towers",
	"skirmish": "Game: skirmish",
}


static func path_of(demo: String) -> String:
	return "res://demos/%s.tscn" % demo
