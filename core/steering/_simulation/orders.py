"""Gives orders, and after each tick finds how each group is getting on and whether it is done.

An order is the agents' target and a number. Agents with the same number are a group, which may have
one member. It ends once each has arrived or cannot, or when none of the rest gets on any more.
"""

from typing import Any, NamedTuple

import numpy as np

from steering._math.vectors import as_pairs, xs, ys
from steering._simulation import layouts
from steering._simulation.engine import EVENT_BITS
from steering._steering.marching import IN_STEP_RADII
from steering._storage import behavior_lists
from steering._storage.layout import (
    A_POINT,
    HAS_ARRIVED,
    IS_CROSSING,
    IS_SCRIPTED,
    IS_STEERED,
    NO_ELEVATION,
    PROGRESS,
    UNSET,
)
from steering._storage.orders import HAS_FAILED, IS_FULFILLED, IS_MARCHING, IS_UNORDERED
from steering.limits import MAX_COORDINATE

PATIENCE = 10.0  # seconds in which nobody gets on, after which a group cannot get there
# To get on is to come a radius nearer, or as far as this many seconds at top speed if that is less.
STRIDE_TIME = 2.0
DETOUR = 4.0  # radii by which a way grows when it is a new one
CHASING = 0.25  # share of its top speed above which an agent is after a target that moves
CROWD_PASSES = 5.0  # radii from a point within which an agent has passed it, if others press round


class Outcome(NamedTuple):
    """The numbers of the groups as a tick has left them."""

    running: list[int]
    fulfilled: list[int]
    failed: list[int]


def unused_number(store: Any) -> int:
    """Return a number for a group. It is negative, as the host has the others."""
    lowest = 0 if store.orders is None else int(store.orders["group"].min(initial=0))
    return lowest - 1 if lowest > -(2**31) else -1


def give(store: Any, slots: np.ndarray, groups: np.ndarray) -> None:
    """Make the agents' targets their orders. The members of a group have the same one."""
    has_target = store.agents["target"]["generation"][slots] != UNSET
    slots, groups = slots[has_target], groups[has_target]
    orders = store.order_rows()
    before = orders[slots]
    orders[slots] = 0
    orders["state"][slots], orders["group"][slots] = IS_MARCHING, groups
    numbers, index, sizes = np.unique(groups, return_inverse=True, return_counts=True)
    orders["size"][slots], orders["mark"][slots] = sizes[index], MAX_COORDINATE
    for number in numbers[sizes > 1].tolist():
        _arrange(store, slots[groups == number], before[groups == number])
    behavior_lists.try_again(store, slots)
    store.set_out(slots)
    store.wake(slots)


def _arrange(store: Any, slots: np.ndarray, before: np.ndarray) -> None:
    """Give each of a group its station and its place. One that is under way keeps its layout."""
    orders, radii = store.orders, store.agents["radius"][slots]
    if before["size"][0] > 1 and (before["group"] == before["group"][0]).all():
        stations = before["station"] - before["station"].mean()
    else:
        stations = layouts.layout_of(store.read(slots, "position"), radii)
    speeds = store.agents["max_speed"][slots]
    orders["station"][slots], orders["misfit"][slots] = stations, np.abs(stations) + 2 * radii
    orders["pace"][slots] = speeds[speeds > 0].min(initial=MAX_COORDINATE)
    target, flies = store.agents["target"][slots[0]].copy(), store.flies(slots)
    if target["generation"] != A_POINT:
        return
    height = float(target["slot"].view(np.float32)) if target["slot"] else NO_ELEVATION
    scout = slots[np.lexsort((radii, flies))[0]]
    site = store.site_at(scout, target["point"], height)
    if site is None:
        return
    places = layouts.places_for(site, stations, radii)
    points, heights, polygons = map(np.array, zip(*places, strict=True))
    goals = store.read(slots, "goal")
    has_goal = store.read(slots, "progress") & PROGRESS["has_goal"]
    if has_goal.all() and (np.abs(points - goals) < radii).all():
        points = goals  # The player has clicked there again.
    orders["misfit"][slots] = np.abs(points - target["point"] - stations)
    pairs = as_pairs(points).clip(-MAX_COORDINATE, MAX_COORDINATE)
    heights = np.where(flies | (polygons < 0), height, heights)
    if flies.any():
        elevations = store.read(slots, "elevation")
        rises = flies * (elevations - elevations[flies].min())
        if flies.all():
            heights = np.array(list(map(site.raised, points.tolist(), rises, radii)))
        else:
            heights = heights + rises
    spots = np.column_stack([pairs, heights.clip(-MAX_COORDINATE, MAX_COORDINATE)])
    store.write(slots, "target", store.target_refs("point", spots if target["slot"] else pairs))


