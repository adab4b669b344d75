"""Plays a level in the core, with a game that works its doors and lifts."""

import cmath

import numpy as np
import shapely

from steering import World, _outlines
from steering.behaviors import UpdateRate
from tests.core.helpers import box, spots_of
from tests.core.meshes import UNIT, triangulated

from .families import STOREY

FRAME_TIME = 0.1  # seconds between the frames of a recording
EVENTS = ("arrived", "stuck", "unreachable")


class Frame:
    """From a level's own frame to the world's, and back."""

    def __init__(self, level):
        self.unit, self.shift = level["unit"], complex(*level["shift"])
        self.turn = cmath.rect(1, level["turn"])

    def to_world(self, points):
        points = np.array(points, float)
        flat = points[..., :2] @ [1, 1j] * self.turn + self.shift
        points[..., 0], points[..., 1] = flat.real, flat.imag
        return points * self.unit

    def to_level(self, points):
        points = np.array(points) / self.unit
        flat = (points[..., :2] @ [1, 1j] - self.shift) / self.turn
        points[..., 0], points[..., 1] = flat.real, flat.imag
        return points


class Door:
    def __init__(self, world, frame, door):
        self.door, self.frame, self.opened = door, frame, 0.0
        self.opens_at = self.shuts_at = np.inf
        width, depth = door["size"]
        shape = box((width / 2, 0), width, depth) * frame.unit
        self.leaf = world.add_obstacle(polygon=shape, bottom=0, top=STOREY * frame.unit)
        self.place()
        cost = door["cost"] * frame.unit
        self.gate = world.add_gate(self.leaf, cost=cost, navigation_layers=door["layers"])

    def place(self):
        door, style = self.door, self.door["style"]
        along = cmath.rect(door["size"][0], door["angle"])
        hinge = complex(*door["center"]) - along * (0.5 + self.opened * (style == "slide"))
        swing = door["side"] * self.opened * (style == "swing") * np.pi / 2
        rise = self.opened * (style == "rise") * STOREY
        spot = self.frame.to_world([hinge.real, hinge.imag, rise])
        _outlines.place([self.leaf], (*spot, door["angle"] + swing + cmath.phase(self.frame.turn)))
        self.leaf.enabled = style != "vanish" or self.opened < 1

    def request(self, time):
        if not self.door["locked"] and self.opens_at == np.inf:
            self.opens_at = time + self.door["delay"]
            self.shuts_at = self.opens_at + self.door["time"] + self.door["shuts_after"]

    def work(self, time, dt):
        if time > self.shuts_at:
            self.opens_at = self.shuts_at = np.inf
        opens = time >= self.opens_at
        self.opened = float(np.clip(self.opened + (dt if opens else -dt) / self.door["time"], 0, 1))
        self.place()
        is_early = self.door["early"] and self.door["style"] != "vanish"
        self.gate.is_open = bool(opens and (is_early or self.opened == 1))


class Lift:
    def __init__(self, world, frame, lift):
        self.stops, self.time = frame.to_world(lift["stops"]), lift["time"]
        self.share = float(lift["begins"])
        link = world.add_link(*frame.to_world(lift["ends"]))
        platform = self.stops[lift["begins"]]
        self.gate = world.add_gate(link, platform=platform, capacity=lift["capacity"])

    def request(self, time):
        pass

    def work(self, _time, dt):
        if (end := self.gate.wanted_end) is not None:
            self.share = float(np.clip(self.share + (dt if end else -dt) / self.time, 0, 1))
            self.gate.platform = self.stops[0] + (self.stops[1] - self.stops[0]) * self.share
            self.gate.is_open = self.share == end


def add_ground(world, frame, level, on_mesh):
    walls = [frame.to_world(box(each["center"], *each["size"])) for each in level["walls"]]
    for wall in [] if on_mesh else walls:
        world.add_obstacle(polygon=wall)
    for floor in level["floors"] if on_mesh or level["lifts"] else []:
        ground = shapely.Polygon(frame.to_world(box(floor["center"], *floor["size"])))
        ground = ground.difference(shapely.union_all([shapely.Polygon(wall) for wall in walls]))
        ground = ground.buffer(-frame.unit / 2, join_style="mitre")
        world.add_navigation_mesh(triangulated(ground)).elevation = floor["top"] * frame.unit


def record(level, on_mesh=False, interval=None):
    """Return what `judge` needs."""
    world, frame, dt = World(threads=1), Frame(level), 1 / level["rate"]
    add_ground(world, frame, level, on_mesh)
    doors = [Door(world, frame, each) for each in level["doors"]]
    lifts = [Lift(world, frame, each) for each in level["lifts"]]
    works, given = doors + lifts, level["agents"]
    agents = world.spawn(
        frame.to_world([each["start"] for each in given]),
        target=frame.to_world([each["goal"] for each in given]),
        navigation_layers=[each["layers"] for each in given],
        radius=frame.unit / 2,
        height=1.8 * frame.unit,
        max_speed=level["speed"],
        max_force=level["force"],
        behaviors=[*UNIT, *([UpdateRate(interval=interval)] if interval else [])],
    )
    place, frames, events = {number: index for index, number in enumerate(agents.ids)}, [], []
    reaches, told = np.array([each["reaches"] for each in given]), np.zeros(len(given), bool)
    while world.time < level["deadline"] and not np.where(reaches, agents.arrived, told).all():
        for index, work in enumerate(works):
            was_open = work.gate.is_open
            work.work(world.time, dt)
            if work.gate.is_open and not was_open:
                events.append([world.time, "opened", -1, index])
        world.step(dt)
        if happened := world.events:
            for name in EVENTS:
                events += [
                    [world.time, name, place[each], -1] for each in getattr(happened, name).ids
                ]
            told |= np.isin(agents.ids, happened.unreachable.ids)
            for asker, gate in zip(happened.gate_requested.ids, happened.gates - 1, strict=True):
                events.append([world.time, "requested", place[asker], gate])
                works[gate].request(world.time)
        if world.time >= len(frames) * FRAME_TIME:
            platforms = frame.to_level(np.reshape([each.gate.platform for each in lifts], (-1, 3)))
            opened = [each.opened for each in doors]
            frames.append([world.time, frame.to_level(spots_of(agents)), opened, platforms])
    return {"frames": frames, "events": events}
