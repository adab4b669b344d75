extends RefCounted
## The gates of one simulation: which shapes are their doors, and what agents ask of them.

const Barriers := preload("barriers.gd")
const Bridge := preload("../../bridge/bridge.gd")
const GameApi := preload("../../bridge/game_api.gd")
const Messages := preload("../../bridge/messages.gd")
const Steering_Proxy := preload("../agents/proxy.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

## The gates' proxies by their keys.
var proxies: Dictionary[int, RefCounted] = {}
## Whether shapes may have become a gate's, or have ceased to be.
var has_new_holders := false

## The proxy for the instance id of each door and platform.
var _holders: Dictionary[int, RefCounted] = {}


func add(simulation: Steering_Simulation, proxy: RefCounted) -> void:
	var is_first := proxies.is_empty()
	proxies[proxy.get_instance_id()] = proxy
	# Without a mesh, nothing else needs the agents' navigation layers.
	for agent: Steering_Proxy in simulation.present if is_first else {}:
		simulation.navigation.review(agent)


## Makes the shapes in [param holder], which may be null, those of a gate.
func hold(proxy: RefCounted, holder: Node) -> void:
	var key := holder.get_instance_id() if holder else 0
	if key != proxy.holder:
		if _holders.get(proxy.holder) == proxy:
			_holders.erase(proxy.holder)
		proxy.holder = key
		has_new_holders = true
		if holder:
			_holders[key] = proxy


## The proxy of the gate whose door or platform has this part, or null.
func of_part(part: Node) -> RefCounted:
	var holder := Barriers.holder_of(part, _holders) if _holders else null
	return _holders[holder.get_instance_id()] if holder else null


## Takes the last tick's news. Returns a gate's proxy and an agent or crowd for each request.
func listen(simulation: Steering_Simulation) -> Array:
	var news: Variant = Bridge.result(GameApi.gate_news(simulation.world_id))
	var requests := []
	if not news:
		return requests
	var lifts: PackedInt64Array = news[Messages.GateNews.LIFTS]
	for index in lifts.size():
		if lifts[index] in proxies:
			proxies[lifts[index]].wanted_end = news[Messages.GateNews.WANTED_ENDS][index]
	var asked: PackedInt64Array = news[Messages.GateNews.ASKED]
	for index in asked.size():
		var asker := simulation.handles.owners[news[Messages.GateNews.ASKERS][index]]
		if asked[index] in proxies and asker is Steering_Proxy:
			requests.append([proxies[asked[index]], asker.node])
	return requests
