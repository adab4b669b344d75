"""Replays recorded calls with some values spoilt: `python mutations.py FILE FIRST_SEED COUNT`.

The kernels check no bounds, so whatever arrives must be used or refused before it reaches them.
A process of its own lets a crash be seen as one.
"""

import copy
import faulthandler
import json
import pickle
import random
import sys
import warnings
from collections import Counter
from pathlib import Path

import numpy as np

from steering_bridge.game import api

NUMBERS = [0, 1, -1, -2, 3, 64, 2**31 - 1, -(2**31), 2**63 - 1, 0.5, 1e-30, 1e30, np.inf, np.nan]
OTHERS = [None, True, "", "x", "{}", "[]", [], [[]]]
ELEMENTS = ["u1", "i4", "i8", "f4", "f8", "(2,)f4", "(3,)f4"]
FENCE = 256  # bytes on either side of each array, which nothing may write to
SECONDS = 60


def load(path):
    with path.open("rb") as file:
        while file.peek():
            yield pickle.load(file)


def spoil(value, dice):
    """Return the value with one part changed, into something else that the binding can deliver."""
    if dice.random() < 0.1 or not isinstance(value, list | dict | str | np.ndarray):
        arrays = [np.ones(dice.choice([0, 1, 7]), dice.choice(ELEMENTS))]
        return copy.deepcopy(dice.choice(dice.choice([NUMBERS, NUMBERS, OTHERS, arrays])))
    if not len(value):
        return dice.choice(OTHERS[:4])
    if isinstance(value, np.ndarray):
        return spoil_array(value, dice)
    if isinstance(value, str):
        try:
            return json.dumps(spoil(json.loads(value), dice), default=np.ndarray.tolist)
        except ValueError:
            return value[1:]
    key = dice.choice(list(value) if isinstance(value, dict) else range(len(value)))
    if dice.random() < 0.05:
        del value[key]
    else:
        value[key] = spoil(value[key], dice)
    return value


def spoil_array(array, dice):
    at = dice.randrange(len(array))
    with np.errstate(all="ignore"):
        match dice.randrange(6):
            case 0:
                return array[:at]
            case 1:
                return np.concatenate([array, array[at:]])
            case 2:
                return np.zeros(len(array), dice.choice(ELEMENTS))
        array.flat[dice.randrange(array.size)] = np.array(dice.choice(NUMBERS)).astype(array.dtype)
    return array


def fenced(value, fences):
    if isinstance(value, list):
        return [fenced(item, fences) for item in value]
    if not isinstance(value, np.ndarray):
        return value
    memory = np.full(value.nbytes + 2 * FENCE, 0xA5, np.uint8)
    fences += [memory[:FENCE], memory[-FENCE:]]
    inside = memory[FENCE:-FENCE].view(value.dtype).reshape(value.shape)
    inside[...] = value
    return inside


def replay(calls, seed, outcomes):
    """Seed 0 changes nothing."""
    dice, calls, fences = random.Random(seed), copy.deepcopy(calls), []
    # Calls that carry more have more to spoil.
    sizes = [min(len(pickle.dumps(call)), 2000) for call in calls]
    for _, arguments in dice.choices(calls, sizes, k=3 if seed else 0):
        if places := range(1, len(arguments)):
            place = dice.choice(places)
            arguments[place] = spoil(arguments[place], dice)
    handle = api.create()
    for name, arguments in calls:
        try:
            getattr(api, name)(handle, *fenced(arguments[1:], fences))
            outcomes["used"] += 1
        except (MemoryError, SystemError):
            raise
        except Exception:
            outcomes["refused"] += 1
    world = api._simulations[handle].world
    world.step(1 / 60)
    everyone = world.agents()
    assert np.isfinite([everyone.position, everyone.velocity]).all(), "the state is not finite"
    assert all((fence == 0xA5).all() for fence in fences), "memory beside an array was written"
    api.close(handle)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    faulthandler.enable()
    recorded = [call for call in load(Path(sys.argv[1])) if call[0] not in ("create", "close")]
    busiest = Counter(arguments[0] for _, arguments in recorded).most_common(1)[0][0]
    recorded = [call for call in recorded if call[1][0] == busiest]
    first, count, outcomes = int(sys.argv[2]), int(sys.argv[3]), Counter(used=0, refused=0)
    for seed in range(first, first + count):
        print("seed", seed, flush=True)
        faulthandler.dump_traceback_later(SECONDS, exit=True)
        replay(recorded, seed, outcomes)
    print("RESULT", json.dumps({**outcomes, "names": sorted({name for name, _ in recorded})}))
