"""Names what a player would find wrong. A level holds if it has none of these.

jam                one who has a way has not arrived at its goal by the deadline
silent             one who has none has not reported `unreachable`
false_unreachable  one who has a way has reported that
stuck              an agent has reported `stuck` while it waited for a door, or in a level of lifts
asks_again         an agent has asked twice, and the gate has not opened in between
trespass           it has asked at a door that it may not use, or gone through one that was shut
hit                a door that was swinging open has pushed one who had asked for it
in_the_air         an agent has been on no floor and no platform
overlap            two agents have overlapped for more than a moment

A recording has `frames` and `events`, in the level's own frame and unit. A frame is the time, each
agent's (x, y, elevation), how far each door is open, and where each platform is. An event is the
time, a name, an agent and a gate. Doors come before lifts. An "opened" has no agent.
"""

import numpy as np

AT_GOAL = 1.5  # body widths, as are the next two
ON_FLOOR = 0.3
OVERLAP = 0.75
MOMENT = 0.3  # seconds


def judge(level, recording):
    times, track, doors, platforms = (
        np.array(each) for each in zip(*recording["frames"], strict=True)
    )
    faults = set()
    for index, agent in enumerate(level["agents"]):
        own = [event for event in recording["events"] if event[2] in (index, -1)]
        faults |= event_faults(level, agent, own, track[-1, index])
    for index, door in enumerate(level["doors"]):
        faults |= door_faults(level, door, track, doors[:, index])
    is_carried = np.zeros(track.shape[:2], bool)
    for floor in level["floors"]:
        is_carried |= is_on(track, [*floor["center"], floor["top"]], floor["size"])
    for index, lift in enumerate(level["lifts"]):
        is_carried |= is_on(track, platforms[:, None, index], lift["size"])
    apart = np.linalg.norm(track[:, :, None] - track[:, None], axis=-1) + np.eye(track.shape[1])
    overlapping = (apart < OVERLAP).sum(axis=0).max() * times[-1] / len(times)
    found = {"in_the_air": not is_carried.all(), "overlap": overlapping > MOMENT}
    return sorted(faults | {name for name, is_found in found.items() if is_found})


def is_on(track, top, size):
    return (np.abs(track - top) <= np.append(np.ones(2) * size / 2, 0) + ON_FLOOR).all(axis=-1)


def event_faults(level, agent, events, last):
    names, asked, faults = {event[1] for event in events}, set(), set()
    for _, name, _, gate in events:
        if name == "requested":
            faults |= {"asks_again"} if gate in asked else set()
            is_barred = (
                gate < len(level["doors"]) and not level["doors"][gate]["layers"] & agent["layers"]
            )
            faults |= {"trespass"} if is_barred else set()
            asked.add(gate)
        elif name == "opened":
            asked.discard(gate)
        elif name == "stuck" and (asked or level["lifts"]):
            faults.add("stuck")
    if not agent["reaches"]:
        return faults | (set() if "unreachable" in names else {"silent"})
    is_there = "arrived" in names and np.linalg.norm(last - agent["goal"]) < AT_GOAL
    found = {
        "jam": not is_there,
        "false_unreachable": "unreachable" in names,
    }
    return faults | {name for name, is_found in found.items() if is_found}


def door_faults(level, door, track, opened):
    own = (track[..., :2] @ [1, 1j] - complex(*door["center"])) * np.exp(-1j * door["angle"])
    width, depth = door["size"]
    crosses = (own.imag[1:] * own.imag[:-1] < 0) & (np.abs(own.real[1:]) < width / 2)
    is_shut = (opened[1:] == 0) & (opened[:-1] == 0)
    faults = {"trespass"} if crosses[is_shut].any() else set()
    if door["style"] == "swing":
        leaf = (own + width / 2) * np.exp(-0.5j * np.pi * door["side"] * opened)[:, None]
        gaps = np.abs(leaf - leaf.real.clip(0, width)) - 0.5 - depth / 2
        opens = (np.diff(opened, prepend=0) > 0) & (opened > 0.2)
        first = np.flatnonzero(np.diff(opened) < 0)
        opens[first[0] if len(first) else len(opens) :] = False  # later, it may have shut on them
        faults |= {"hit"} if (gaps[opens] < 0).any() else set()
    return faults