def review(store: Any, dt: float, has_events: bool) -> Outcome:
    """Bring the table up to date after a tick. It is dropped once it has no order."""
    orders = store.orders
    orders["size"] *= orders["state"] != IS_UNORDERED
    slots = np.flatnonzero(orders["size"])
    if not len(slots):
        store.orders = None
        return Outcome([], [], [])
    own, radii = orders[slots], store.agents["radius"][slots]
    remaining = store.read(slots, "remaining").astype(np.float64)
    speeds = np.abs(store.read(slots, "velocity"))
    done = store.read(slots, "arrived") & HAS_ARRIVED != 0
    done |= _passes(store, slots, own, remaining - speeds * dt)
    marching = own["state"] == IS_MARCHING
    own["state"][marching & done] = IS_FULFILLED
    if has_events:
        own["state"][marching & (store.events[slots] & EVENT_BITS["unreachable"] != 0)] = HAS_FAILED
    marching = own["state"] == IS_MARCHING
    gets_on = _gets_on(store, slots, own, remaining, speeds)
    own["mark"][gets_on] = remaining[gets_on]
    own["waited"] = np.where(gets_on, 0, own["waited"] + dt * (own["held"] == 0))

    numbers, group = np.unique(own["group"], return_inverse=True)

    def some(members: np.ndarray) -> np.ndarray:
        return np.bincount(group[members], minlength=len(numbers)) > 0

    if (own["size"] > 1).any():
        _keep_together(store, slots, own, group, remaining)
    # Those who are about to pass a point go on with the first.
    passing = (own["onward"] != 0) & some(own["state"] == IS_FULFILLED)[group]
    marching &= ~(passing & (own["last"] < IN_STEP_RADII * radii) & (remaining > 0))
    running = some(marching & (own["waited"] < PATIENCE))
    failed = ~running & some(marching | (own["state"] == HAS_FAILED))
    own["state"][~running[group]] = IS_UNORDERED
    orders[slots] = own
    _change_places(store, slots[own["blocker"] != 0])
    return Outcome(*(numbers[each].tolist() for each in (running, ~running & ~failed, failed)))


def _passes(store: Any, slots: np.ndarray, own: np.ndarray, left: np.ndarray) -> Any:
    """Return who is at a point at which it does not stop."""
    if not own["onward"].any():
        return False
    radii, progress = store.agents["radius"][slots], store.read(slots, "progress")
    near = radii * np.where(progress & PROGRESS["jostled"], CROWD_PASSES, 1)
    aside = np.abs(store.read(slots, "goal") - store.agents["target"]["point"][slots])
    has_goal = (progress & PROGRESS["has_goal"] != 0) & (aside <= 2 * radii)
    return (own["onward"] != 0) & has_goal & (left <= near)


def _gets_on(
    store: Any, slots: np.ndarray, own: np.ndarray, remaining: np.ndarray, speeds: np.ndarray
) -> np.ndarray:
    radii, top = store.agents["radius"][slots], store.agents["max_speed"][slots]
    gained = own["mark"] - remaining
    gets_on = (gained > np.minimum(radii, STRIDE_TIME * top)) & (top > 0)
    gets_on |= gained < -DETOUR * radii
    control = store.agents["control"][slots]
    gets_on |= (control == IS_CROSSING) | ((control == IS_SCRIPTED) & (speeds > 0))
    if store.gates.version:
        gets_on |= store.footings["call"]["waited_for"][slots] != 0
    targets = store.agents["target"][slots]
    chases = (targets["generation"] > 0) & (speeds > CHASING * top) & (remaining > 0)
    gets_on[chases] |= store.read(targets["slot"][chases], "velocity") != 0
    return np.asarray(gets_on)


def _keep_together(
    store: Any, slots: np.ndarray, own: np.ndarray, group: np.ndarray, remaining: np.ndarray
) -> None:
    """Find each group's middle, pace and last member, from those who are under way."""
    top, control = store.agents["max_speed"][slots], store.agents["control"][slots]
    marching = own["state"] == IS_MARCHING
    moves = marching & (top > 0) & ((control == IS_STEERED) | (control == IS_CROSSING))
    middles = store.read(slots, "position") - own["station"]
    counts = np.maximum(np.bincount(group, moves), 1)
    sums = np.bincount(group, xs(middles) * moves) + 1j * np.bincount(group, ys(middles) * moves)
    own["lag"] = (sums / counts)[group] - middles
    pace, last = np.full(len(counts), MAX_COORDINATE, float), np.zeros(len(counts))
    np.minimum.at(pace, group[moves], top[moves])
    np.maximum.at(last, group[marching], remaining[marching])
    own["pace"], own["last"] = pace[group], last[group]


def _change_places(store: Any, blocked: np.ndarray) -> None:
    """Whoever is in the way moves on to the farther place, and leaves its own to the other."""
    orders = store.orders
    changed: set[int] = set()
    for slot in blocked.tolist():
        pair = np.array([slot, orders["blocker"][slot] - 1])
        orders["blocker"][slot] = 0
        targets = store.agents["target"][pair]
        differ = (targets["generation"] == A_POINT).all() and targets[0] != targets[1]
        runs = (orders["state"][pair] != IS_UNORDERED).all()
        if differ and runs and changed.isdisjoint(pair.tolist()):
            changed.update(pair.tolist())
            store.write(pair, "target", targets[::-1])
            for name in ("station", "misfit"):
                orders[name][pair] = orders[name][pair[::-1]]
            orders["state"][pair], orders["waited"][pair] = IS_MARCHING, 0
            store.set_out(pair)
            store.wake(pair)
